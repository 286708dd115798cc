package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.explore.Actor;
import dev.interlock.modelcheck.explore.Form;
import dev.interlock.modelcheck.explore.Wait;
import dev.interlock.monitor.HoareMonitor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("HoareMonitor")
final class HoareMonitorFrayTest {
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  void excludesAndServesAll() {
    explore(run -> Crowd.gather(run, door(new HoareMonitor(run.coin(), run.anyWaiting()))));
  }

  @Test
  @Tag("fifo")
  void servesInOrderWhenFair() {
    explore(run -> Crowd.gather(run, door(new HoareMonitor(true, run.waiting()))).assertFifo());
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void survivesACancellationThatRacesTheGrant() {
    explore(run -> Quitters.raceTheGrant(run, door(new HoareMonitor(run.coin(), run.waiting()))));
  }

  @Test
  @Tag("cancellation")
  @Tag("hand-off")
  void losesNoSignal() {
    explore(
        run -> {
          HoareMonitor monitor = new HoareMonitor(run.coin(), run.waiting());
          HoareMonitor.Condition condition = monitor.newCondition();
          new Signals(run, door(monitor), sleepOn(condition), condition::signal)
              .raceACancellation();
        });
  }

  @Test
  @Tag("hand-off")
  @Tag("urgent")
  @Tag("cancellation")
  void passesFromSignallerToWaiterAndBack() {
    explore(
        run -> {
          HoareMonitor monitor = new HoareMonitor(run.coin(), run.waiting());
          HoareMonitor.Condition condition = monitor.newCondition();
          List<String> occupants = new ArrayList<>();
          Wait waiting = sleepOn(condition);
          Form form = run.impatientForm();
          Actor waiter =
              run.start(
                  "waiter",
                  () -> {
                    monitor.enter();
                    occupants.add("sleeping");
                    occupants.add(run.attempt(form, waiting).succeeded() ? "signalled" : "gave up");
                    monitor.leave();
                  });
          run.until(() -> !occupants.isEmpty());
          run.start(
              "newcomer",
              () -> {
                run.pause();
                monitor.enter();
                occupants.add("newcomer");
                monitor.leave();
              });
          run.start("interrupter", () -> run.interruptSoon(waiter));
          monitor.enter();
          occupants.add("signalling");
          boolean stay = run.coin();
          boolean found = stay ? condition.signal() : condition.signalAndLeave();
          if (stay) {
            occupants.add("resumed");
            monitor.leave();
          }
          run.joinAll();
          List<String> expected = new ArrayList<>(List.of("signalling"));
          if (found) {
            expected.add("signalled");
          }
          if (stay) {
            expected.add("resumed");
          }
          assertTrue(Collections.indexOfSubList(occupants, expected) >= 0, occupants::toString);
          assertEquals(found, occupants.contains("signalled"));
        });
  }

  private static Wait sleepOn(HoareMonitor.Condition condition) {
    return new Wait(condition::awaitUninterruptibly, condition::await, condition::await);
  }

  private static Door<String> door(HoareMonitor monitor) {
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
