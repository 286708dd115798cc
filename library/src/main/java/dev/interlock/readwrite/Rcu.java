package dev.interlock.readwrite;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.MustBeClosed;
import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Threads;
import dev.interlock.readwrite.EpochReclamation.Epoch;
import dev.interlock.readwrite.EpochReclamation.Version;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Read-copy-update of a value that needs closing, such as a searcher, a mapped file or a pool.
 * Writers replace the value at once, and each old version is reclaimed when its last reader leaves.
 *
 * <pre>{@code
 * Rcu<ExecutorService> pool =
 *     new Rcu<>(Executors.newFixedThreadPool(2), ExecutorService::shutdown);
 * try (Rcu.Section<ExecutorService> section = pool.enter()) {
 *   section.get().execute(() -> System.out.println("never rejected"));
 * }
 * pool.publish(Executors.newFixedThreadPool(8)); // The old pool is shut down when unused.
 * pool.close();
 * }</pre>
 *
 * <p>A section belongs to one thread. To keep a version beyond a call, or to hand it to another
 * thread, {@linkplain #pin pin} it.
 *
 * <p>The reclaim action runs on whichever thread lets go of the version last, be it a reader, a
 * writer, one that synchronizes or one that closes a pin. It runs under no lock of this class,
 * unless an update function closes the last pin or section: other writers then wait for it too. If
 * it is slow, have it hand the work to an executor. If it throws, the version counts as reclaimed
 * and the exception goes to that thread's uncaught-exception handler, not to a caller that had
 * nothing to do with it.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="snapshot">One version for each section
 *   <dd>A section sees the version that was current when it began, and a section that a thread
 *       enters while it has another open sees the same one.
 *   <dt id="no-blocking">Readers and writers do not wait for each other
 *   <dd>Entering never waits for a writer. Publishing, updating and closing never wait for a
 *       reader, so they may be called inside a section.
 *   <dt id="reclamation">Reclaimed once, and not too soon
 *   <dd>Each version that was replaced or closed goes to the reclaim action exactly once, as soon
 *       as its last reader has left and its last pin is closed. There is no background thread.
 *   <dt id="grace-period">Grace period
 *   <dd>{@link #synchronize()} waits for the sections that began before it, and until the versions
 *       replaced before it have been reclaimed, unless they are pinned. It waits for no later
 *       reader. Where it would wait for its own thread it throws {@link
 *       IllegalMonitorStateException}.
 *   <dt id="pin">A pin keeps one version, and holds up nothing else
 *   <dd>Any thread may close a pin, and of several closes only one counts. A pin is no read
 *       section: its thread's sections see later versions, and its thread may synchronize. No grace
 *       period waits for a pin, nor for the reclaiming that a pin has put off.
 *   <dt id="exclusion">Writers exclude each other
 *   <dd>An update's function runs once, on the latest version, and no update is lost. A writer that
 *       waits gets its turn within about a millisecond plus a quarter of a millisecond for each
 *       waiter ahead, besides the time that they take to wake and for which they hold it.
 *   <dt id="visibility">Visibility
 *   <dd>What a writer does before it publishes happens-before the sections that see that version.
 *       What a section does happens-before the reclaim action on its version, and the return of any
 *       {@code synchronize} that waits for it. A pin sees what a section would, and what a thread
 *       does before it closes one happens-before the reclaim action on its version.
 *   <dt id="cancellation">Clean failure
 *   <dd>A call that gives up, and an update whose function throws, change nothing.
 *   <dt id="ownership">Ownership
 *   <dd>A section belongs to the thread that entered it, also from one task of a pool to the next.
 *   <dt id="footprint">Footprint
 *   <dd>Nothing is kept of past threads, sections, pins or versions.
 * </dl>
 *
 * <h2>Differences from {@link java.util.concurrent.atomic.AtomicReference}</h2>
 *
 * <p>It knows when an old value is out of use. A value that the garbage collector can clean up by
 * itself does not need that.
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/readwrite/EpochReclamation.html">EpochReclamation.java</a>.
 *
 * @param <T> the type of the value
 */
public final class Rcu<T> implements AutoCloseable {
  private final EpochReclamation<T> epochs;
  private final Mutex writing;

  /**
   * Creates it with its first version.
   *
   * @param first the first version
   * @param reclaim what to do with each version once nobody can read it
   */
  public Rcu(T first, Consumer<? super T> reclaim) {
    this(first, reclaim, Waiting.ADAPTIVE);
  }

  /**
   * Creates it with its first version.
   *
   * @param first the first version
   * @param reclaim what to do with each version once nobody can read it
   * @param waiting how threads wait for a grace period, or for another writer
   */
  public Rcu(T first, Consumer<? super T> reclaim, Waiting waiting) {
    this.epochs =
        new EpochReclamation<>(
            requireNonNull(first, "first"), requireNonNull(reclaim, "reclaim"), waiting);
    this.writing = new Mutex("Rcu", /* reentrant= */ false, /* fair= */ false, waiting);
    epochs.labelAs(writing);
  }

  /**
   * Gives it a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this object
   */
  @CanIgnoreReturnValue
  public Rcu<T> named(String name) {
    writing.setName(name);
    return this;
  }

  /**
   * Enters a read section.
   *
   * @return the section, whose version is not reclaimed before it is closed
   * @throws IllegalStateException if this is closed, and the thread has no section open
   */
  @MustBeClosed
  public Section<T> enter() {
    Section<T> section = new Section<>(this); // First: running out of memory must not leak a count.
    section.epoch = epochs.enter();
    return section;
  }

  /**
   * Applies a function to the value inside a read section.
   *
   * @param <R> the type of the result
   * @param function the function, which must not keep the value
   * @return its result
   * @throws IllegalStateException if this is closed, and the thread has no section open
   */
  public <R extends @Nullable Object> R read(Function<? super T, ? extends R> function) {
    requireNonNull(function, "function");
    Epoch<T> epoch = epochs.enter();
    try {
      return function.apply(valueOf(epoch));
    } finally {
      epochs.leave(epoch, /* section= */ null);
    }
  }

  /**
   * Keeps the current version from being reclaimed until the pin is closed, by any thread. That is
   * the latest version, even inside a section that sees an earlier one. Pinning never waits for an
   * update function or a reader, but all threads count their pins in one place, so a section is
   * faster for a short read.
   *
   * @return the pin
   * @throws IllegalStateException if this is closed
   */
  @MustBeClosed
  public Pin<T> pin() {
    Pin<T> pin = new Pin<>(epochs); // First: running out of memory must not leak a count.
    epochs.pin(pin);
    return pin;
  }

  /**
   * Makes a value the current version, and retires the one before. It waits, uninterruptibly, only
   * for another writer. Publishing the current version again changes nothing; an earlier one must
   * not be published again.
   *
   * @param value the new version
   * @throws IllegalStateException if this is closed; the value is then still the caller's to close
   */
  public void publish(T value) {
    requireNonNull(value, "value");
    update(old -> value);
  }

  /**
   * Publishes what a function makes of the current version. Other writers wait meanwhile, and
   * readers do not. It waits for its own turn uninterruptibly.
   *
   * @param function returns a changed copy, or its argument to publish nothing; it may read, but
   *     not write to or synchronize with, this object
   * @throws IllegalStateException if this is closed
   */
  public void update(UnaryOperator<T> function) {
    requireNonNull(function, "function");
    writing.lock();
    updateAndUnlock(function);
  }

  /**
   * Updates as {@link #update} does, unless the thread is interrupted.
   *
   * @param function the update function
   * @throws InterruptedException if the thread is interrupted before the function runs
   * @throws IllegalStateException if this is closed
   */
  public void updateInterruptibly(UnaryOperator<T> function) throws InterruptedException {
    requireNonNull(function, "function");
    writing.lockInterruptibly();
    updateAndUnlock(function);
  }

  /**
   * Updates as {@link #update} does, unless another write is in progress.
   *
   * @param function the update function
   * @return whether the function ran
   * @throws IllegalStateException if this is closed
   */
  public boolean tryUpdate(UnaryOperator<T> function) {
    requireNonNull(function, "function");
    boolean locked = writing.tryLock();
    if (locked) {
      updateAndUnlock(function);
    }
    return locked;
  }

  /**
   * Updates as {@link #update} does, unless other writers take too long.
   *
   * @param function the update function
   * @param time the longest time to wait
   * @param unit its unit
   * @return whether the function ran
   * @throws InterruptedException if the thread is interrupted before the function runs
   * @throws IllegalStateException if this is closed
   */
  public boolean tryUpdate(UnaryOperator<T> function, long time, TimeUnit unit)
      throws InterruptedException {
    requireNonNull(function, "function");
    boolean locked = writing.tryLock(time, unit);
    if (locked) {
      updateAndUnlock(function);
    }
    return locked;
  }

  /**
   * Updates as {@link #update} does, unless other writers take too long.
   *
   * @param function the update function
   * @param timeout the longest time to wait
   * @return whether the function ran
   * @throws InterruptedException if the thread is interrupted before the function runs
   * @throws IllegalStateException if this is closed
   */
  public boolean tryUpdate(UnaryOperator<T> function, Duration timeout)
      throws InterruptedException {
    return tryUpdate(function, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  @SuppressWarnings("ReferenceEquality") // An equal copy is still another thing to close.
  private void updateAndUnlock(UnaryOperator<T> function) {
    Epoch<T> retired;
    try {
      T old = valueOf(epochs.current());
      T copy = requireNonNull(function.apply(old), "the update function returned null");
      if (copy == old) {
        return;
      }
      retired = epochs.publish(copy);
    } finally {
      writing.unlock();
    }
    epochs.endIfUnread(retired);
  }

  /**
   * Waits until the sections that began earlier have ended, and the versions that were replaced
   * earlier have been reclaimed. It does not wait for a {@linkplain #pin pin}: a version that has
   * one is reclaimed when that is closed.
   *
   * @throws InterruptedException if the thread is interrupted first
   * @throws IllegalMonitorStateException if the thread is inside a section, an update function or
   *     the reclaim action
   */
  public void synchronize() throws InterruptedException {
    Outcome.throwIfInterrupted();
    awaitGracePeriod(Deadline.INTERRUPTIBLE).orThrow();
  }

  /**
   * Waits as {@link #synchronize()} does, but through interrupts, and keeps the interrupt status.
   *
   * @throws IllegalMonitorStateException if the thread is inside a section, an update function or
   *     the reclaim action
   */
  public void synchronizeUninterruptibly() {
    awaitGracePeriod(Deadline.UNINTERRUPTIBLE);
  }

  /** {@return whether {@link #synchronize()} would have returned without waiting} */
  public boolean trySynchronize() {
    return awaitGracePeriod(Deadline.uninterruptiblyAfter(0)) == Outcome.GRANTED;
  }

  /**
   * Waits as {@link #synchronize()} does, unless that takes too long.
   *
   * @param time the longest time to wait
   * @param unit its unit
   * @return whether the grace period has passed; false at once where {@code synchronize} throws
   * @throws InterruptedException if the thread is interrupted first
   */
  public boolean trySynchronize(long time, TimeUnit unit) throws InterruptedException {
    long nanos = requireNonNull(unit, "unit").toNanos(time);
    Outcome.throwIfInterrupted();
    return awaitGracePeriod(Deadline.after(nanos)).orThrow();
  }

  /**
   * Waits as {@link #synchronize()} does, unless that takes too long.
   *
   * @param timeout the longest time to wait
   * @return whether the grace period has passed; false at once where {@code synchronize} throws
   * @throws InterruptedException if the thread is interrupted first
   */
  public boolean trySynchronize(Duration timeout) throws InterruptedException {
    return trySynchronize(NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  @CanIgnoreReturnValue
  private Outcome awaitGracePeriod(Deadline deadline) {
    String place = placeThatCannotWait();
    if (place == null) {
      return epochs.synchronize(deadline);
    }
    if (deadline.isTimed()) {
      return Outcome.TIMED_OUT; // A try form returns false.
    }
    throw new IllegalMonitorStateException(
        Threads.describe(Thread.currentThread())
            + " cannot synchronize inside "
            + place
            + " of "
            + writing.label());
  }

  private @Nullable String placeThatCannotWait() {
    if (epochs.isReading()) {
      return "a read section";
    }
    if (writing.isHeldByCurrentThread()) {
      return "an update function"; // A reader may be waiting to publish.
    }
    return epochs.isReclaiming() ? "the reclaim action" : null;
  }

  /**
   * Retires the last version, and refuses new readers and writers. The version is reclaimed now, or
   * when its last reader leaves; {@link #synchronize()} waits for that. If it is pinned, it lasts
   * until its last pin is closed. A second call does nothing.
   */
  @Override
  public void close() {
    Epoch<T> retired;
    writing.lock();
    try {
      if (isClosed()) {
        return;
      }
      retired = epochs.publish(null);
    } finally {
      writing.unlock();
    }
    epochs.endIfUnread(retired);
  }

  /** {@return whether {@link #close} has been called} */
  public boolean isClosed() {
    return epochs.current().value() == null;
  }

  private T valueOf(Epoch<T> epoch) {
    T value = epoch.value();
    if (value == null) {
      throw epochs.closedException();
    }
    return value;
  }

  /**
   * {@return the name, the number of readers and of any pins, and the number of old versions that
   * they keep}
   */
  @Override
  public String toString() {
    return writing.label() + "[" + (isClosed() ? "closed, " : "") + epochs.describe() + "]";
  }

  /**
   * A read section: one thread's hold on one version.
   *
   * @param <T> the type of the value
   */
  public static final class Section<T> implements Hold {
    private final Rcu<T> rcu;
    private final Thread thread = Thread.currentThread();

    /** Null once the section is closed. */
    @Nullable Epoch<T> epoch;

    private Section(Rcu<T> rcu) {
      this.rcu = rcu;
    }

    /**
     * {@return the version, which must not be used once the section is closed}
     *
     * @throws IllegalStateException if the section is closed
     */
    public T get() {
      Epoch<T> held = epoch;
      if (held == null) {
        throw new IllegalStateException("this section of " + rcu.writing.label() + " is closed");
      }
      return rcu.valueOf(held);
    }

    /**
     * Leaves the section, and reclaims its version if that is old and this was its last reader.
     * Further calls do nothing.
     *
     * @throws IllegalMonitorStateException if another thread entered the section
     */
    @Override
    public void close() {
      Epoch<T> held = epoch;
      if (held == null) {
        return;
      }
      if (thread != Thread.currentThread()) {
        throw new IllegalMonitorStateException(
            Threads.describe(Thread.currentThread())
                + " cannot close a section of "
                + rcu.writing.label()
                + " that belongs to "
                + Threads.describe(thread));
      }
      rcu.epochs.leave(held, this);
    }
  }

  /**
   * A hold on one version that belongs to no thread.
   *
   * @param <T> the type of the value
   */
  public static final class Pin<T> implements Hold {
    private final EpochReclamation<T> epochs;

    /** Null once the pin is closed. It changes only under the queue lock. */
    @Nullable Version<T> version;

    private Pin(EpochReclamation<T> epochs) {
      this.epochs = epochs;
    }

    /**
     * {@return the version, which must not be used once any thread has begun to close the pin}
     *
     * @throws IllegalStateException if the pin is closed
     */
    public T get() {
      Version<T> pinned = version;
      if (pinned == null) {
        throw new IllegalStateException("this pin of " + epochs.label() + " is closed");
      }
      return pinned.value;
    }

    /**
     * Lets go of the version, and reclaims it if it is old and has no reader and no other pin. Any
     * thread may call this. Further calls do nothing.
     *
     * <p>If the reclaim action of the same {@code Rcu} calls this, the version is reclaimed when
     * that action returns. So each version may pin the one before, in a chain of any length.
     */
    @Override
    public void close() {
      epochs.unpin(this);
    }
  }
}
