package dev.interlock.modelcheck.explore;

import java.time.Duration;
import org.pastalab.fray.core.controllers.TimeController;
import org.pastalab.fray.core.delegates.RuntimeDelegate;

/** Fray's virtual clock, which is the library's {@code System.nanoTime} during a schedule. */
final class Clock {
  /** How far each reading moves the clock: enough to end a spin, too little to end a wait. */
  static final long NANOS_PER_READING = 200;

  /** Time-outs are a few of these. The schedule chooses the steps at which one passes. */
  static final Duration TICK = Duration.ofSeconds(1);

  /** The library remembers slow yields by their time, so time never goes back between runs. */
  private static long latest;

  private final TimeController time =
      ((RuntimeDelegate) org.pastalab.fray.runtime.Runtime.LOCK_DELEGATE)
          .getContext()
          .getTimeController();

  Clock() {
    long tick = TICK.toNanos();
    time.setNanoTime((Math.max(latest, time.getNanoTime()) / tick + 10) * tick);
  }

  long now() {
    return time.getNanoTime();
  }

  void advance(Duration duration) {
    time.setNanoTime(now() + duration.toNanos());
  }

  static void stopAt(long nanos) {
    latest = nanos;
  }
}
