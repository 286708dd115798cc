package dev.interlock.lock;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.MustBeClosed;
import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A lock for every key, taken one at a time or several at once.
 *
 * <pre>{@code
 * KeyedLock<String> accounts = new KeyedLock<>();
 * try (Hold both = accounts.holdAll(List.of("alice", "bob"))) {
 *   System.out.println("a transfer, which cannot deadlock with one from bob to alice");
 * }
 * try (Hold one = accounts.tryHold("carol", Duration.ofSeconds(1))) {
 *   System.out.println(one == null ? "carol's account is busy" : "a deposit");
 * }
 * }</pre>
 *
 * <p>Keys are compared as in a {@link java.util.HashMap}, and must not be null. A key must not
 * change while it, or one equal to it, is held or wanted by any thread: the lock goes on comparing
 * with the first such object that it was given, even after that caller has closed its hold. While
 * more than twelve keys in use have one hash code, they are found by {@code compareTo} if their
 * class is {@link Comparable} to itself. Then, as in a {@code HashMap}, equal keys must compare as
 * zero; unequal ones may.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="exclusion">Exact exclusion
 *   <dd>At most one thread holds keys that are equal. Keys that are not equal never exclude each
 *       other, even if their hash codes collide.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does before it frees a key happens-before what the next holder of an equal
 *       key does.
 *   <dt id="all-or-nothing">All or nothing
 *   <dd>A request takes all its keys in one step, and holds none of them while it waits. So threads
 *       that have one hold at a time cannot deadlock, in whatever order they name their keys.
 *   <dt id="bounded-passing">Bounded passing
 *   <dd>A request passes an earlier, waiting one when it takes a key that the other wants. Once a
 *       waiter has been passed {@link #getMaxPasses()} times, later requests for any of its keys
 *       wait behind it, and their try forms fail. Only nested requests are exempt. Where all
 *       requests are for one key each, nobody is passed at all.
 *   <dt id="nesting">Nesting
 *   <dd>A thread that holds keys may ask for others. Such a nested request waits only for keys that
 *       are held, never for its turn, because the waiter ahead may be waiting for this very thread.
 *       So nested holds deadlock only where plain locks would: take them in a fixed order.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No request stays waiting when its keys are free and it may pass those ahead of it.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A request that times out or is interrupted takes nothing, and lets in those it was
 *       blocking.
 *   <dt id="ownership">Ownership
 *   <dd>Asking for a key that the thread holds, or closing another thread's hold, throws {@link
 *       IllegalMonitorStateException} and changes nothing. A try form returns null at once instead.
 *   <dt id="memory">No memory for idle keys
 *   <dd>The lock keeps nothing for a key that nobody holds or wants, and its tables shrink after a
 *       burst.
 *   <dt id="isolation">Isolation from keys
 *   <dd>A key's {@code hashCode}, {@code equals} and {@code compareTo} run only in a thread that
 *       names a key, never when a hold is closed. If they are slow, no other thread waits for them;
 *       if they throw, the call changes nothing.
 * </dl>
 *
 * <h2>Limits</h2>
 *
 * <ul>
 *   <li>The lock knows only of its own keys. A thread that holds some other lock waits its turn
 *       like any other, so in a lock order, put that lock before all the keys or after them all.
 *   <li>A steady stream of nested requests can hold up a request for several keys, and those behind
 *       it.
 *   <li>The order is strict, so the lock can stall when every carrier of virtual threads is <a
 *       href="../package-summary.html#pinned">pinned</a>, by a class initializer too.
 *   <li>Thread dumps and the JVM's deadlock detection show a waiter as waiting for the holder of
 *       its key. Of several keys, they show one that was held when the thread parked.
 * </ul>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/lock/KeyArbiter.html">KeyArbiter.java</a>.
 *
 * @param <K> the type of the keys
 */
public final class KeyedLock<K> {
  private static final int DEFAULT_MAX_PASSES = 4;
  private static final Hold NOTHING = () -> {};

  private final KeyRequests requests;

  /** Creates a lock where a waiting request may be passed four times. */
  public KeyedLock() {
    this(DEFAULT_MAX_PASSES);
  }

  /**
   * Creates a lock.
   *
   * @param maxPasses how often later requests may pass a waiting one; zero is strict order
   * @throws IllegalArgumentException if that is negative
   */
  public KeyedLock(int maxPasses) {
    this(maxPasses, Waiting.ADAPTIVE);
  }

  /**
   * Creates a lock where a waiting request may be passed four times.
   *
   * @param waiting how threads wait
   */
  public KeyedLock(Waiting waiting) {
    this(DEFAULT_MAX_PASSES, waiting);
  }

  /**
   * Creates a lock.
   *
   * @param maxPasses how often later requests may pass a waiting one; zero is strict order
   * @param waiting how threads wait
   * @throws IllegalArgumentException if {@code maxPasses} is negative
   */
  public KeyedLock(int maxPasses, Waiting waiting) {
    if (maxPasses < 0) {
      throw new IllegalArgumentException("maxPasses must not be negative, but is " + maxPasses);
    }
    requests = new KeyRequests(maxPasses, waiting);
  }

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public KeyedLock<K> named(String name) {
    requests.arbiter.setName(name);
    return this;
  }

  /**
   * Waits for a key and takes it.
   *
   * @param key the key
   * @return a hold that frees the key when it is closed
   * @throws InterruptedException if the thread is interrupted before it has the key
   * @throws IllegalMonitorStateException if the thread already holds the key
   */
  @MustBeClosed
  public Hold hold(K key) throws InterruptedException {
    return requireNonNull(acquireInterruptibly(new Object[] {key}, Deadline.INTERRUPTIBLE));
  }

