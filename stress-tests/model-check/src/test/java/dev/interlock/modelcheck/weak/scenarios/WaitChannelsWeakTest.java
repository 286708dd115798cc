package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import dev.interlock.modelcheck.weak.WeakMemory;
import dev.interlock.monitor.WaitChannels;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@Tag("WaitChannels")
@ExtendWith(WeakMemory.class)
class WaitChannelsWeakTest {
  private final WaitChannels<String> channels = new WaitChannels<>(anyWaiting());
  private final Lock lock = either() ? new SpinLock() : new SleepLock(anyWaiting());
  private final Data ready = new Data();

  @Test
  @Tag("visibility")
  @Tag("wake-up")
  void aSleeperSeesWhatCameBeforeTheWakeup() throws Throwable {
    Data late = new Data();
    together(
        () -> {
          if (sleepUnlessReady()) {
            assertEquals(1, late.value);
          }
        },
        () -> {
          makeReady();
          late.value = 1; // After the unlock, so only the wakeup orders it.
          channels.wakeup("key");
        });
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void aSleeperThatGivesUpSwallowsNoWakeup() throws Throwable {
    together(
        () -> {
          makeReady();
          channels.wakeupOne("key");
        },
        this::sleepUnlessReady,
        () -> {
          lock.lock();
          try {
            if (ready.value == 0 && channels.sleep("key", lock, shortTime())) {
              channels.wakeupOne("key");
            }
          } finally {
            lock.unlock();
          }
        });
  }

  private boolean sleepUnlessReady() throws InterruptedException {
    lock.lock();
    try {
      boolean sleeps = ready.value == 0;
      if (sleeps) {
        channels.sleep("key", lock);
      }
      assertEquals(1, ready.value);
      return sleeps;
    } finally {
      lock.unlock();
    }
  }

  private void makeReady() {
    lock.lock();
    try {
      ready.value = 1;
    } finally {
      lock.unlock();
    }
  }
}
