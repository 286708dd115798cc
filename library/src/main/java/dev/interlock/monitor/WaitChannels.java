package dev.interlock.monitor;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;

/**
 * Sleep and wakeup on any key, as in the xv6 kernel: a condition for every value, of any lock,
 * without creating one.
 *
 * <pre>{@code
 * class Replies {
 *   private final Lock lock = new SleepLock();
 *   private final WaitChannels<Long> arrivals = new WaitChannels<>();
 *   private final Map<Long, String> replies = new HashMap<>();
 *
 *   String await(long request) throws InterruptedException {
 *     lock.lock();
 *     try {
 *       while (!replies.containsKey(request)) {
 *         arrivals.sleep(request, lock);
 *       }
 *       return replies.remove(request);
 *     } finally {
 *       lock.unlock();
 *     }
 *   }
 *
 *   void deliver(long request, String reply) {
 *     lock.lock();
 *     try {
 *       replies.put(request, reply);
 *     } finally {
 *       lock.unlock();
 *     }
 *     arrivals.wakeup(request);
 *   }
 * }
 * }</pre>
 *
 * <p>Keys are compared as in a {@link java.util.HashMap}, and must not be null. A key must not
 * change until all who sleep on it, or on an equal one, have been woken or have given up. While
 * more than twelve keys with sleepers have one hash code, they are found by {@code compareTo} if
 * their class is {@link Comparable} to itself, and equal keys must then compare as zero.
 *
 * <p>A wakeup that finds no sleeper is not remembered, and another thread may take the lock ahead
 * of one that was woken. So change the state under the lock, and sleep in a loop.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="wake-up">No lost wake-up
 *   <dd>Releasing the lock and falling asleep are one step. A thread that takes the lock after a
 *       sleeper has released it, and calls {@link #wakeup} then or later, wakes that sleeper. It
 *       need not hold the lock by then, and never waits for it.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does before a wakeup happens-before the return of each sleep that it ends.
 *   <dt id="fifo">First in, first out
 *   <dd>{@link #wakeupOne} wakes the key's oldest sleeper. No sleep ends spuriously.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A sleeper that times out or is interrupted consumes no wakeup, and has the lock back when
 *       its call ends.
 *   <dt id="ownership">Ownership
 *   <dd>Sleeping with a lock that the thread does not hold throws {@link
 *       IllegalMonitorStateException}, provided that the lock can tell. A call that gives up before
 *       it sleeps does not unlock, so it may not notice.
 *   <dt id="reentrancy">Reentrancy
 *   <dd>A lock with a public {@code int getHoldCount()} is released in full, and all its holds come
 *       back. {@code ReentrantLock}, {@code ReentrantSleepLock} and the write locks of {@code
 *       ReentrantReadWriteLock} and of this library's three {@code ReadWriteLock}s have one. Any
 *       other lock, such as a read lock, is unlocked once, so hold it only once. Do not sleep on a
 *       write lock while holding its read lock too: taking it again would be an upgrade.
 *   <dt id="no-residue">Nothing stays behind
 *   <dd>A key with no sleepers uses no memory and is not kept reachable.
 * </dl>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/monitor/SleepAndWakeup.html">SleepAndWakeup.java</a>. The
 * <a href="{@docRoot}/textbook/sleep-and-wakeup.html">textbook</a> has its plain form.
 *
 * @param <K> the type of the keys
 */
public final class WaitChannels<K> {
  private final SleepAndWakeup table;

  /** Creates channels with no sleepers. */
  public WaitChannels() {
    this(Waiting.ADAPTIVE);
  }

  /**
   * Creates channels with no sleepers.
   *
   * @param waiting how threads wait for a wakeup
   */
  public WaitChannels(Waiting waiting) {
    table = new SleepAndWakeup(waiting);
  }

  /**
   * Gives the channels a name, which shows in {@link #toString}.
   *
   * @param name the name
   * @return these channels
   */
  @CanIgnoreReturnValue
  public WaitChannels<K> named(String name) {
    table.setName(name);
    return this;
  }

  /**
   * Releases a lock, sleeps until a wakeup of the key, and takes the lock again.
   *
   * @param key what to sleep on
   * @param lock a lock that the thread holds
   * @throws InterruptedException if the thread is interrupted before it is woken
   * @throws IllegalMonitorStateException if the thread does not hold the lock
   */
  public void sleep(K key, Lock lock) throws InterruptedException {
    table.sleep(key, lock, Deadline.INTERRUPTIBLE).orThrow();
  }

  /**
   * Releases a lock, sleeps until a wakeup of the key or for a time, and takes the lock again.
   *
   * @param key what to sleep on
   * @param lock a lock that the thread holds
   * @param time the longest time to sleep
   * @param unit the unit of that time
   * @return whether the thread was woken
   * @throws InterruptedException if the thread is interrupted before it is woken
   * @throws IllegalMonitorStateException if the thread does not hold the lock
   */
  public boolean sleep(K key, Lock lock, long time, TimeUnit unit) throws InterruptedException {
    return table.sleep(key, lock, Deadline.after(unit.toNanos(time))).orThrow();
  }

  /**
   * Releases a lock, sleeps until a wakeup of the key or for a time, and takes the lock again.
   *
   * @param key what to sleep on
   * @param lock a lock that the thread holds
   * @param timeout the longest time to sleep
   * @return whether the thread was woken
   * @throws InterruptedException if the thread is interrupted before it is woken
   * @throws IllegalMonitorStateException if the thread does not hold the lock
   */
  public boolean sleep(K key, Lock lock, Duration timeout) throws InterruptedException {
    return sleep(key, lock, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Releases a lock, sleeps through any interrupt until a wakeup of the key, and takes the lock
   * again.
   *
   * @param key what to sleep on
   * @param lock a lock that the thread holds
   * @throws IllegalMonitorStateException if the thread does not hold the lock
   */
  public void sleepUninterruptibly(K key, Lock lock) {
    table.sleep(key, lock, Deadline.UNINTERRUPTIBLE);
  }

  /**
   * Wakes every thread that sleeps on a key. It never waits.
   *
   * @param key what they sleep on
   * @return how many threads it woke
   */
  @CanIgnoreReturnValue
  public int wakeup(K key) {
    return table.wake(key, /* alone= */ false);
  }

  /**
   * Wakes the thread that has slept longest on a key. It never waits.
   *
   * @param key what it sleeps on
   * @return whether there was such a thread
   */
  @CanIgnoreReturnValue
  public boolean wakeupOne(K key) {
    return table.wake(key, /* alone= */ true) == 1;
  }

  /**
   * {@return whether any thread sleeps on a key}
   *
   * @param key the key
   */
  public boolean hasWaiters(K key) {
    return getWaitQueueLength(key) > 0;
  }

  /**
   * {@return an estimate of how many threads sleep on a key}
   *
   * @param key the key
   */
  public int getWaitQueueLength(K key) {
    return table.sleepersOn(key);
  }

  /** {@return the name, and the numbers of sleepers and of their keys} */
  @Override
  public String toString() {
    return table.toString();
  }
}
