package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.interlock.modelcheck.explore.Form;
import dev.interlock.modelcheck.explore.Run;
import dev.interlock.modelcheck.explore.Wait;
import dev.interlock.monitor.Monitor;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("Monitor")
final class MonitorFrayTest {
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  void excludesAndServesAll() {
    explore(run -> Crowd.gather(run, door(new Monitor(run.coin(), run.anyWaiting()))));
  }

  @Test
  @Tag("fifo")
  void servesInOrderWhenFair() {
    explore(run -> Crowd.gather(run, door(new Monitor(true, run.waiting()))).assertFifo());
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void survivesACancellationThatRacesTheGrant() {
    explore(run -> Quitters.raceTheGrant(run, door(new Monitor(run.coin(), run.waiting()))));
  }

  @Test
  @Tag("conditions")
  void losesNoSignal() {
    explore(
        run -> {
          Monitor monitor = new Monitor(run.coin(), run.waiting());
          Signals.of(run, door(monitor), monitor.newCondition()).raceACancellation();
        });
  }

  @Test
  @Tag("guard")
  @Tag("wake-up")
  @Tag("exclusion")
  void wakesEachThreadWhenItsGuardIsTrue() {
    explore(
        run -> {
          Monitor monitor = new Monitor(run.coin(), run.anyWaiting());
          Room<Integer> room = Room.forOne(run);
          int[] turn = {0};
          for (int i = run.between(2, 3); i >= 0; i--) {
            int mine = i;
            BooleanSupplier myTurn = () -> turn[0] == mine;
            run.start(
                "turn " + mine,
                () -> {
                  if (run.coin()) {
                    run.insist(entering(monitor, myTurn));
                  } else {
                    monitor.enter();
                    run.insist(
                        new Wait(
                            () -> monitor.waitForUninterruptibly(myTurn),
                            () -> monitor.waitFor(myTurn),
                            timeout -> monitor.waitFor(myTurn, timeout),
                            myTurn::getAsBoolean));
                  }
                  assertEquals(mine, turn[0]);
                  room.visit(mine);
                  turn[0]++;
                  monitor.leave();
                });
          }
          run.maybeInterruptOne();
        });
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  @Tag("guard")
  void aChosenThreadThatGivesUpPassesItsChanceOn() {
    explore(
        run -> {
          Monitor monitor = new Monitor(run.coin(), run.waiting());
          boolean[] open = {true};
          Door<String> opener =
              new Door<>(
                  "opener",
                  new Wait(
                      () -> {
                        monitor.enter();
                        open[0] = false;
                        monitor.leave();
                      },
                      null,
                      null,
                      null),
                  () -> {
                    monitor.enter();
                    open[0] = true;
                    monitor.leave();
                  });
          Quitters.raceTheGrant(
              run,
              Room.forOne(run),
              opener,
              new Door<>("guarded", entering(monitor, () -> open[0]), monitor::leave));
        });
  }

  @Test
  @Tag("failing-guard")
  @Tag("wake-up")
  void aGuardThatThrowsFailsOnlyItsOwnCall() {
    explore(
        run -> {
          Monitor monitor = new Monitor(run.coin(), run.waiting());
          boolean[] open = {false};
          BooleanSupplier failing =
              () -> {
                if (open[0]) {
                  throw new ArithmeticException();
                }
                return false;
              };
          run.start(
              "failing",
              () ->
                  assertThrows(
                      ArithmeticException.class, () -> run.insist(entering(monitor, failing))));
          run.start(
              "sound",
              () -> {
                run.insist(entering(monitor, () -> open[0]));
                monitor.leave();
              });
          run.pause();
          monitor.enter();
          open[0] = true;
          monitor.leave();
          run.joinAll();
          assertFalse(monitor.isOccupied());
        });
  }

  @Test
  @Tag("no-starvation")
  void nobodyPassesAWaiterThatIsDue() {
    explore(run -> Overdue.serveTheOldest(run, door(new Monitor(false, run.waiting()))));
  }

  @Test
  @Tag("overtaking")
  @Tag("guard")
  @Tag("cancellation")
  @Tag("wake-up")
  void aThreadWokenInVainIsNotPassedOnceItIsDue() {
    explore(run -> new VainWakeUp(run).play());
  }

  /** The main thread makes a guard true and false again, and later true for good. */
  private static final class VainWakeUp {
    private final Run run;
    private final Monitor monitor;
    private boolean open;
    private int looksInVain;
    private boolean oldestIsDone;
    private boolean openerIsBack;

    VainWakeUp(Run run) {
      this.run = run;
      monitor = new Monitor(false, run.waiting());
    }

    void play() throws Exception {
      run.queue("oldest", this::waitAsTheOldest);
      run.queue(
          "second",
          () -> {
            run.insist(entering(monitor, () -> open));
            monitor.leave();
          });
      run.start(
          "newcomer",
          () -> {
            run.insist(door(monitor).entry());
            monitor.leave();
          });
      setOpen(true);
      setOpen(false);
      run.maybeInterruptOne();
      run.until(() -> looksInVain > 1 || oldestIsDone); // The first look is that on arrival.
      run.passTime();
      setOpen(true);
      monitor.enter();
      openerIsBack = true;
      monitor.leave();
    }

    private void waitAsTheOldest() throws Exception {
      Thread self = Thread.currentThread();
      BooleanSupplier guard =
          () -> {
            looksInVain += !open && Thread.currentThread() == self ? 1 : 0;
            return open;
          };
      Form form = run.coin() ? Form.UNINTERRUPTIBLE : run.impatientForm();
      if (run.attempt(form, entering(monitor, guard)).succeeded()) {
        assertFalse(openerIsBack, "was passed again though it was due");
        monitor.leave();
      }
      oldestIsDone = true;
    }

    private void setOpen(boolean value) {
      monitor.enter();
      open = value;
      monitor.leave();
    }
  }

  private static Wait entering(Monitor monitor, BooleanSupplier guard) {
    return new Wait(
        () -> monitor.enterWhenUninterruptibly(guard),
        () -> monitor.enterWhen(guard),
        timeout -> monitor.enterWhen(guard, timeout),
        () -> monitor.tryEnterIf(guard));
  }

  private static Door<String> door(Monitor monitor) {
    return new Door<>(
        "the monitor",
        new Wait(
            monitor::enter,
            monitor::enterInterruptibly,
            monitor::enterInterruptibly,
            monitor::tryEnter),
        monitor::leave);
  }
}
