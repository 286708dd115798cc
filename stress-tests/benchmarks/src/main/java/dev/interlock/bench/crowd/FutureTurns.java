package dev.interlock.bench.crowd;

import com.ibm.asyncutil.locks.FairAsyncSemaphore;
import dev.interlock.semaphore.FifoSemaphore;

/** Turns in which a callback works and releases the permit, while the member waits for it. */
final class FutureTurns {
  private FutureTurns() {}

  record OnFifoSemaphore(FifoSemaphore semaphore, long inside) implements Turn {
    @Override
    public long takeTurn(int member) {
      return semaphore
          .holdAsync()
          .thenApply(
              hold -> {
                try (hold) {
                  return Turn.section(inside);
                }
              })
          .join();
    }
  }

  record OnFairAsyncSemaphore(FairAsyncSemaphore semaphore, long inside) implements Turn {
    @Override
    public long takeTurn(int member) {
      return semaphore
          .acquire()
          .thenApply(
              nothing -> {
                try {
                  return Turn.section(inside);
                } finally {
                  semaphore.release();
                }
              })
          .toCompletableFuture()
          .join();
    }
  }
}
