package dev.interlock.readwrite;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.ForkedJvm;
import dev.interlock.testing.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** With one CPU and one carrier, a virtual thread runs only when the others yield or park. */
@Tag("SeqLock")
@Timeout(120)
@SuppressWarnings("LockNotBeforeTry") // A failure ends the JVM.
class OneCarrierTest {
  @Test
  void tryReadNeverYields() throws Exception {
    fork(TryRead.class);
  }

  @Tag("progress")
  @Test
  void readersLeaveTheCarrierToAWriterAndOutlastAGreedyOne() throws Exception {
    fork(GreedyWriter.class);
  }

  private static void fork(Class<?> program) throws Exception {
    Threads.virtual();
    ForkedJvm.run(
        List.of("-XX:ActiveProcessorCount=1", "-Djdk.virtualThreadScheduler.maxPoolSize=1"),
        program);
  }

  private static Thread start(Runnable task) {
    Thread thread = Threads.virtual().newThread(task);
    thread.start();
    return thread;
  }

  static final class TryRead {
    public static void main(String[] arguments) throws Exception {
      SeqLock lock = new SeqLock();
      lock.writeLock().lock();
      AtomicBoolean otherRan = new AtomicBoolean();
      FutureTask<Boolean> yielded =
          new FutureTask<>(
              () -> {
                start(() -> otherRan.set(true));
                for (int i = 0; i < 100; i++) {
                  assertTrue(lock.tryRead(() -> 1).isEmpty());
                }
                return otherRan.get();
              });
      start(yielded);
      assertFalse(yielded.get());
    }
  }

  static final class GreedyWriter {
    private static final int READERS = 200;

    public static void main(String[] arguments) {
      SeqLock lock = new SeqLock();
      AtomicInteger reads = new AtomicInteger();
      List<Thread> readers = new ArrayList<>();
      Thread writer =
          start(
              () -> {
                lock.writeLock().lock();
                for (int i = 0; i < READERS; i++) {
                  readers.add(start(() -> reads.addAndGet(lock.readInt(() -> 1))));
                }
                while (reads.get() < READERS) {
                  LockSupport.parkNanos(100_000); // Readers run only while the lock is held.
                  lock.writeLock().unlock();
                  lock.writeLock().lock();
                }
              });
      eventually(() -> !writer.isAlive(), () -> reads + " readers finished: " + lock);
      assertEquals(readers.size(), reads.get());
    }
  }
}
