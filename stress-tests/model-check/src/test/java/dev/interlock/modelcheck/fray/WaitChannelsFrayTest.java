package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.interlock.lock.SleepLock;
import dev.interlock.modelcheck.explore.Form;
import dev.interlock.modelcheck.explore.Wait;
import dev.interlock.monitor.WaitChannels;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("WaitChannels")
final class WaitChannelsFrayTest {
  @Test
  @Tag("cancellation")
  @Tag("fifo")
  @Tag("wake-up")
  void spendsNoWakeupOnASleeperThatGivesUp() {
    explore(
        run -> {
          WaitChannels<String> channels = new WaitChannels<>(run.waiting());
          Lock lock = new SleepLock(run.waiting());
          new Signals(
                  run,
                  Door.of(lock),
                  sleepOn(channels, "key", lock),
                  () -> channels.wakeupOne("key"))
              .raceACancellation();
          assertFalse(channels.hasWaiters("key"));
        });
  }

  @Test
  @Tag("wake-up")
  @SuppressWarnings("LockNotBeforeTry") // A run that throws is abandoned, locks and all.
  void wakesEverySleeperFromOutsideTheLock() {
    explore(
        run -> {
          WaitChannels<String> channels = new WaitChannels<>(run.anyWaiting());
          Lock lock = new SleepLock(run.waiting());
          Set<String> ready = new HashSet<>();
          List<String> keys = List.of("Aa", "BB"); // They have the same hash code.
          for (int i = 0; i < 3; i++) {
            String key = run.pick(keys);
            run.start(
                "sleeper " + i,
                () -> {
                  lock.lock();
                  while (!ready.contains(key)) {
                    run.attempt(
                        run.coin() ? Form.UNINTERRUPTIBLE : run.impatientForm(),
                        sleepOn(channels, key, lock));
                  }
                  lock.unlock();
                });
          }
          run.maybeInterruptOne();
          for (String key : keys) {
            run.pause();
            lock.lock();
            ready.add(key);
            lock.unlock();
            channels.wakeup(key);
          }
        });
  }

  private static Wait sleepOn(WaitChannels<String> channels, String key, Lock lock) {
    return new Wait(
        () -> channels.sleepUninterruptibly(key, lock),
        () -> channels.sleep(key, lock),
        timeout -> channels.sleep(key, lock, timeout));
  }
}
