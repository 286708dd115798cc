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
import java.util.concurrent.locks.ReadWriteLock;

/** One of the two locks of a read-write lock. The algorithm is in {@link Gate}. */
abstract class Side implements HoldableLock, Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** Never written to a stream. It is not transient, because field-by-field copiers skip those. */
  final Gate gate;

  private Side(Gate gate) {
    this.gate = gate;
  }

  /** {@return the serial form, which is written in place of this object} */
  @Serial
  final Object writeReplace() {
    return new SerialForm(gate.face, this instanceof Write);
  }

  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    readObjectNoData();
  }

  @Serial
  private void readObjectNoData() throws InvalidObjectException {
    throw new InvalidObjectException("a read or write lock is read through its serial form");
  }

  /**
   * Streams name this class and its components, so they must stay as they are.
   *
   * @param lock the lock that the side belongs to
   * @param write whether it is the write side
   */
  private record SerialForm(ReadWriteLock lock, boolean write) implements Serializable {
    SerialForm {
      if (!(lock instanceof AbstractReadWriteLock)) {
        throw new IllegalArgumentException("a read or write lock cannot belong to " + lock);
      }
    }

    @Serial
    private Object readResolve() {
      return write ? lock.writeLock() : lock.readLock();
    }
  }

  /** The methods of every read lock. */
  abstract static class Read extends Side {
    @Serial private static final long serialVersionUID = 1;

    Read(Gate gate) {
      super(gate);
    }

    @Override
    public void lock() {
      gate.lockRead(Deadline.UNINTERRUPTIBLE);
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      Outcome.throwIfInterrupted();
      gate.lockRead(Deadline.INTERRUPTIBLE).orThrow();
    }

    @Override
    public boolean tryLock() {
      return gate.tryLockRead();
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      long nanos = requireNonNull(unit, "unit").toNanos(time);
      Outcome.throwIfInterrupted();
      return gate.tryLockRead() || (nanos > 0 && gate.lockRead(Deadline.after(nanos)).orThrow());
    }

    @Override
    public void unlock() {
      gate.unlockRead();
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
          "the read lock of " + gate.label() + " has no conditions");
    }

    /** {@return the state of the whole lock} */
    @Override
    public String toString() {
      return "Read lock of " + gate;
    }
  }

  /** The methods of every write lock. */
  abstract static class Write extends Side {
    @Serial private static final long serialVersionUID = 1;

    Write(Gate gate) {
      super(gate);
    }

    @Override
    public void lock() {
      gate.lock();
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      gate.lockInterruptibly();
    }

    @Override
    public boolean tryLock() {
      return gate.tryLock();
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      return gate.tryLock(time, unit);
    }

    @Override
    public void unlock() {
      gate.unlockWrite();
    }

    @Override
    public TimedCondition newCondition() {
      return new ConditionQueue(gate, this);
    }

    /** {@return whether the current thread holds the write lock} */
    public boolean isHeldByCurrentThread() {
      return gate.isHeldByCurrentThread();
    }

    /** {@return how many write holds the current thread has} */
    public int getHoldCount() {
      return gate.holdCount();
    }

    /** {@return the state of the whole lock} */
    @Override
    public String toString() {
      return "Write lock of " + gate;
    }
  }
}
