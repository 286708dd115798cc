package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.monitor.HoareMonitor;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("HoareMonitor")
class HoareMonitorWeakTest extends RoomScenarios {
  private final HoareMonitor monitor = new HoareMonitor(either(), anyWaiting());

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
  @Tag("hand-off")
  @Tag("visibility")
  @Tag("cancellation")
  void aSignalHandsTheStateOver() throws Throwable {
    HoareMonitor.Condition filled = monitor.newCondition();
    Data items = new Data();
    together(
        () -> {
          for (int i = 0; i < 2; i++) {
            monitor.enter();
            items.value++;
            if (either()) {
              filled.signalAndLeave();
            } else {
              filled.signal();
              assertTrue(items.value >= 0);
              monitor.leave();
            }
          }
        },
        () -> {
          monitor.enter();
          if (items.value == 0) {
            filled.await();
          }
          assertTrue(items.value-- > 0);
          monitor.leave();
        },
        () -> {
          monitor.enter();
          if (items.value > 0 || filled.await(shortTime())) {
            assertTrue(items.value-- > 0);
          }
          monitor.leave();
        });
  }
}
