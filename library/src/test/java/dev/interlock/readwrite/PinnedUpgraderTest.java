package dev.interlock.readwrite;

import static dev.interlock.testing.Eventually.eventually;

import dev.interlock.testing.ForkedJvm;
import dev.interlock.testing.Threads;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Tag("SleepReadWriteLock")
@Timeout(120)
@SuppressWarnings("LockNotBeforeTry") // A failure ends the JVM.
class PinnedUpgraderTest {
  @Tag("pinning")
  @Test
  void aPinnedThreadReadsAndWritesPastAnUpgraderThatHasNoCarrier() throws Exception {
    Threads.virtual();
    ForkedJvm.run(
        List.of("-XX:ActiveProcessorCount=1", "-Djdk.virtualThreadScheduler.maxPoolSize=1"),
        Program.class);
  }

  static final class Program {
    private static final SleepReadWriteLock LOCK = new SleepReadWriteLock();
    private static final AtomicBoolean PINNED = new AtomicBoolean();

    public static void main(String[] arguments) throws Exception {
      LOCK.writeLock().lock();
      FutureTask<Void> upgrader = start(() -> pass(LOCK.upgradableLock()));
      eventually(LOCK::hasQueuedThreads);
      FutureTask<Void> pinned = start(Initializer::new);
      eventually(PINNED::get);
      LOCK.writeLock().unlock();
      eventually(() -> pinned.isDone() && upgrader.isDone(), LOCK::toString);
      pinned.get();
      upgrader.get();
    }

    private static void pass(Lock lock) {
      lock.lock();
      lock.unlock();
    }

    private static FutureTask<Void> start(Runnable action) {
      FutureTask<Void> task = new FutureTask<>(action, null);
      Threads.virtual().newThread(task).start();
      return task;
    }

    /** Keeps the only carrier from before the lock is freed until it has been through. */
    private static final class Initializer {
      static {
        PINNED.set(true);
        while (LOCK.isWriteLocked()) {
          Thread.onSpinWait();
        }
        pass(LOCK.readLock());
        pass(LOCK.writeLock());
      }
    }
  }
}
