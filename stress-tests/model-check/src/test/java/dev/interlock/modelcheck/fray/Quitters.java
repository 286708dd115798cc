package dev.interlock.modelcheck.fray;

import static org.junit.jupiter.api.Assertions.fail;

import dev.interlock.modelcheck.explore.Action;
import dev.interlock.modelcheck.explore.Actor;
import dev.interlock.modelcheck.explore.Form;
import dev.interlock.modelcheck.explore.Run;
import dev.interlock.modelcheck.explore.Wait;

/**
 * Scenarios in which a queued thread gives up, and nothing happens later that could rescue those
 * behind it.
 */
final class Quitters {
  private Quitters() {}

  /** The oldest waiter gives up just as it is let in. The two behind it must get in. */
  static <C> void raceTheGrant(Run run, Room<C> room, Door<C> held, Door<C> wanted)
      throws Exception {
    run.attempt(Form.UNINTERRUPTIBLE, held.entry());
    Action visit =
        () -> {
          room.visit(wanted.claim());
          wanted.exit().run();
        };
    Runnable cancel = queueQuitter(run, wanted.entry(), visit);
    for (int i = run.between(1, 2); i > 0; i--) {
      run.start(
          "follower " + i,
          () -> {
            run.attempt(Form.UNINTERRUPTIBLE, wanted.entry());
            visit.run();
          });
    }
    cancel.run();
    room.visit(held.claim());
    held.exit().run();
  }

  /** The same for an exclusive lock. */
  static <C> void raceTheGrant(Run run, Door<C> door) throws Exception {
    raceTheGrant(run, Room.forOne(run), door, door);
  }

  /**
   * A waiter that the holder excludes gives up. A follower that only it kept out must get in while
   * the holder stays.
   */
  static <C> void unblockTheFollower(Run run, Door<C> held, Door<C> blocked, Door<C> following)
      throws Exception {
    run.attempt(Form.UNINTERRUPTIBLE, held.entry());
    Runnable cancel = queueQuitter(run, blocked.entry(), () -> fail("got in beside the holder"));
    run.start(
        "follower",
        () -> {
          run.attempt(Form.UNINTERRUPTIBLE, following.entry());
          following.exit().run();
        });
    cancel.run();
    run.joinAll();
    held.exit().run();
  }

  /** Queues a thread that can give up, and returns what makes it do so at some later step. */
  static Runnable queueQuitter(Run run, Wait wait, Action ifItSucceeds) {
    Form form = run.impatientForm();
    Actor quitter =
        run.queue(
            "quitter",
            () -> {
              if (run.attempt(form, wait).succeeded()) {
                ifItSucceeds.run();
              }
            });
    return form == Form.TIMED
        ? () -> {}
        : () -> run.start("interrupter", () -> run.interruptSoon(quitter));
  }
}
