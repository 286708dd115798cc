package dev.interlock.readwrite;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.HoldableLock;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.PerKey;
import dev.interlock.internal.PerKey.Slot;
import dev.interlock.internal.Threads;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The read lock or the write lock of one key of a {@link KeyedReadWriteLock}.
 *
 * <p>Each wait and each hold, even a nested one, is one use of the key in a {@link PerKey}. So the
 * key's {@link BoundedPassing} lock stays the same from before a thread asks until it has unlocked,
 * and a wait on a condition, which keeps the thread's uses, keeps it too.
 */
abstract class KeyLock implements HoldableLock {
  final PerKey<BoundedPassing> locks;
  final Object key;

  /**
   * The slot that was last locked through this object, so that an unlock need not call the key.
   * Only holders write it, and all who hold at one time write the same slot. Other threads may read
   * any value in a race, and then find that they do not hold it.
   */
  private @Nullable Slot<BoundedPassing> latest;

  private KeyLock(PerKey<BoundedPassing> locks, Object key) {
    this.locks = locks;
    this.key = key;
  }

  /** Takes a hold, waiting until the deadline. */
  abstract Outcome acquire(BoundedPassing lock, Deadline deadline);

  abstract boolean tryAcquire(BoundedPassing lock);

  abstract void release(BoundedPassing lock);

  abstract boolean isHeldByCurrentThread(BoundedPassing lock);

  /** Returns "read" or "write". */
  abstract String mode();

  @Override
  public final void lock() {
    lock(Deadline.UNINTERRUPTIBLE);
  }

  @Override
  public final void lockInterruptibly() throws InterruptedException {
    Outcome.throwIfInterrupted();
    lock(Deadline.INTERRUPTIBLE).orThrow();
  }

  @Override
  public final boolean tryLock() {
    return lock(null) == Outcome.GRANTED;
  }

  @Override
  public final boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    long nanos = requireNonNull(unit, "unit").toNanos(time);
    Outcome.throwIfInterrupted();
    return lock(nanos > 0 ? Deadline.after(nanos) : null).orThrow();
  }

  /** Takes a hold, waiting until the deadline, or not at all if there is none. */
  @CanIgnoreReturnValue
  private Outcome lock(@Nullable Deadline deadline) {
    Slot<BoundedPassing> slot = locks.use(key);
    Outcome outcome = Outcome.TIMED_OUT;
    try {
      if (deadline != null) {
        outcome = acquire(slot.get(), deadline);
      } else if (tryAcquire(slot.get())) {
        outcome = Outcome.GRANTED;
      }
      return outcome;
    } finally {
      if (outcome != Outcome.GRANTED) {
        slot.release();
      } else if (latest != slot) {
        latest = slot;
      }
    }
  }

  @Override
  public final void unlock() {
    Slot<BoundedPassing> slot = requireHeld();
    release(slot.get());
    slot.release();
  }

  /** Returns the key's slot, which the current thread's hold keeps open, or throws. */
  final Slot<BoundedPassing> requireHeld() {
    Slot<BoundedPassing> slot = latest;
    if (slot != null) {
      BoundedPassing lock = slot.peek();
      if (lock != null && isHeldByCurrentThread(lock)) {
        return slot;
      }
    }
    return findHeld();
  }

  private Slot<BoundedPassing> findHeld() {
    Slot<BoundedPassing> slot = locks.useIfPresent(key);
    if (slot != null) {
      try {
        if (isHeldByCurrentThread(slot.get())) {
          return slot;
        }
      } finally {
        slot.release();
      }
    }
    throw new IllegalMonitorStateException(
        Threads.describe(Thread.currentThread()) + " does not hold the " + this);
  }

  /** Describes the state of a key's lock. */
  static String describe(PerKey<BoundedPassing> locks, Object key) {
    return "key " + key + " of " + locks.query(key, Object::toString, locks.label() + "[idle]");
  }

  @Override
  public final String toString() {
    return mode() + " lock of " + describe(locks, key);
  }

  /** The lock that readers share. */
  static final class Read extends KeyLock {
    Read(PerKey<BoundedPassing> locks, Object key) {
      super(locks, key);
    }

    @Override
    Outcome acquire(BoundedPassing lock, Deadline deadline) {
      return lock.lockRead(deadline);
    }

    @Override
    boolean tryAcquire(BoundedPassing lock) {
      return lock.tryLockRead();
    }

    @Override
    void release(BoundedPassing lock) {
      lock.unlockRead();
    }

    @Override
    boolean isHeldByCurrentThread(BoundedPassing lock) {
      return lock.readHoldCount() > 0;
    }

    @Override
    String mode() {
      return "read";
    }

    @Override
    public TimedCondition newCondition() {
      throw new UnsupportedOperationException(
          "the read locks of " + locks.label() + " have no conditions");
    }
  }

  /** The lock that a writer holds alone. */
  static final class Write extends KeyLock {
    Write(PerKey<BoundedPassing> locks, Object key) {
      super(locks, key);
    }

    @Override
    Outcome acquire(BoundedPassing lock, Deadline deadline) {
      return lock.lock(deadline);
    }

    @Override
    boolean tryAcquire(BoundedPassing lock) {
      return lock.tryLock();
    }

    @Override
    void release(BoundedPassing lock) {
      lock.unlockWrite();
    }

    @Override
    boolean isHeldByCurrentThread(BoundedPassing lock) {
      return lock.isHeldByCurrentThread();
    }

    @Override
    String mode() {
      return "write";
    }

    @Override
    public TimedCondition newCondition() {
      return new KeyCondition(this);
    }
  }
}
