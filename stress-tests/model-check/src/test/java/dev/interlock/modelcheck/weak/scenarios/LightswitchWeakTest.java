package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.inOneTurn;
import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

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

  /** While a thread joins, the room may empty and fill again, which leaves the count the same. */
  @Test
  @Tag("visibility")
  @SuppressWarnings("LockNotBeforeTry") // Whatever is thrown ends the execution.
  void aJoinerSeesTheLatestFirstIn() throws Throwable {
    Data light = new Data();
    Lightswitch lightswitch =
        Lightswitch.of(() -> light.value++, () -> light.value--, anyWaiting());
    lightswitch.lock();
    together(
        () ->
            inOneTurn(
                () -> {
                  lightswitch.unlock();
                  lightswitch.lock();
                }),
        () -> {
          lightswitch.lock();
          assertEquals(1, light.value);
        });
  }

  @Test
  void theOccupancyIsOrderedWithVolatileAccesses() throws Throwable {
    Lightswitch lightswitch = Lightswitch.over(new FifoSemaphore(1));
    long before = oneOf(0, 1, 2);
    for (int i = 0; i < before; i++) {
      assertTrue(lightswitch.tryLock());
    }
    Handshake.oneSeesTheOther(
        before == 0 || either() ? lightswitch::lock : lightswitch::unlock,
        () -> lightswitch.getOccupancy() != before);
  }
}
