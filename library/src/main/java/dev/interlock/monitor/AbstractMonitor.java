package dev.interlock.monitor;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.MustBeClosed;
import dev.interlock.Hold;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Threads;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The ways in and out that both kinds of monitor share. */
abstract class AbstractMonitor {
  /** Returns the algorithm. */
  abstract Mutex mutex();

  /**
   * Enters as {@link #enterInterruptibly()} does.
   *
   * @return a hold that leaves when it is closed
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  @MustBeClosed
  public Hold hold() throws InterruptedException {
    Hold hold = newHold();
    enterInterruptibly();
    return hold;
  }

  /**
   * Enters as {@link #enter()} does, through any interrupt. The interrupt status is kept.
   *
   * @return a hold that leaves when it is closed
   */
  @MustBeClosed
  public Hold holdUninterruptibly() {
    Hold hold = newHold();
    enter();
    return hold;
  }

  /**
   * Enters if that takes no waiting, as {@link #tryEnter()} does.
   *
   * @return a hold that leaves when it is closed, or null if the thread has not entered
   */
  @MustBeClosed
  public @Nullable Hold tryHold() {
    Hold hold = newHold();
    return tryEnter() ? hold : null;
  }

  /**
   * Enters, unless that takes too long.
   *
   * @param time the longest time to wait
   * @param unit the unit of that time
   * @return a hold that leaves when it is closed, or null if the thread has not entered
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  @MustBeClosed
  public @Nullable Hold tryHold(long time, TimeUnit unit) throws InterruptedException {
    Hold hold = newHold();
    return enterInterruptibly(time, unit) ? hold : null;
  }

  /**
   * Enters, unless that takes too long.
   *
   * @param timeout the longest time to wait
   * @return a hold that leaves when it is closed, or null if the thread has not entered
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  @MustBeClosed
  public @Nullable Hold tryHold(Duration timeout) throws InterruptedException {
    return tryHold(NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /** Enters, waiting through any interrupt. */
  public void enter() {
    mutex().lock();
  }

  /**
   * Enters, unless that takes too long. It waits through any interrupt.
   *
   * @param time the longest time to wait
   * @param unit the unit of that time
   * @return whether the thread has entered
   */
  public boolean enter(long time, TimeUnit unit) {
    long nanos = unit.toNanos(time);
    return tryEnter()
        || (nanos > 0 && mutex().lock(Deadline.uninterruptiblyAfter(nanos)) == Outcome.GRANTED);
  }

  /**
   * Enters, unless that takes too long. It waits through any interrupt.
   *
   * @param timeout the longest time to wait
   * @return whether the thread has entered
   */
  public boolean enter(Duration timeout) {
    return enter(NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Enters.
   *
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  public void enterInterruptibly() throws InterruptedException {
    mutex().lockInterruptibly();
  }

  /**
   * Enters, unless that takes too long.
   *
   * @param time the longest time to wait
   * @param unit the unit of that time
   * @return whether the thread has entered
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  public boolean enterInterruptibly(long time, TimeUnit unit) throws InterruptedException {
    return mutex().tryLock(time, unit);
  }

  /**
   * Enters, unless that takes too long.
   *
   * @param timeout the longest time to wait
   * @return whether the thread has entered
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  public boolean enterInterruptibly(Duration timeout) throws InterruptedException {
    return enterInterruptibly(NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Enters if that takes no waiting.
   *
   * @return whether the thread has entered
   */
  public boolean tryEnter() {
    return mutex().tryLock();
  }

  /**
   * Undoes one entry. After the last, the monitor passes to another thread.
   *
   * @throws IllegalMonitorStateException if the thread does not occupy the monitor
   */
  public void leave() {
    unlock();
  }

  void unlock() {
    mutex().unlock();
  }

  /** {@return whether threads enter strictly first in, first out} */
  public boolean isFair() {
    return mutex().isFair();
  }

  /** {@return whether any thread occupies the monitor} */
  public boolean isOccupied() {
    return mutex().isLocked();
  }

  /** {@return whether the current thread occupies the monitor} */
  public boolean isOccupiedByCurrentThread() {
    return mutex().isHeldByCurrentThread();
  }

  /** {@return how many more times the current thread has entered than left} */
  public int getOccupiedDepth() {
    return mutex().holdCount();
  }

  /** {@return how many threads wait for nothing but the monitor itself} */
  public int getQueueLength() {
    return mutex().queueLength();
  }

  /** {@return whether any thread waits for nothing but the monitor itself} */
  public boolean hasQueuedThreads() {
    return getQueueLength() > 0;
  }

  /**
   * {@return whether a given thread waits for nothing but the monitor itself}
   *
   * @param thread the thread to look for
   */
  public boolean hasQueuedThread(Thread thread) {
    return mutex().queuedThreads().contains(requireNonNull(thread, "thread"));
  }

  /** {@return the monitor's name, its occupant and the numbers of waiters} */
  @Override
  public String toString() {
    return mutex().toString();
  }

  /** Returns what undoes the thread's next entry. Call it first, so a full heap leaks no entry. */
  final Hold newHold() {
    return new Hold() {
      private final Thread holder = Thread.currentThread();
      private boolean closed;

      @Override
      public void close() {
        if (!closed) {
          requireHolder(holder);
          leaveAtClose(); // Comes first, so that a refused close leaves the hold open.
          closed = true;
        }
      }
    };
  }

  /** Undoes the entry of a hold that its own thread closes. */
  void leaveAtClose() {
    leave();
  }

  /** Refuses the close of another thread's hold, which would make an occupant leave instead. */
  private void requireHolder(Thread holder) {
    if (holder != Thread.currentThread()) {
      throw new IllegalMonitorStateException(
          Threads.describe(Thread.currentThread())
              + " cannot close the hold of "
              + Threads.describe(holder)
              + " on "
              + mutex().label());
    }
  }
}
