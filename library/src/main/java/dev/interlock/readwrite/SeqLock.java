package dev.interlock.readwrite;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.HoldableLock;
import dev.interlock.Waiting;
import dev.interlock.internal.Backoff;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Handles;
import dev.interlock.internal.JvmErrors;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Threads;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A sequence lock: readers write nothing, and read again if a writer came between. It suits a few
 * plain fields that are read far more often than they are written.
 *
 * <pre>{@code
 * SeqLock lock = new SeqLock();
 * double[] point = new double[2];
 * lock.write(
 *     () -> {
 *       point[0] = 3;
 *       point[1] = 4;
 *     });
 * double distance = lock.readDouble(() -> Math.hypot(point[0], point[1]));
 * }</pre>
 *
 * <h2>What a read function may do</h2>
 *
 * <p>It may run several times, and every run but the last may see half a write: any mix of old and
 * new values, a null, or an object whose fields are not set yet. So it may read, compute, allocate,
 * throw, and read this lock again. It must not change anything or pass on what it saw, other than
 * by returning it; must not lock or block; and must end whatever it sees, which rules out following
 * links that a writer rearranges. It should return a copy, not an object that writers change.
 *
 * <h2>The fences</h2>
 *
 * <p>A writer makes a sequence number odd, issues a store-store fence, writes, and makes the number
 * even with a release store. {@link #beginRead} loads the number with acquire semantics, so the
 * reader sees all of every earlier write. {@link #validate} issues an acquire fence and loads it
 * again, so a reader that saw any part of a later write also sees the number changed. The data
 * itself needs neither {@code volatile} nor fences.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="exclusion">Writers exclude each other
 *   <dd>At most one thread holds the write lock.
 *   <dt id="consistency">No torn read is accepted
 *   <dd>A read that a write overlapped never validates. What a read function returned or threw in
 *       such a run is discarded, and what it throws in a valid run reaches the caller.
 *   <dt id="visibility">Visibility
 *   <dd>What a writer does before it unlocks happens-before what later writers and readers do.
 *   <dt id="optimism">Writers never wait for an optimistic reader
 *   <dd>They wait only for each other, and for a reader that has fallen back on the lock.
 *   <dt id="progress">Readers finish
 *   <dd>After eight failed tries a read function runs once more under the lock. That run
 *       invalidates no other reader. Whoever waits for the lock gets its turn within about a
 *       millisecond plus a quarter of a millisecond for each waiter ahead, besides the time that
 *       they take to wake and for which they hold it.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No thread stays waiting for a lock that is free.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A waiter that times out or is interrupted acquires nothing and invalidates no reader.
 *   <dt id="ownership">Ownership
 *   <dd>A foreign unlock, and a second lock by the writer, throw {@link
 *       IllegalMonitorStateException} and change nothing. The writer may call the read methods.
 * </dl>
 *
 * <h2>Differences from {@link java.util.concurrent.locks.StampedLock}</h2>
 *
 * <p>The retry loop is written for you, the write lock has an owner, and there is no shared read
 * lock: readers that fall back take turns.
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/readwrite/SeqLock.html">SeqLock.java</a>. The <a
 * href="{@docRoot}/textbook/seqlock.html">textbook</a> has its plain form.
 */
public final class SeqLock {
  // The state is a sequence number, and a mutex at which writers take turns.
  //
  //   sequence   mutex   meaning
  //   even       free    nobody writes
  //   odd        held    a writer is inside; it adds one as it enters, and one as it leaves
  //   even       held    a reader has fallen back on the mutex, or a writer is coming or going
  //
  // A read counts if the number was even before it and is the same after it.

  private static final VarHandle SEQUENCE =
      Handles.field(MethodHandles.lookup(), "sequence", long.class);

  private static final int OPTIMISTIC_TRIES = 8;
  private static final int MOST_SPINS = 32;

  static {
    JvmErrors.rehearse(new SeqLock().writeLock);
  }

  private final Mutex mutex;
  private final WriteLock writeLock = new WriteLock(this);

  /** Odd during a write. It starts above zero, so that a stamp that was never set is invalid. */
  private volatile long sequence = 2;

  /** Creates a free lock. */
  public SeqLock() {
    this(Waiting.ADAPTIVE);
  }

  /**
   * Creates a free lock.
   *
   * @param waiting how threads wait for the lock
   */
  public SeqLock(Waiting waiting) {
    this.mutex = new Mutex("SeqLock", /* reentrant= */ false, /* fair= */ false, waiting);
  }

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public SeqLock named(String name) {
    mutex.setName(name);
    return this;
  }

  /** {@return the lock that a writer holds, which is not reentrant and has no conditions} */
  public HoldableLock writeLock() {
    return writeLock;
  }

  /**
   * Runs an action under the write lock, for which it waits uninterruptibly. If the action throws,
   * readers see what it had written by then.
   *
   * @param action the writes
   */
  public void write(Runnable action) {
    requireNonNull(action, "action");
    writeLock.lock();
    try {
      action.run();
    } finally {
      writeLock.unlock();
    }
  }

  /**
   * Begins a read without waiting. Copy the data to local variables, and use them only if {@link
   * #validate} then returns true.
   *
   * @return a stamp, which is never valid if a write is in progress
   */
  public long beginRead() {
    return sequence & ~1L;
  }

  /**
   * {@return whether no write has been in progress since a read began}
   *
   * @param stamp what {@link #beginRead} returned
   */
  public boolean validate(long stamp) {
    VarHandle.acquireFence(); // Keeps the data's loads above; pairs with the fence in beginWrite().
    return sequence == stamp;
  }

  /**
   * Runs a read function until no write has overlapped it. If it has to fall back on the lock, it
   * waits uninterruptibly.
   *
   * @param <T> the type of the result
   * @param function the read function
   * @return the result of its last run
   */
  public <T extends @Nullable Object> T read(Supplier<T> function) {
    return cast(readValue(function, Deadline.UNINTERRUPTIBLE));
  }

  /**
   * Reads as {@link #read} does, unless the thread is interrupted.
   *
   * @param <T> the type of the result
   * @param function the read function
   * @return the result of its last run
   * @throws InterruptedException if the thread is interrupted at the start, or while it waits
   */
  public <T extends @Nullable Object> T readInterruptibly(Supplier<T> function)
      throws InterruptedException {
    Outcome.throwIfInterrupted();
    Object result = readValue(function, Deadline.INTERRUPTIBLE);
    if (result instanceof GaveUp gaveUp) {
      gaveUp.reason().orThrow();
    }
    return cast(result);
  }

  /**
   * Reads as {@link #read} does, unless it would have to wait for the lock.
   *
   * @param <T> the type of the result
   * @param function the read function, which must not return null
   * @return the result of its last run, or nothing if no run was valid
   */
  public <T> Optional<T> tryRead(Supplier<T> function) {
    Object result = readValue(function, null);
    return result instanceof GaveUp ? Optional.empty() : present(result);
  }

  /**
   * Reads as {@link #read} does, unless it would have to wait too long for the lock.
   *
   * @param <T> the type of the result
   * @param function the read function, which must not return null
   * @param time the longest time to wait
   * @param unit its unit
   * @return the result of its last run, or nothing if no run was valid
   * @throws InterruptedException if the thread is interrupted at the start, or while it waits
   */
  public <T> Optional<T> tryRead(Supplier<T> function, long time, TimeUnit unit)
      throws InterruptedException {
    long nanos = requireNonNull(unit, "unit").toNanos(time);
    Outcome.throwIfInterrupted();
    Object result = readValue(function, nanos > 0 ? Deadline.after(nanos) : null);
    if (result instanceof GaveUp gaveUp) {
      gaveUp.reason().orThrow();
      return Optional.empty();
    }
    return present(result);
  }

  /**
   * Reads as {@link #read} does, unless it would have to wait too long for the lock.
   *
   * @param <T> the type of the result
   * @param function the read function, which must not return null
   * @param timeout the longest time to wait
   * @return the result of its last run, or nothing if no run was valid
   * @throws InterruptedException if the thread is interrupted at the start, or while it waits
   */
  public <T> Optional<T> tryRead(Supplier<T> function, Duration timeout)
      throws InterruptedException {
    return tryRead(function, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Reads as {@link #read} does, without boxing.
   *
   * @param function the read function
   * @return the result of its last run
   */
  public long readLong(LongSupplier function) {
    return readBits(function, LongSupplier::getAsLong);
  }

  /**
   * Reads as {@link #read} does, without boxing.
   *
   * @param function the read function
   * @return the result of its last run
   */
  public int readInt(IntSupplier function) {
    return (int) readBits(function, IntSupplier::getAsInt);
  }

  /**
   * Reads as {@link #read} does, without boxing.
   *
   * @param function the read function
   * @return the result of its last run
   */
  public double readDouble(DoubleSupplier function) {
    return Double.longBitsToDouble(
        readBits(function, given -> Double.doubleToRawLongBits(given.getAsDouble())));
  }

  /** Returns the function's result, or {@link GaveUp}. Without a deadline it does not wait. */
  private @Nullable Object readValue(Supplier<?> function, @Nullable Deadline deadline) {
    requireNonNull(function, "function");
    for (int tries = 0; tries < OPTIMISTIC_TRIES; tries = pause(tries)) {
      long stamp = sequence;
      if (!isWriting(stamp)) {
        try {
          Object result = function.get();
          if (validate(stamp)) {
            return result;
          }
        } catch (Throwable thrown) {
          if (validate(stamp)) {
            throw thrown;
          }
        }
      }
    }
    return readLocked(function, deadline);
  }

  private @Nullable Object readLocked(Supplier<?> function, @Nullable Deadline deadline) {
    if (mutex.isHeldByCurrentThread()) {
      return function.get();
    }
    if (!mutex.tryLock()) {
      Outcome outcome = deadline == null ? Outcome.TIMED_OUT : mutex.lock(deadline);
      if (outcome != Outcome.GRANTED) {
        return new GaveUp(outcome);
      }
    }
    try {
      return function.get();
    } finally {
      mutex.unlock();
    }
  }

  /** The same for primitives. The adapter captures nothing, so it is never allocated. */
  private <F> long readBits(F function, ToLongFunction<F> adapter) {
    requireNonNull(function, "function");
    for (int tries = 0; tries < OPTIMISTIC_TRIES; tries = pause(tries)) {
      long stamp = sequence;
      if (!isWriting(stamp)) {
        try {
          long bits = adapter.applyAsLong(function);
          if (validate(stamp)) {
            return bits;
          }
        } catch (Throwable thrown) {
          if (validate(stamp)) {
            throw thrown;
          }
        }
      }
    }
    if (mutex.isHeldByCurrentThread()) {
      return adapter.applyAsLong(function);
    }
    mutex.lock();
    try {
      return adapter.applyAsLong(function);
    } finally {
      mutex.unlock();
    }
  }

  // It is what a Supplier<T> returned, so it is null only if T allows that.
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
  private static <T extends @Nullable Object> T cast(@Nullable Object result) {
    return (T) result;
  }

  private static <T> Optional<T> present(@Nullable Object result) {
    return Optional.of(cast(requireNonNull(result, "the read function returned null")));
  }

  /** Gives a writer a moment to finish, without yielding, and returns the next try's number. */
  private static int pause(int tries) {
    Backoff.spin(Math.min(1 << tries, MOST_SPINS));
    return tries + 1;
  }

  private static boolean isWriting(long sequence) {
    return (sequence & 1) != 0;
  }

  /** {@return the lock's name, its holder and the number of waiters} */
  @Override
  public String toString() {
    return mutex.toString();
  }

  /** Stands in for the result of a read that did not get the lock. */
  private record GaveUp(Outcome reason) {}

  /** The mutex, with the sequence number odd for as long as it is held. */
  private static final class WriteLock implements HoldableLock {
    private final SeqLock whole;

    WriteLock(SeqLock whole) {
      this.whole = whole;
    }

    @Override
    public void lock() {
      whole.mutex.lock();
      beginWrite();
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      whole.mutex.lockInterruptibly();
      beginWrite();
    }

    @Override
    public boolean tryLock() {
      return beginWriteIf(whole.mutex.tryLock());
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      return beginWriteIf(whole.mutex.tryLock(time, unit));
    }

    private boolean beginWriteIf(boolean locked) {
      if (locked) {
        beginWrite();
      }
      return locked;
    }

    private void beginWrite() {
      SEQUENCE.setOpaque(whole, whole.sequence + 1); // Ordered by the fence that follows.
      VarHandle.storeStoreFence(); // Keeps the data's stores below; pairs with validate()'s fence.
    }

    @Override
    public void unlock() {
      whole.mutex.requireHeld();
      if (!isWriting(whole.sequence)) {
        throw new IllegalMonitorStateException(
            Threads.describe(Thread.currentThread()) + " is only reading " + whole.mutex.label());
      }
      endWrite();
      whole.mutex.unlock();
    }

    private void endWrite() {
      // Publishes the data; pairs with the load of the sequence that begins a read.
      SEQUENCE.setRelease(whole, whole.sequence + 1);
    }

    @Override
    public TimedCondition newCondition() {
      throw new UnsupportedOperationException(whole.mutex.label() + " has no conditions");
    }

    @Override
    public String toString() {
      return "Write lock of " + whole.mutex;
    }
  }
}
