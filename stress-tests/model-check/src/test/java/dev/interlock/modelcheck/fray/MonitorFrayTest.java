package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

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
