package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.fork;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.interlock.monitor.Monitor;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("Monitor")
class MonitorWeakTest extends RoomScenarios {
  private final Monitor monitor = new Monitor(either(), anyWaiting());
  private final Data turn = new Data();

  @Override
  List<Door> doors() {
    return Collections.nCopies(3, new Door(form -> enter(form) ? monitor::leave : null, null));
  }

  private boolean enter(Form form) throws InterruptedException {
    switch (form) {
      case UNINTERRUPTIBLE -> monitor.enter();
      case INTERRUPTIBLE -> monitor.enterInterruptibly();
      case TRY, TIMED -> {
        return form == Form.TRY ? monitor.tryEnter() : monitor.enterInterruptibly(shortTime());
      }
    }
    return true;
  }

  @Test
  @Tag("guard")
  @Tag("visibility")
  @Tag("wake-up")
  void guardsPassATurnAround() throws Throwable {
    together(() -> takeTurn(2), () -> takeTurn(1), () -> takeTurn(0));
    assertEquals(3, turn.value);
  }

  private void takeTurn(int own) throws InterruptedException {
    if (either()) {
      monitor.enterWhen(() -> turn.value == own);
    } else {
      monitor.enter();
      monitor.waitFor(() -> turn.value == own);
    }
    assertEquals(own, turn.value++);
    monitor.leave();
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void aWaiterThatGivesUpPassesItsWakeUpOn() throws Throwable {
    BooleanSupplier open = () -> turn.value == 1;
    Thread quitter =
        fork(
            () -> {
              try {
                if (monitor.enterWhen(open, shortTime())) {
                  monitor.leave();
                }
              } catch (InterruptedException gaveUp) {
                assertFalse(monitor.isOccupiedByCurrentThread());
              }
            });
    together(
        () -> {
          takeTurn(0);
          quitter.interrupt();
        },
        () -> {
          monitor.enterWhen(either() ? open : () -> turn.value > 0);
          monitor.leave();
        });
  }
}
