package dev.interlock.lock;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.HoldableLock;
import dev.interlock.Waiting;
import dev.interlock.internal.ConditionQueue;
import java.util.concurrent.TimeUnit;

/**
 * A starvation-free lock that runs Morris's algorithm, which needs no first-in, first-out queue.
 *
 * <pre>
 * check in ──▶ first room ──▶ turnstile 1 ──▶ second room ──▶ turnstile 2 ──▶ critical section
 * </pre>
 *
 * <p>One turnstile is open at a time. Threads pass the first until the first room is empty. Then it
 * shuts, and the second room drains through the critical section, one thread at a time and in no
 * promised order. Only then does the first turnstile open again, so a fast thread cannot lap a slow
 * one.
 *
 * <p>Morris built the rooms from three semaphores and two counts, as <a
 * href="{@docRoot}/textbook/morris-mutex.html">the textbook form</a> does. This class uses no
 * semaphore: it moves its waiters from room to room under one spin lock, so a waiter need not wake
 * to change rooms, and can give up in either.
 *
 * <p>Every contended unlock hands the lock to a waiter, so {@link SleepLock} is faster. This lock
 * can also stall when <a href="../package-summary.html#pinned">every carrier is pinned</a>.
 *
 * <pre>{@code
 * class Account {
 *   private final MorrisMutex mutex = new MorrisMutex();
 *   private long balance = 100;
 *
 *   // However busy another thread is, it gets in at most twice while this one waits.
 *   boolean withdraw(long amount) throws InterruptedException {
 *     try (Hold held = mutex.hold()) {
 *       if (amount > balance) {
 *         return false;
 *       }
 *       balance -= amount;
 *       return true;
 *     }
 *   }
 * }
 * }</pre>
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="exclusion">Mutual exclusion
 *   <dd>At most one thread holds the lock.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does before it unlocks happens-before what the next owner does after it
 *       locks.
 *   <dt id="bounded-overtaking">Bounded overtaking
 *   <dd>Once a thread has checked in, no other thread enters more than twice before it. {@link
 *       #tryLock()} fails while anyone waits.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No thread stays waiting for a lock that is free.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A waiter that times out or is interrupted acquires nothing and holds nobody up.
 *   <dt id="ownership">Ownership
 *   <dd>An unlock by any thread but the owner, or a second lock by the owner, throws {@link
 *       IllegalMonitorStateException} and changes nothing. The owner's {@code tryLock} returns
 *       false.
 *   <dt id="conditions">Conditions
 *   <dd>They keep the promises of {@link dev.interlock.HoldableLock.TimedCondition}.
 * </dl>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/lock/MorrisAlgorithm.html">MorrisAlgorithm.java</a>. The <a
 * href="{@docRoot}/textbook/morris-mutex.html">textbook</a> has its plain form.
 */
public final class MorrisMutex implements HoldableLock {
  private final MorrisAlgorithm rooms;

  /** Creates a free mutex. */
  public MorrisMutex() {
    this(Waiting.ADAPTIVE);
  }

  /**
   * Creates a free mutex.
   *
   * @param waiting how threads wait
   */
  public MorrisMutex(Waiting waiting) {
    rooms = new MorrisAlgorithm(waiting);
  }

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public MorrisMutex named(String name) {
    rooms.setName(name);
    return this;
  }

  @Override
  public void lock() {
    rooms.lock();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    rooms.lockInterruptibly();
  }

  @Override
  public boolean tryLock() {
    return rooms.tryLock();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return rooms.tryLock(time, unit);
  }

  @Override
  public void unlock() {
    rooms.unlock();
  }

  @Override
  public TimedCondition newCondition() {
    return new ConditionQueue(rooms, this);
  }

  /** {@return whether any thread holds the lock} */
  public boolean isLocked() {
    return rooms.isLocked();
  }

  /** {@return whether the current thread holds the lock} */
  public boolean isHeldByCurrentThread() {
    return rooms.isHeldByCurrentThread();
  }

  /** {@return how many threads wait in the two rooms} */
  public int getQueueLength() {
    return rooms.queueLength();
  }

  /** {@return the lock's name, its owner and the number of threads in each room} */
  @Override
  public String toString() {
    return rooms.toString();
  }
}
