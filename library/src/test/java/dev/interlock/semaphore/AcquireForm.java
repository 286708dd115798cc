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
  DURATION,
  HOLD_UNINTERRUPTIBLY,
  TRY_HOLD,
  TIMED_HOLD,
  DURATION_HOLD;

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
      case HOLD_UNINTERRUPTIBLY -> semaphore.holdUninterruptibly(permits) != null;
      case TRY_HOLD -> semaphore.tryHold(permits) != null;
      case TIMED_HOLD -> semaphore.tryHold(permits, timeout.amount, timeout.unit) != null;
      case DURATION_HOLD -> semaphore.tryHold(permits, timeout.duration) != null;
    };
  }

  boolean isTry() {
    return List.of(TRY, TIMED, DURATION, TRY_HOLD, TIMED_HOLD, DURATION_HOLD).contains(this);
  }

  static List<AcquireForm> waiting() {
    return List.of(
        UNINTERRUPTIBLY,
        INTERRUPTIBLY,
        HOLD,
        TIMED,
        DURATION,
        HOLD_UNINTERRUPTIBLY,
        TIMED_HOLD,
        DURATION_HOLD);
  }
}
