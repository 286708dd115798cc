package dev.interlock.readwrite;

import static java.util.Objects.requireNonNull;

import dev.interlock.Waiting;
import dev.interlock.internal.ConditionQueue;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collection;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReadWriteLock;
import org.jspecify.annotations.Nullable;

/** The methods that the read-write locks share. */
abstract class AbstractReadWriteLock implements ReadWriteLock, Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** Never written to a stream. It is not transient, because field-by-field copiers skip those. */
  final ReadWriteAlgorithm algorithm;

  AbstractReadWriteLock(Rule rule, Waiting waiting) {
    this.algorithm =
        switch (rule) {
          case WRITER_PRIORITY -> new WriterPriority(this, waiting);
          case READER_PRIORITY -> new ReaderPriority(this, waiting);
          case PHASE_FAIR -> new PhaseFair(this, "PhaseFairReadWriteLock", waiting);
          case SLEEP -> new BoundedPassing(this, "SleepReadWriteLock", waiting);
          case FAIR_SLEEP -> new PhaseFair(this, "SleepReadWriteLock", waiting);
        };
  }

  /** Returns the rule that the lock was made with. It is no field, to keep the lock small. */
  abstract Rule rule();

  /** {@return whether readers and writers take turns strictly} */
  public boolean isFair() {
    return algorithm instanceof PhaseFair;
  }

  /** {@return how many read holds all threads have: an estimate while readers come and go} */
  public int getReadLockCount() {
    return ReadWriteQueries.readLockCount(algorithm);
  }

  /** {@return how many read holds the current thread has} */
  public int getReadHoldCount() {
    return algorithm.readHoldCount();
  }

  /** {@return whether any thread holds the write lock} */
  public boolean isWriteLocked() {
    return algorithm.isWriteLocked();
  }

  /** {@return whether the current thread holds the write lock} */
  public boolean isWriteLockedByCurrentThread() {
    return algorithm.isHeldByCurrentThread();
  }

  /** {@return how many write holds the current thread has} */
  public int getWriteHoldCount() {
    return algorithm.holdCount();
  }

  /** {@return the thread that holds the write lock, or null if it is free or changing hands} */
  public @Nullable Thread getOwner() {
    return algorithm.owner();
  }

  /** {@return whether any thread waits to read or to write} */
  public boolean hasQueuedThreads() {
    return getQueueLength() > 0;
  }

  /**
   * {@return whether a given thread waits to read or to write}
   *
   * @param thread the thread to look for
   */
  public boolean hasQueuedThread(Thread thread) {
    requireNonNull(thread, "thread");
    return getQueuedThreads().contains(thread);
  }

  /** {@return how many threads wait to read or to write} */
  public int getQueueLength() {
    return ReadWriteQueries.queueLength(algorithm);
  }

  /** {@return a snapshot of the threads that wait to read or to write, oldest first} */
  public Collection<Thread> getQueuedThreads() {
    return ReadWriteQueries.queuedThreads(algorithm, /* readers= */ true, /* writers= */ true);
  }

  /** {@return a snapshot of the threads that wait to read, oldest first} */
  public Collection<Thread> getQueuedReaderThreads() {
    return ReadWriteQueries.queuedThreads(algorithm, /* readers= */ true, /* writers= */ false);
  }

  /** {@return a snapshot of the threads that wait to write, oldest first} */
  public Collection<Thread> getQueuedWriterThreads() {
    return ReadWriteQueries.queuedThreads(algorithm, /* readers= */ false, /* writers= */ true);
  }

  /**
   * {@return whether any thread waits for a signal of a condition}
   *
   * @param condition a condition of the write lock
   * @throws IllegalArgumentException if the condition belongs to another lock
   * @throws IllegalMonitorStateException if the current thread does not hold the write lock
   */
  public boolean hasWaiters(Condition condition) {
    return getWaitQueueLength(condition) > 0;
  }

  /**
   * {@return how many threads wait for a signal of a condition}
   *
   * @param condition a condition of the write lock
   * @throws IllegalArgumentException if the condition belongs to another lock
   * @throws IllegalMonitorStateException if the current thread does not hold the write lock
   */
  public int getWaitQueueLength(Condition condition) {
    return ConditionQueue.of(algorithm, condition).length();
  }

  /**
   * {@return a snapshot of the threads that wait for a signal of a condition, oldest first}
   *
   * @param condition a condition of the write lock
   * @throws IllegalArgumentException if the condition belongs to another lock
   * @throws IllegalMonitorStateException if the current thread does not hold the write lock
   */
  public Collection<Thread> getWaitingThreads(Condition condition) {
    return ConditionQueue.of(algorithm, condition).threads();
  }

  /** {@return the lock's name, its writer, and the numbers of read holds and of waiters} */
  @Override
  public String toString() {
    return algorithm.toString();
  }

  /** {@return the serial form, which is written in place of this object} */
  @Serial
  final Object writeReplace() {
    return new SerialForm(rule(), algorithm.waiting(), algorithm.name());
  }

  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    readObjectNoData();
  }

  @Serial
  private void readObjectNoData() throws InvalidObjectException {
    throw new InvalidObjectException("a read-write lock is read through its serial form");
  }

  /**
   * Streams name this class, its components and the rules, so they must stay as they are.
   *
   * @param rule which lock it is
   * @param waiting how its threads wait
   * @param name its name, if it has one
   */
  private record SerialForm(Rule rule, Waiting waiting, @Nullable String name)
      implements Serializable {
    SerialForm {
      requireNonNull(rule, "rule");
      requireNonNull(waiting, "waiting");
    }

    @Serial
    private Object readResolve() {
      AbstractReadWriteLock lock =
          switch (rule) {
            case WRITER_PRIORITY -> new WriterPriorityReadWriteLock(waiting);
            case READER_PRIORITY -> new ReaderPriorityReadWriteLock(waiting);
            case PHASE_FAIR -> new PhaseFairReadWriteLock(waiting);
            case SLEEP -> new SleepReadWriteLock(false, waiting);
            case FAIR_SLEEP -> new SleepReadWriteLock(true, waiting);
          };
      if (name != null) {
        lock.algorithm.setName(name);
      }
      return lock;
    }
  }
}
