package example;

import dev.interlock.Hold;
import dev.interlock.barrier.Barrier;
import dev.interlock.lock.SleepLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Runs a thread pool through a semaphore, two locks and a barrier, and fails if any does. */
public final class Consumer {
  private static final int WORKERS = 6;
  private static final int PERMITS = 2;
  private static final int ROUNDS = 500;

  private final FifoSemaphore slots = new FifoSemaphore(PERMITS);
  private final SleepLock lock = new SleepLock();
  private final SleepReadWriteLock ledger = new SleepReadWriteLock();
  private final CyclicBarrier barrier = new Barrier(WORKERS, this::endRound);
  private final AtomicInteger inside = new AtomicInteger();
  private int jobs;
  private int entries;
  private int rounds;

  private Consumer() {}

  /** Takes the path that the library should have been loaded from. */
  public static void main(String[] args) throws Exception {
    String path = Barrier.class.getModule().isNamed() ? "module path" : "class path";
    check(path.equals(args[0]), "loaded from the " + path);
    for (String annotation :
        List.of(
            "org/jspecify/annotations/Nullable.class",
            "com/google/errorprone/annotations/MustBeClosed.class")) {
      check(ClassLoader.getSystemResource(annotation) == null, "the library brought " + annotation);
    }

    Consumer consumer = new Consumer();
    Callable<Void> worker = consumer::work;
    ExecutorService pool = Executors.newFixedThreadPool(WORKERS);
    try {
      for (Future<Void> result :
          pool.invokeAll(Collections.nCopies(WORKERS, worker), 1, TimeUnit.MINUTES)) {
        result.get();
      }
    } finally {
      pool.shutdownNow();
    }
    check(consumer.rounds == ROUNDS, "finished " + consumer.rounds + " rounds");
    System.out.printf("On the %s: %d jobs in %d rounds.%n", path, consumer.jobs, consumer.rounds);
  }

  @SuppressWarnings("try") // A hold is only closed, never read.
  private Void work() throws InterruptedException, BrokenBarrierException {
    for (int round = 0; round < ROUNDS; round++) {
      slots.acquire();
      try {
        check(inside.incrementAndGet() <= PERMITS, "more workers than permits");
        try (Hold held = lock.hold()) {
          jobs++;
        }
        inside.decrementAndGet();
      } finally {
        slots.release();
      }
      try (Hold writing = ledger.writeLock().hold()) {
        entries++;
      }
      try (Hold reading = ledger.readLock().hold()) {
        check(entries > round * WORKERS, entries + " entries in round " + round);
      }
      barrier.await();
    }
    return null;
  }

  private void endRound() {
    rounds++;
    check(jobs == rounds * WORKERS, jobs + " jobs after " + rounds + " rounds");
  }

  private static void check(boolean condition, String failure) {
    if (!condition) {
      throw new AssertionError(failure);
    }
  }
}
