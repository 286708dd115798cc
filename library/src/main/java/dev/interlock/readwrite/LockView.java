package dev.interlock.readwrite;

import static java.util.Objects.requireNonNull;

import dev.interlock.HoldableLock;
import dev.interlock.internal.ConditionQueue;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.concurrent.TimeUnit;

/** One of the locks of a read-write lock. */
abstract class LockView implements HoldableLock, Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** Never written to a stream. It is not transient, because field-by-field copiers skip those. */
  final ReadWriteAlgorithm algorithm;

  LockView(ReadWriteAlgorithm algorithm) {
    this.algorithm = algorithm;
  }

  /** {@return the serial form, which is written in place of this object} */
  @Serial
  Object writeReplace() {
    return new Side.SerialForm(requireNonNull(algorithm.publicLock), this instanceof Write);
  }

  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    readObjectNoData();
  }

  @Serial
  private void readObjectNoData() throws InvalidObjectException {
    throw new InvalidObjectException("a read or write lock is read through its serial form");
  }

  /** The methods of every read lock. */
  abstract static class Read extends LockView {
    @Serial private static final long serialVersionUID = 1;

    Read(ReadWriteAlgorithm algorithm) {
      super(algorithm);
    }

    @Override
    public void lock() {
      algorithm.lockRead(Deadline.UNINTERRUPTIBLE);
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      Outcome.throwIfInterrupted();
      algorithm.lockRead(Deadline.INTERRUPTIBLE).orThrow();
    }

    @Override
    public boolean tryLock() {
      return algorithm.tryLockRead();
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      long nanos = requireNonNull(unit, "unit").toNanos(time);
      Outcome.throwIfInterrupted();
      return algorithm.tryLockRead()
          || (nanos > 0 && algorithm.lockRead(Deadline.after(nanos)).orThrow());
    }

    @Override
    public void unlock() {
      algorithm.unlockRead();
    }

    /**
     * A read lock has no conditions.
     *
     * @return never
     * @throws UnsupportedOperationException always
     */
    @Override
    public TimedCondition newCondition() {
      throw new UnsupportedOperationException(
          "the read lock of " + algorithm.label() + " has no conditions");
    }

    /** {@return the state of the whole lock} */
    @Override
    public String toString() {
      return "Read lock of " + algorithm;
    }
  }

  /** The methods of every write lock. */
  abstract static class Write extends LockView {
    @Serial private static final long serialVersionUID = 1;

    Write(ReadWriteAlgorithm algorithm) {
      super(algorithm);
    }

    @Override
    public void lock() {
      algorithm.lock();
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      algorithm.lockInterruptibly();
    }

    @Override
    public boolean tryLock() {
      return algorithm.tryLock();
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      return algorithm.tryLock(time, unit);
    }

    @Override
    public void unlock() {
      algorithm.unlockWrite();
    }

    @Override
    public TimedCondition newCondition() {
      return new ConditionQueue(algorithm, this);
    }

    /** {@return whether the current thread holds the write lock} */
    public boolean isHeldByCurrentThread() {
      return algorithm.isHeldByCurrentThread();
    }

    /** {@return how many write holds the current thread has} */
    public int getHoldCount() {
      return algorithm.holdCount();
    }

    /** {@return the state of the whole lock} */
    @Override
    public String toString() {
      return "Write lock of " + algorithm;
    }
  }
}
