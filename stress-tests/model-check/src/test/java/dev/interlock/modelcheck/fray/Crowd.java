package dev.interlock.modelcheck.fray;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.explore.Attempt;
import dev.interlock.modelcheck.explore.Form;
import dev.interlock.modelcheck.explore.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * Threads that go through doors in random forms, while one may be interrupted. That they keep the
 * room's rule and all finish is checked as they go, and their order can be checked afterwards.
 */
final class Crowd<C> {
  /** A successful attempt. Of two that exclude each other, the first in is the first to end. */
  record Visit<C>(C claim, Attempt attempt) {
    /** Returns whether this went in while the other was queued. */
    boolean enteredDuring(Visit<C> other) {
      return other.attempt.waited() < attempt.ended() && attempt.ended() < other.attempt.ended();
    }

    /** Returns whether this was called after the other had queued, and yet went in first. */
    boolean passed(Visit<C> other) {
      return other.attempt.waited() < attempt.began() && enteredDuring(other);
    }
  }

  private final List<Visit<C>> visits = new ArrayList<>();

  private Crowd() {}

  /** Sends three or four threads, up to twice each, through the doors that they draw. */
  static <C> Crowd<C> gather(Run run, Room<C> room, Supplier<Door<C>> doors) throws Exception {
    return gather(run, room, run.between(3, 4), 2, thread -> doors.get());
  }

  /** Sends three or four threads through the door of an exclusive lock. */
  static <C> Crowd<C> gather(Run run, Door<C> door) throws Exception {
    return gather(run, Room.forOne(run), () -> door);
  }

  static <C> Crowd<C> gather(
      Run run, Room<C> room, int threads, int mostRounds, IntFunction<Door<C>> doorOfThread)
      throws Exception {
    Crowd<C> crowd = new Crowd<>();
    for (int i = 0; i < threads; i++) {
      int thread = i;
      run.start(
          "thread " + thread,
          () -> {
            for (int round = run.between(1, mostRounds); round > 0; round--) {
              crowd.visit(run, room, doorOfThread.apply(thread));
            }
          });
    }
    run.maybeInterruptOne();
    run.joinAll();
    // Whoever gave up has left nothing behind.
    Door<C> door = doorOfThread.apply(0);
    assertTrue(run.attempt(Form.TRY, door.entry()).succeeded(), "refused though all have left");
    door.exit().run();
    return crowd;
  }

  private void visit(Run run, Room<C> room, Door<C> door) throws Exception {
    run.note("wants " + door.claim());
    Attempt attempt = run.attempt(door.entry());
    if (attempt.succeeded()) {
      visits.add(new Visit<>(door.claim(), attempt));
      room.visit(door.claim());
      door.exit().run();
    }
  }

  List<Visit<C>> visits() {
    return visits;
  }

  /** Checks that nobody passed anybody, where all claims exclude each other. */
  void assertFifo() {
    assertNoPassing((earlier, later) -> true);
  }

  /** Checks the order of each pair of claims, earlier and later, that must keep it. */
  void assertNoPassing(BiPredicate<C, C> ordered) {
    for (Visit<C> earlier : visits) {
      for (Visit<C> later : visits) {
        assertFalse(
            ordered.test(earlier.claim, later.claim) && later.passed(earlier),
            () -> later + " passed " + earlier);
      }
    }
  }

  /** The same among those that had to wait: only a newcomer may pass. */
  void assertWaitersKeepOrder(BiPredicate<C, C> ordered) {
    Crowd<C> waiters = new Crowd<>();
    visits.stream()
        .filter(visit -> visit.attempt.waited() < visit.attempt.ended())
        .forEach(waiters.visits::add);
    waiters.assertNoPassing(ordered);
  }

  /** Checks for each visit that at most so many visits, the second argument, overtook it. */
  void assertOvertakenAtMost(int times, BiPredicate<Visit<C>, Visit<C>> overtaken) {
    for (Visit<C> waiter : visits) {
      List<Visit<C>> others =
          visits.stream().filter(other -> overtaken.test(waiter, other)).toList();
      assertTrue(others.size() <= times, () -> waiter + " was overtaken by " + others);
    }
  }

  /** Checks that no one thread entered more than so many times while another was queued. */
  void assertEachThreadOvertakesAtMost(int times) {
    for (Visit<C> rival : visits) {
      assertOvertakenAtMost(
          times,
          (waiter, other) ->
              other.attempt.actor() == rival.attempt.actor() && other.enteredDuring(waiter));
    }
  }
}
