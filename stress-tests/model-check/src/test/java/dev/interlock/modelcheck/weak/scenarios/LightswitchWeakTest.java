package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.modelcheck.weak.Run.Action;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.Lightswitch;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("Lightswitch")
class LightswitchWeakTest extends RoomScenarios {
  @Override
  List<Door> doors() {
    FifoSemaphore room = new FifoSemaphore(1, anyWaiting());
    Door shared = Door.shared(Lightswitch.over(room, anyWaiting()), "switch");
    Door alone = FifoSemaphoreWeakTest.door(room, 1, null);
    return oneOf(List.of(alone, shared, shared), List.of(shared, alone, shared));
  }

  @Test
  @Tag("last-out")
  @Tag("visibility")
  void theActionsAreOrderedWithEveryStay() throws Throwable {
    Data light = new Data();
    Lightswitch lightswitch =
        Lightswitch.of(() -> light.value++, () -> light.value--, anyWaiting());
    Action stay =
        () -> {
          lightswitch.lock();
          try {
            pause();
            assertEquals(1, light.value);
          } finally {
            lightswitch.unlock();
          }
        };
    together(stay, stay, stay);
    assertEquals(0, light.value);
  }
}
