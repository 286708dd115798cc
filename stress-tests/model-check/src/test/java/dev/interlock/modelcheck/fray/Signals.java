package dev.interlock.modelcheck.fray;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.HoldableLock;
import dev.interlock.HoldableLock.TimedCondition;
import dev.interlock.modelcheck.explore.Action;
import dev.interlock.modelcheck.explore.Actor;
import dev.interlock.modelcheck.explore.Form;
import dev.interlock.modelcheck.explore.Run;
import dev.interlock.modelcheck.explore.Wait;
import java.util.ArrayList;
import java.util.List;

/** Scenarios for anything like a condition of a lock. */
final class Signals {
  private final Run run;
  private final Door<String> door;
  private final Wait sleep;
  private final Action signal;
  private final Room<String> room;
  private final List<Actor> asleep = new ArrayList<>();
  private final List<Actor> woken = new ArrayList<>();
  private int signals;

  Signals(Run run, Door<String> door, Wait sleep, Action signal) {
    this.run = run;
    this.door = door;
    this.sleep = sleep;
    this.signal = signal;
    this.room = Room.forOne(run);
  }

  static Signals of(Run run, HoldableLock lock) {
    return of(run, Door.of(lock), lock.newCondition());
  }

  static Signals of(Run run, Door<String> door, TimedCondition condition) {
    return new Signals(run, door, sleepOn(condition), condition::signal);
  }

  @SuppressWarnings("WaitNotInLoop") // These conditions promise no spurious wake-up.
  static Wait sleepOn(TimedCondition condition) {
    return new Wait(condition::awaitUninterruptibly, condition::await, condition::await);
  }

  /**
   * One signal races the time-out or interrupt of one of three sleepers. Each that is signalled
   * signals the next, so a signal spent on one that gave up strands the rest.
   */
  void raceACancellation() throws Exception {
    Form form = run.impatientForm();
    Actor quitter = run.start("quitter", () -> sleepAndPassOn(form));
    int sleepers = run.between(2, 3);
    for (int i = 1; i < sleepers; i++) {
      run.start("sleeper " + i, () -> sleepAndPassOn(Form.UNINTERRUPTIBLE));
    }
    run.until(() -> asleep.size() == sleepers);
    if (form == Form.INTERRUPTIBLE) {
      run.start("interrupter", () -> run.interruptSoon(quitter));
    }
    run.attempt(Form.UNINTERRUPTIBLE, door.entry());
    signalAndLeave();
    run.joinAll();
    if (!woken.contains(quitter)) {
      asleep.remove(quitter);
    }
    assertEquals(asleep, woken, "the order of waking");
  }

  private void sleepAndPassOn(Form form) throws Exception {
    run.attempt(Form.UNINTERRUPTIBLE, door.entry());
    asleep.add(run.me());
    if (run.attempt(form, sleep).succeeded()) {
      woken.add(run.me());
      assertTrue(woken.size() <= signals, "woke without a signal");
      signalAndLeave();
    } else {
      room.visit(door.claim());
      door.exit().run();
    }
  }

  private void signalAndLeave() throws Exception {
    room.visit(door.claim());
    signals++;
    signal.run();
    door.exit().run();
  }
}
