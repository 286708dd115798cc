package dev.interlock.modelcheck.fray;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.explore.Action;
import dev.interlock.modelcheck.explore.Form;
import dev.interlock.modelcheck.explore.Run;
import java.util.function.Supplier;

/** Scenarios for bounded passing, in which the oldest waiter is due when the holder lets go. */
final class Overdue {
  private Overdue() {}

  /**
   * Once the holder has let go, it cannot get back in ahead of the oldest waiter, whatever a second
   * waiter and a newcomer do.
   */
  static <C> void serveTheOldest(
      Run run,
      Room<C> room,
      Door<C> held,
      Door<C> wanted,
      Door<C> exclusive,
      Supplier<Door<C>> others)
      throws Exception {
    boolean[] served = {false};
    run.attempt(Form.UNINTERRUPTIBLE, held.entry());
    run.queue(
        "oldest",
        () -> {
          run.attempt(Form.UNINTERRUPTIBLE, wanted.entry());
          served[0] = true;
          leave(room, wanted);
        });
    run.queue("second", visit(run, room, others.get()));
    run.passTime();
    run.start("newcomer", visit(run, room, others.get()));
    run.maybeInterruptOne();
    leave(room, held);
    if (run.attempt(exclusive.entry()).succeeded()) {
      assertTrue(served[0], "passed a waiter that was due");
      leave(room, exclusive);
    }
  }

  /** The same for an exclusive lock. */
  static <C> void serveTheOldest(Run run, Door<C> door) throws Exception {
    serveTheOldest(run, Room.forOne(run), door, door, door, () -> door);
  }

  /**
   * The oldest waiter gives up just as the lock is kept for it. Nobody else is kept out by that.
   */
  static <C> void cancelTheOldest(
      Run run, Room<C> room, Door<C> held, Door<C> wanted, Supplier<Door<C>> others)
      throws Exception {
    run.attempt(Form.UNINTERRUPTIBLE, held.entry());
    Runnable cancel = Quitters.queueQuitter(run, wanted.entry(), () -> leave(room, wanted));
    Door<C> following = others.get();
    run.queue(
        "follower",
        () -> {
          run.attempt(Form.UNINTERRUPTIBLE, following.entry());
          leave(room, following);
        });
    run.passTime();
    if (run.coin()) {
      run.start("newcomer", visit(run, room, others.get()));
    }
    cancel.run();
    leave(room, held);
    run.joinAll();
    assertTrue(run.attempt(Form.TRY, held.entry()).succeeded(), "kept for a waiter that has left");
    held.exit().run();
  }

  /** The same for an exclusive lock. */
  static <C> void cancelTheOldest(Run run, Door<C> door) throws Exception {
    cancelTheOldest(run, Room.forOne(run), door, door, () -> door);
  }

  private static <C> Action visit(Run run, Room<C> room, Door<C> door) {
    return () -> {
      if (run.attempt(door.entry()).succeeded()) {
        leave(room, door);
      }
    };
  }

  private static <C> void leave(Room<C> room, Door<C> door) throws Exception {
    room.visit(door.claim());
    door.exit().run();
  }
}
