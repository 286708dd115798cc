package dev.interlock.semaphore;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.MustBeClosed;
import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.PerKey;
import dev.interlock.internal.PerKey.Slot;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A limit for every key, such as "at most four calls to each host". Each key behaves as a {@link
 * FifoSemaphore}, which exists only while a permit is held or wanted.
 *
 * <pre>{@code
 * KeyedSemaphore<String> calls = new KeyedSemaphore<>(4);
 * try (Hold permit = calls.hold("example.org")) {
 *   System.out.println("at most four calls to this host are here, and they came in turn");
 * }
 * }</pre>
 *
 * <p>Holds belong to nobody: any thread may close one. A thread that holds a key and asks for it
 * again needs a second permit, and waits for it like any other.
 *
 * <p>Keys must not be null, and are compared as those of a {@code KeyedLock} are: by {@code
 * hashCode} and {@code equals}, and by {@code compareTo} if many comparable ones collide. A key
 * must not change while it, or one equal to it, is held or wanted. If one does change, it may stop
 * sharing a limit with its equals, but closing its holds still frees it.
 *
 * <p>A permit is handed to one particular waiter, so virtual threads can stall <a
 * href="../package-summary.html#pinned">when every carrier is pinned</a>.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="exclusion">A limit for each key
 *   <dd>Equal keys have at most {@link #getPermitsPerKey()} open holds between them. Keys that are
 *       not equal never share permits, even if their hash codes collide.
 *   <dt id="fifo">First in, first out
 *   <dd>No call takes a key's permit while an earlier one is queued for that key, not even {@link
 *       #tryHold(Object)}. Threads and futures queue together.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does before it closes a hold happens-before what is done under any hold of an
 *       equal key that is granted later, even if the key was idle in between.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No request stays waiting while its key has a free permit.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A thread that times out or is interrupted takes no permit. Nor does a future that is
 *       cancelled, times out or is completed from outside before it yields its hold.
 *   <dt id="memory">No memory for idle keys
 *   <dd>The semaphore keeps nothing for a key that nobody holds or wants, however its requests
 *       ended.
 *   <dt id="isolation">Isolation from keys
 *   <dd>A key's {@code hashCode}, {@code equals} and {@code compareTo} run only in a call that
 *       names a key, never when a hold is closed or a future is cancelled. If they are slow, no
 *       other thread waits for them; if they throw, so does the call, and it changes nothing.
 * </dl>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/semaphore/HandOffSemaphore.html">HandOffSemaphore.java</a>.
 * The <a href="{@docRoot}/textbook/fifo-semaphore.html">textbook</a> has its plain form. <a
 * href="{@docRoot}/source/dev/interlock/internal/PerKey.html">PerKey.java</a> keeps one such
 * semaphore for each key in use.
 *
 * @param <K> the type of the keys
 */
public final class KeyedSemaphore<K> {
  private static final String KIND = "KeyedSemaphore";

  private final int permitsPerKey;

  /** Each request is one use of its key, until it gives up or its hold is closed. */
  private final PerKey<HandOffSemaphore> semaphores;

  /**
   * Creates a semaphore with no key in use.
   *
   * @param permitsPerKey how many holds each key may have at once
   * @throws IllegalArgumentException if that is less than one
   */
  public KeyedSemaphore(int permitsPerKey) {
    this(permitsPerKey, Waiting.ADAPTIVE);
  }

  /**
   * Creates a semaphore with no key in use.
   *
   * @param permitsPerKey how many holds each key may have at once
   * @param waiting how threads wait
   * @throws IllegalArgumentException if {@code permitsPerKey} is less than one
   */
  public KeyedSemaphore(int permitsPerKey, Waiting waiting) {
    if (permitsPerKey < 1) {
      throw new IllegalArgumentException(
          "permitsPerKey must be at least 1, but is " + permitsPerKey);
    }
    requireNonNull(waiting, "waiting");
    this.permitsPerKey = permitsPerKey;
    this.semaphores =
        new PerKey<>(
            KIND,
            (key, hash) ->
                new HandOffSemaphore(
                    KIND, permitsPerKey, permitsPerKey, /* bounded= */ true, waiting));
  }

  /**
   * Gives the semaphore a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this semaphore
   */
  @CanIgnoreReturnValue
  public KeyedSemaphore<K> named(String name) {
    semaphores.setName(name);
    return this;
  }

  /**
   * Waits for one of a key's permits and takes it.
   *
   * @param key the key
   * @return a hold that releases the permit when it is closed
   * @throws InterruptedException if the thread is interrupted before it has the permit
   */
  @MustBeClosed
  public Hold hold(K key) throws InterruptedException {
    return requireNonNull(acquireInterruptibly(key, Deadline.INTERRUPTIBLE));
  }

  /**
   * Waits for one of a key's permits and takes it, whatever interrupts come. The interrupt status
   * is kept.
   *
   * @param key the key
   * @return a hold that releases the permit when it is closed
   */
  @MustBeClosed
  public Hold holdUninterruptibly(K key) {
    return requireNonNull(acquire(key, Deadline.UNINTERRUPTIBLE));
  }

  /**
   * Takes one of a key's permits, if that needs no waiting.
   *
   * @param key the key
   * @return a hold that releases the permit when it is closed, or null if none was taken
   */
  @MustBeClosed
  public @Nullable Hold tryHold(K key) {
    return acquire(key, null);
  }

  /**
   * Takes one of a key's permits, unless that takes too long.
   *
   * @param key the key
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return a hold that releases the permit when it is closed, or null if none was taken
   * @throws InterruptedException if the thread is interrupted before it has the permit
   */
  @MustBeClosed
  public @Nullable Hold tryHold(K key, long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = requireNonNull(unit, "unit").toNanos(timeout);
    return acquireInterruptibly(key, nanos > 0 ? Deadline.after(nanos) : null);
  }

  /**
   * Takes one of a key's permits, unless that takes too long.
   *
   * @param key the key
   * @param timeout the longest time to wait
   * @return a hold that releases the permit when it is closed, or null if none was taken
   * @throws InterruptedException if the thread is interrupted before it has the permit
   */
  @MustBeClosed
  public @Nullable Hold tryHold(K key, Duration timeout) throws InterruptedException {
    return tryHold(key, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Asks for one of a key's permits without waiting. {@link FifoSemaphore#holdAsync()} says which
   * thread runs the callbacks and how to give up. Where it speaks of one semaphore, read one key.
   *
   * @param key the key
   * @return a future of a hold, which releases the permit when any thread closes it
   */
  public CompletableFuture<Hold> holdAsync(K key) {
    return request(key, null);
  }

  /**
   * Asks for one of a key's permits without waiting, and has an executor complete the future, as
   * {@link FifoSemaphore#holdAsync(int, Executor)} does. If the executor throws, the future fails
   * with that exception and the permit is released.
   *
   * @param key the key
   * @param executor where to complete the future
   * @return a future of a hold, which releases the permit when any thread closes it
   */
  public CompletableFuture<Hold> holdAsync(K key, Executor executor) {
    return request(key, requireNonNull(executor, "executor"));
  }

  /**
   * {@return how many of a key's permits are free}
   *
   * @param key the key
   */
  public int availablePermits(K key) {
    return semaphores.query(key, HandOffSemaphore::available, permitsPerKey);
  }

  /**
   * {@return how many threads and futures wait for a key}
   *
   * @param key the key
   */
  public int getQueueLength(K key) {
    return semaphores.query(key, HandOffSemaphore::queueLength, 0);
  }

  /** {@return how many holds each key may have at once} */
  public int getPermitsPerKey() {
    return permitsPerKey;
  }

  /** {@return the semaphore's name, and how many keys are held or wanted} */
  @Override
  public String toString() {
    return semaphores.toString();
  }

  /**
   * Takes a permit, waiting until the deadline, or not at all if there is none.
   *
   * @return the hold, or null if the call gave up; an interrupt is left in the thread's status
   */
  private @Nullable Hold acquire(K key, @Nullable Deadline deadline) {
    Slot<HandOffSemaphore> slot = semaphores.use(key);
    boolean granted = false;
    try {
      KeyHold hold = new KeyHold(slot);
      HandOffSemaphore semaphore = hold.semaphore;
      granted =
          deadline == null
              ? semaphore.tryAcquire(1)
              : semaphore.acquireQuickly(1)
                  || semaphore.acquireSlowly(1, deadline) == Outcome.GRANTED;
      return granted ? hold : null;
    } finally {
      if (!granted) {
        slot.release();
      }
    }
  }

  private @Nullable Hold acquireInterruptibly(K key, @Nullable Deadline deadline)
      throws InterruptedException {
    Outcome.throwIfInterrupted();
    Hold hold = acquire(key, deadline);
    if (hold == null) {
      Outcome.throwIfInterrupted();
    }
    return hold;
  }

  private CompletableFuture<Hold> request(K key, @Nullable Executor executor) {
    Slot<HandOffSemaphore> slot = semaphores.use(key);
    CompletableFuture<Hold> future = null;
    try {
      future = HoldFuture.request(new KeyHold(slot), executor);
      return future;
    } finally {
      if (future == null) {
        slot.release();
      }
    }
  }

  /** A hold on one permit, which ends its request's use of the key. */
  private static final class KeyHold extends PermitHold {
    /** Null once ended, so that a hold or a future that is kept does not keep the key. */
    private @Nullable Slot<HandOffSemaphore> slot;

    KeyHold(Slot<HandOffSemaphore> slot) {
      super(slot.get(), 1);
      this.slot = slot;
    }

    @Override
    void ended() {
      requireNonNull(slot).release();
      slot = null;
    }
  }
}
