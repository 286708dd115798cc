package dev.interlock.semaphore;

import dev.interlock.testing.Timeouts;
import java.util.List;

/** The ways to take some permits. */
enum AcquireForm {
  UNINTERRUPTIBLY,
  INTERRUPTIBLY,
  HOLD,
  TRY,
  TIMED,
  DURATION;

  boolean acquire(FifoSemaphore semaphore, int permits) throws InterruptedException {
    return acquire(semaphore, permits, Timeouts.LONG);
  }

  /** Takes the permits and tells whether it did. Only the timed forms use the time-out. */
  @SuppressWarnings("MustBeClosedChecker") // The caller releases, as for the other forms.
  boolean acquire(FifoSemaphore semaphore, int permits, Timeouts timeout)
      throws InterruptedException {
    return switch (this) {
      case UNINTERRUPTIBLY -> {
        semaphore.acquireUninterruptibly(permits);
        yield true;
      }
      case INTERRUPTIBLY -> {
        semaphore.acquire(permits);
        yield true;
      }
      case HOLD -> semaphore.hold(permits) != null;
      case TRY -> semaphore.tryAcquire(permits);
      case TIMED -> semaphore.tryAcquire(permits, timeout.amount, timeout.unit);
      case DURATION -> semaphore.tryAcquire(permits, timeout.duration);
    };
  }

  boolean isTry() {
    return this == TRY || this == TIMED || this == DURATION;
  }

  static List<AcquireForm> waiting() {
    return List.of(UNINTERRUPTIBLY, INTERRUPTIBLY, HOLD, TIMED, DURATION);
  }
}
