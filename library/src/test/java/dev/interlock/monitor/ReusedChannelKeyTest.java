package dev.interlock.monitor;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.Hold;
import dev.interlock.lock.SleepLock;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;

/** Once all the sleepers of a key have been woken, its object is the caller's to change. */
class ReusedChannelKeyTest extends ConcurrentTest {
  private final WaitChannels<List<String>> channels = new WaitChannels<>();

  @Test
  void aLaterSleeperDoesNotDependOnTheKeyOfOneThatWasWoken() {
    Semaphore goOn = new Semaphore(0);
    @SuppressWarnings("serial") // Never serialized.
    ReentrantLock slowToUnlock =
        new ReentrantLock() {
          @Override
          public void unlock() {
            super.unlock();
            goOn.acquireUninterruptibly();
          }
        };
    List<String> reused = new ArrayList<>(List.of("key"));
    a.run(slowToUnlock::lock);
    Call<Void> first = a.queue(() -> channels.sleep(reused, slowToUnlock));
    assertEquals(1, channels.wakeup(List.of("key")));

    SleepLock lock = new SleepLock();
    Call<Void> second =
        b.queue(
            () -> {
              try (Hold hold = lock.hold()) {
                channels.sleep(List.of("key"), lock);
              }
            });
    goOn.release();
    first.join();
    reused.set(0, "another key");

    assertEquals(1, channels.wakeup(List.of("key")));
    second.join();
  }
}
