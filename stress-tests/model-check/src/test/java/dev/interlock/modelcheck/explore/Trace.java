package dev.interlock.modelcheck.explore;

import static java.util.stream.Collectors.joining;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Supplier;

/** The latest events of a schedule, which are put into words only if it fails. */
final class Trace {
  private static final int MOST_EVENTS = 150;
  private static final int FRAMES = 4;

  private final Deque<Supplier<String>> events = new ArrayDeque<>();

  void add(long step, Supplier<String> event) {
    if (events.size() == MOST_EVENTS) {
      events.removeFirst();
    }
    events.addLast(() -> String.format("%6d %s", step, event.get()));
  }

  /** Notes where the current thread, which is {@code from}, gives way. */
  void addSwitch(long step, Actor from, String why, Actor to) {
    Throwable here = new Throwable();
    add(step, () -> from + " " + why + place(here) + "; " + to + " runs");
  }

  private static String place(Throwable here) {
    String frames =
        Arrays.stream(here.getStackTrace())
            .filter(frame -> AccessPoints.isUnderTest(frame.getClassName()))
            .limit(FRAMES)
            .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
            .collect(joining(" < "));
    return frames.isEmpty() ? "" : " at " + frames;
  }

  @Override
  public String toString() {
    return events.stream().map(Supplier::get).collect(joining("\n"));
  }
}
