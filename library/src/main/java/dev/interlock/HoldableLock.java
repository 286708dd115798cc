package dev.interlock;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.MustBeClosed;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Lock} that also works with try-with-resources and with {@link Duration}.
 *
 * <p>Each way to lock has a form that returns a {@link Hold}. A try that fails returns null, which
 * try-with-resources skips:
 *
 * <pre>{@code
 * HoldableLock lock = new SleepLock();
 * try (Hold held = lock.tryHold(Duration.ofSeconds(1))) {
 *   System.out.println(held == null ? "the lock is busy" : "this thread has the lock");
 * }
 * }</pre>
 *
 * <p>If this is one of the library's locks that have owners, a hold belongs to the thread that took
 * it. For a lock of your own, closing a hold calls {@link #unlock()} in whichever thread closes it.
 * No form calls {@link #hold()}, so a lock that returns holds of its own should override them all.
 */
public interface HoldableLock extends Lock {
  /**
   * Acquires the lock as {@link #lockInterruptibly()} does.
   *
   * @return a hold that unlocks when it is closed
   * @throws InterruptedException if the thread is interrupted before it has the lock
   */
  @MustBeClosed
  default Hold hold() throws InterruptedException {
    Hold hold = new LockHold(this); // Allocated first: running out of memory must not leak a lock.
    lockInterruptibly();
    return hold;
  }

  /**
   * Acquires the lock as {@link #lock()} does, whatever interrupts come.
   *
   * @return a hold that unlocks when it is closed
   */
  @MustBeClosed
  @SuppressWarnings("LockNotBeforeTry") // The hold unlocks.
  default Hold holdUninterruptibly() {
    Hold hold = new LockHold(this);
    lock();
    return hold;
  }

  /**
   * Acquires the lock as {@link #tryLock()} does, if that needs no waiting.
   *
   * @return a hold that unlocks when it is closed, or null if the lock was not acquired
   */
  @MustBeClosed
  default @Nullable Hold tryHold() {
    Hold hold = new LockHold(this);
    return tryLock() ? hold : null;
  }

  /**
   * Acquires the lock as {@link #tryLock(long, TimeUnit)} does, unless that takes too long.
   *
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return a hold that unlocks when it is closed, or null if the lock was not acquired
   * @throws InterruptedException if the thread is interrupted before it has the lock
   */
  @MustBeClosed
  default @Nullable Hold tryHold(long timeout, TimeUnit unit) throws InterruptedException {
    Hold hold = new LockHold(this);
    return tryLock(timeout, unit) ? hold : null;
  }

  /**
   * Acquires the lock, unless that takes too long.
   *
   * @param timeout the longest time to wait
   * @return a hold that unlocks when it is closed, or null if the lock was not acquired
   * @throws InterruptedException if the thread is interrupted before it has the lock
   */
  @MustBeClosed
  default @Nullable Hold tryHold(Duration timeout) throws InterruptedException {
    return tryHold(NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Acquires the lock, unless that takes too long.
   *
   * @param timeout the longest time to wait
   * @return whether the lock was acquired
   * @throws InterruptedException if the thread is interrupted before it has the lock
   */
  default boolean tryLock(Duration timeout) throws InterruptedException {
    return tryLock(NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Creates a condition of this lock.
   *
   * @return a condition with no waiters
   * @throws UnsupportedOperationException if this kind of lock has no conditions
   */
  @Override
  TimedCondition newCondition();

  /**
   * A {@link Condition} that also takes a {@link Duration}.
   *
   * <p>The conditions of this library signal their waiters in the order they began to wait, and
   * never wake one spuriously. A signal is never spent on a waiter that then reports a time-out or
   * an interrupt. However a wait ends, the thread has all its holds back. Another thread may take
   * the lock between the signal and the waiter's return, so wait in a loop.
   *
   * <p>Unlike the JDK's conditions, {@link #awaitNanos} returns at least 1 after a signal, however
   * late it gets the lock back. And a wait without the lock throws {@link
   * IllegalMonitorStateException} even if the thread is interrupted.
   */
  interface TimedCondition extends Condition {
    /**
     * Releases the lock, waits for a signal or for the time to pass, and takes the lock again.
     *
     * @param timeout the longest time to wait for a signal
     * @return whether the thread was signalled
     * @throws InterruptedException if the thread is interrupted before it is signalled
     * @throws IllegalMonitorStateException if the thread does not hold the lock
     */
    @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
    default boolean await(Duration timeout) throws InterruptedException {
      return await(NANOSECONDS.convert(timeout), NANOSECONDS);
    }
  }
}
