package dev.interlock.testing;

import dev.interlock.HoldableLock;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.Lock;

/** The ways to take a lock. */
public enum LockForm {
  LOCK,
  INTERRUPTIBLY,
  HOLD,
  TRY,
  TIMED,
  DURATION;

  /** Returns the forms that this lock has. */
  public static List<LockForm> of(Lock lock) {
    return Arrays.stream(values())
        .filter(form -> lock instanceof HoldableLock || (form != HOLD && form != DURATION))
        .toList();
  }

  /** Takes the lock with a time-out that never runs out, and tells whether it did. */
  public boolean acquire(Lock lock) throws InterruptedException {
    return acquire(lock, Timeouts.LONG);
  }

  /** Takes the lock and tells whether it did. Only the timed forms use the time-out. */
  @SuppressWarnings("MustBeClosedChecker") // The caller unlocks, as for the other forms.
  public boolean acquire(Lock lock, Timeouts timeout) throws InterruptedException {
    return switch (this) {
      case LOCK -> {
        lock.lock();
        yield true;
      }
      case INTERRUPTIBLY -> {
        lock.lockInterruptibly();
        yield true;
      }
      case HOLD -> ((HoldableLock) lock).hold() != null;
      case TRY -> lock.tryLock();
      case TIMED -> lock.tryLock(timeout.amount, timeout.unit);
      case DURATION -> ((HoldableLock) lock).tryLock(timeout.duration);
    };
  }

  public boolean waits() {
    return this != TRY;
  }

  public boolean isInterruptible() {
    return this != LOCK && this != TRY;
  }

  public boolean isTimed() {
    return this == TIMED || this == DURATION;
  }

  /** Tells whether this form reports failure by returning false. */
  public boolean isTry() {
    return this == TRY || isTimed();
  }
}
