package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.inOneTurn;
import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.await;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static dev.interlock.modelcheck.weak.scenarios.Choices.pauseOften;

import dev.interlock.Waiting;
import dev.interlock.lock.SleepLock;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SleepLock")
class SleepLockWeakTest extends RoomScenarios {
  private final SleepLock lock = new SleepLock(either(), anyWaiting());

  @Override
  List<Door> doors() {
    return Collections.nCopies(3, Door.exclusive(lock));
  }

  @Test
  @Tag("conditions")
  @Tag("cancellation")
  void aSignalReachesAWaiterThatStays() {
    Signals.reachAWaiterThatStays(lock);
  }

  /** After many releases have passed it, the waiter naps, and releases stop waking it. */
  @Test
  @Tag("wake-up")
  @SuppressWarnings("LockNotBeforeTry") // Whatever is thrown ends the execution.
  void aWaiterThatStopsNappingIsWoken() throws Throwable {
    SleepLock hot = new SleepLock(Waiting.PARK);
    Room room = new Room(List.of(Door.exclusive(hot)));
    hot.lock();
    together(
        () -> {
          await(hot::hasQueuedThreads);
          pauseOften();
          inOneTurn(
              () -> {
                for (int i = 0; i < 17; i++) {
                  hot.unlock();
                  hot.lock();
                }
              });
          for (int i = oneOf(1, 2, 4); i > 0; i--) {
            pauseOften();
          }
          hot.unlock();
        },
        room.patient(0));
  }
}