  /**
   * Waits for a key and takes it, whatever interrupts come. The interrupt status is kept.
   *
   * @param key the key
   * @return a hold that frees the key when it is closed
   * @throws IllegalMonitorStateException if the thread already holds the key
   */
  @MustBeClosed
  public Hold holdUninterruptibly(K key) {
    return requireNonNull(acquire(new Object[] {key}, Deadline.UNINTERRUPTIBLE));
  }

  /**
   * Takes a key, if that needs no waiting.
   *
   * @param key the key
   * @return a hold that frees the key when it is closed, or null if nothing was taken
   */
  @MustBeClosed
  public @Nullable Hold tryHold(K key) {
    return acquire(new Object[] {key}, null);
  }

  /**
   * Takes a key, unless that takes too long.
   *
   * @param key the key
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return a hold that frees the key when it is closed, or null if nothing was taken
   * @throws InterruptedException if the thread is interrupted before it has the key
   */
  @MustBeClosed
  public @Nullable Hold tryHold(K key, long timeout, TimeUnit unit) throws InterruptedException {
    return acquireInterruptibly(new Object[] {key}, deadline(timeout, unit));
  }

  /**
   * Takes a key, unless that takes too long.
   *
   * @param key the key
   * @param timeout the longest time to wait
   * @return a hold that frees the key when it is closed, or null if nothing was taken
   * @throws InterruptedException if the thread is interrupted before it has the key
   */
  @MustBeClosed
  public @Nullable Hold tryHold(K key, Duration timeout) throws InterruptedException {
    return tryHold(key, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Waits until all the keys can be taken together, and takes them.
   *
   * @param keys the keys, in any order; there may be duplicates, or none
   * @return a hold that frees all the keys when it is closed
   * @throws InterruptedException if the thread is interrupted before it has all the keys
   * @throws IllegalMonitorStateException if the thread already holds one of the keys
   */
  @MustBeClosed
  public Hold holdAll(Collection<? extends K> keys) throws InterruptedException {
    return requireNonNull(acquireInterruptibly(keys.toArray(), Deadline.INTERRUPTIBLE));
  }

  /**
   * Waits until all the keys can be taken together, and takes them, whatever interrupts come. The
   * interrupt status is kept.
   *
   * @param keys the keys, in any order; there may be duplicates, or none
   * @return a hold that frees all the keys when it is closed
   * @throws IllegalMonitorStateException if the thread already holds one of the keys
   */
  @MustBeClosed
  public Hold holdAllUninterruptibly(Collection<? extends K> keys) {
    return requireNonNull(acquire(keys.toArray(), Deadline.UNINTERRUPTIBLE));
  }

  /**
   * Takes all the keys together, if that needs no waiting.
   *
   * @param keys the keys, in any order; there may be duplicates, or none
   * @return a hold that frees all the keys when it is closed, or null if nothing was taken
   */
  @MustBeClosed
  public @Nullable Hold tryHoldAll(Collection<? extends K> keys) {
    return acquire(keys.toArray(), null);
  }

  /**
   * Takes all the keys together, unless that takes too long.
   *
   * @param keys the keys, in any order; there may be duplicates, or none
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return a hold that frees all the keys when it is closed, or null if nothing was taken
   * @throws InterruptedException if the thread is interrupted before it has all the keys
   */
  @MustBeClosed
  public @Nullable Hold tryHoldAll(Collection<? extends K> keys, long timeout, TimeUnit unit)
      throws InterruptedException {
    return acquireInterruptibly(keys.toArray(), deadline(timeout, unit));
  }

  /**
   * Takes all the keys together, unless that takes too long.
   *
   * @param keys the keys, in any order; there may be duplicates, or none
   * @param timeout the longest time to wait
   * @return a hold that frees all the keys when it is closed, or null if nothing was taken
   * @throws InterruptedException if the thread is interrupted before it has all the keys
   */
  @MustBeClosed
  public @Nullable Hold tryHoldAll(Collection<? extends K> keys, Duration timeout)
      throws InterruptedException {
    return tryHoldAll(keys, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * {@return whether any thread holds a key}
   *
   * @param key the key
   */
  public boolean isLocked(K key) {
    return requests.inspect(key, found -> found.owner() != null, false);
  }

  /**
   * {@return whether the current thread holds a key}
   *
   * @param key the key
   */
  public boolean isHeldByCurrentThread(K key) {
    return requests.inspect(key, found -> found.owner() == Thread.currentThread(), false);
  }

  /**
   * {@return how many requests wait for a key, alone or among others}
   *
   * @param key the key
   */
  public int getQueueLength(K key) {
    return requests.inspect(key, KeyArbiter.KeyState::queueLength, 0);
  }

  /** {@return how often later requests may pass a waiting one} */
  public int getMaxPasses() {
    return requests.arbiter.maxPasses;
  }

  /** {@return the lock's name, and how many keys are held or wanted} */
  @Override
  public String toString() {
    return requests.toString();
  }

  private @Nullable Hold acquire(Object[] keys, @Nullable Deadline deadline) {
    return keys.length == 0 ? NOTHING : requests.acquire(keys, deadline);
  }

  private @Nullable Hold acquireInterruptibly(Object[] keys, @Nullable Deadline deadline)
      throws InterruptedException {
    Outcome.throwIfInterrupted();
    Hold hold = acquire(keys, deadline);
    if (hold == null) {
      Outcome.throwIfInterrupted();
    }
    return hold;
  }

  private static @Nullable Deadline deadline(long timeout, TimeUnit unit) {
    long nanos = requireNonNull(unit, "unit").toNanos(timeout);
    return nanos > 0 ? Deadline.after(nanos) : null;
  }
}
