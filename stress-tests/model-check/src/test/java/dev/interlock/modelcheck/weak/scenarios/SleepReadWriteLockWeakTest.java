package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.modelcheck.weak.Run.Action;
import dev.interlock.readwrite.SleepReadWriteLock;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReadWriteLock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SleepReadWriteLock")
class SleepReadWriteLockWeakTest extends ReadWriteScenarios {
  @Override
  ReadWriteLock newLock() {
    return new SleepReadWriteLock(oneOf(false, false, true), anyWaiting());
  }

  @Test
  @Tag("wake-up")
  void theLastOfTwoReadersToLeaveWakesTheWriter() throws Throwable {
    SleepReadWriteLock lock = new SleepReadWriteLock(Waiting.PARK);
    Data data = new Data();
    AtomicInteger inside = new AtomicInteger();
    Action reader =
        () -> {
          collide(lock);
          try (Hold hold = lock.readLock().hold()) {
            inside.incrementAndGet();
            await(lock::hasQueuedThreads);
            assertEquals(0, data.value);
          }
        };
    together(
        () -> {
          await(() -> inside.get() == 2);
          try (Hold hold = lock.writeLock().hold()) {
            data.value = 1;
          }
        },
        reader,
        reader);
  }

  @Test
  @SuppressWarnings("LockNotBeforeTry") // The writer stays.
  void whoeverSeesTheWriteLockHeldSeesItsOwner() throws Throwable {
    SleepReadWriteLock lock = new SleepReadWriteLock();
    Thread writer = Thread.currentThread();
    together(
        () -> lock.writeLock().lock(),
        () -> {
          await(lock::isWriteLocked);
          assertSame(writer, lock.getOwner());
        });
  }
}
