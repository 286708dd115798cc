package dev.interlock.soak;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.interlock.Hold;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Workers ask one semaphore for permits, as threads or by futures that they may cancel. */
final class FutureWorkload implements Workload {
  private final Room room = new Room();
  private final FifoSemaphore semaphore;

  FutureWorkload(FifoSemaphore semaphore) {
    this.semaphore = semaphore;
  }

  @Override
  public boolean step(Worker worker) throws Exception {
    int permits = 1 + worker.below(semaphore.maxPermits());
    try (Hold hold = worker.oneIn(3) ? asThread(worker, permits) : byFuture(worker, permits)) {
      if (hold != null) {
        room.visit(worker, 0, permits, semaphore.maxPermits());
      }
      return hold != null;
    }
  }

  @SuppressWarnings("MustBeClosedChecker") // The step closes it.
  private @Nullable Hold asThread(Worker worker, int permits) throws Exception {
    return worker.fetch(
        () -> semaphore.holdUninterruptibly(permits),
        () -> semaphore.hold(permits),
        () -> semaphore.tryHold(permits),
        timeout -> semaphore.tryHold(permits, timeout));
  }

  private @Nullable Hold byFuture(Worker worker, int permits) throws Exception {
    CompletableFuture<Hold> future =
        worker.oneIn(4)
            ? semaphore.holdAsync(permits, Runnable::run)
            : semaphore.holdAsync(permits);
    try {
      return worker.fetch(
          future::join,
          future::get,
          () -> giveUp(future),
          timeout -> awaitOrGiveUp(future, timeout.toNanos()));
    } catch (InterruptedException e) {
      Hold late = giveUp(future);
      if (late != null) {
        late.close();
      }
      throw e;
    }
  }

  private static @Nullable Hold awaitOrGiveUp(CompletableFuture<Hold> future, long nanos)
      throws InterruptedException, ExecutionException {
    try {
      return future.get(nanos, NANOSECONDS);
    } catch (TimeoutException e) {
      return giveUp(future);
    }
  }

  /** Returns the hold if the grant won. */
  private static @Nullable Hold giveUp(CompletableFuture<Hold> future) {
    return future.cancel(false) ? null : future.join();
  }
}
