package dev.interlock.lock;

import static java.util.Objects.requireNonNull;

import dev.interlock.HoldableLock;
import dev.interlock.internal.ConditionQueue;
import dev.interlock.internal.Mutex;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/** The methods that the two sleep locks share. The algorithm is in {@link Mutex}. */
abstract class AbstractSleepLock implements HoldableLock {
  final Mutex mutex;

  AbstractSleepLock(Mutex mutex) {
    this.mutex = mutex;
  }

  @Override
  public void lock() {
    mutex.lock();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    mutex.lockInterruptibly();
  }

  @Override
  public boolean tryLock() {
    return mutex.tryLock();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return mutex.tryLock(time, unit);
  }

  @Override
  public void unlock() {
    mutex.unlock();
  }

  @Override
  public TimedCondition newCondition() {
    return new ConditionQueue(mutex, this);
  }

  /** {@return whether the lock is strictly first in, first out} */
  public boolean isFair() {
    return mutex.isFair();
  }

  /** {@return whether any thread holds the lock} */
  public boolean isLocked() {
    return mutex.isLocked();
  }

  /** {@return whether the current thread holds the lock} */
  public boolean isHeldByCurrentThread() {
    return mutex.isHeldByCurrentThread();
  }

  /** {@return the thread that holds the lock, or null if it is free or just changing hands} */
  public @Nullable Thread getOwner() {
    return mutex.owner();
  }

  /** {@return whether any thread waits for the lock} */
  public boolean hasQueuedThreads() {
    return mutex.queueLength() > 0;
  }

  /**
   * {@return whether a given thread waits for the lock}
   *
   * @param thread the thread to look for
   */
  public boolean hasQueuedThread(Thread thread) {
    return mutex.queuedThreads().contains(requireNonNull(thread, "thread"));
  }

  /** {@return how many threads wait for the lock} */
  public int getQueueLength() {
    return mutex.queueLength();
  }

  /** {@return a snapshot of the threads that wait for the lock, oldest first} */
  public Collection<Thread> getQueuedThreads() {
    return mutex.queuedThreads();
  }

  /**
   * {@return whether any thread waits for a signal of a condition}
   *
   * @param condition a condition of this lock
   * @throws IllegalArgumentException if the condition belongs to another lock
   * @throws IllegalMonitorStateException if the current thread does not hold this lock
   */
  public boolean hasWaiters(Condition condition) {
    return getWaitQueueLength(condition) > 0;
  }

  /**
   * {@return how many threads wait for a signal of a condition}
   *
   * @param condition a condition of this lock
   * @throws IllegalArgumentException if the condition belongs to another lock
   * @throws IllegalMonitorStateException if the current thread does not hold this lock
   */
  public int getWaitQueueLength(Condition condition) {
    return ConditionQueue.of(mutex, condition).length();
  }

  /**
   * {@return a snapshot of the threads that wait for a signal of a condition, oldest first}
   *
   * @param condition a condition of this lock
   * @throws IllegalArgumentException if the condition belongs to another lock
   * @throws IllegalMonitorStateException if the current thread does not hold this lock
   */
  public Collection<Thread> getWaitingThreads(Condition condition) {
    return ConditionQueue.of(mutex, condition).threads();
  }

  /** {@return the lock's name, its owner and the number of waiters} */
  @Override
  public String toString() {
    return mutex.toString();
  }
}
