package dev.interlock.semaphore;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.MustBeClosed;
import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A counting semaphore that serves its waiters strictly in the order they queued.
 *
 * <pre>{@code
 * FifoSemaphore connections = FifoSemaphore.bounded(10);
 * try (Hold permit = connections.hold()) {
 *   System.out.println("at most ten threads are here, and they came in turn");
 * }
 * }</pre>
 *
 * <p>Permits belong to nobody: any thread may release one. Every method that takes a number of
 * permits throws {@link IllegalArgumentException} if it is negative.
 *
 * <p>Code that must not block asks with {@link #holdAsync()}, and shares the limit and the queue
 * with the threads.
 *
 * <p>A permit is handed to one particular waiter, so virtual threads can stall <a
 * href="../package-summary.html#pinned">when every carrier is pinned</a>.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="exclusion">Counting
 *   <dd>An acquire takes all its permits at once, and only when that many are available.
 *   <dt id="fifo">First in, first out
 *   <dd>No call takes a permit while an earlier one is queued, not even {@link #tryAcquire()}. A
 *       release hands its permits to the waiters before it returns.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does before a release happens-before the return of the acquire that it lets
 *       through.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>The oldest waiter does not stay waiting while enough permits are available.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A waiter that times out or is interrupted takes no permit, and lets in those it was
 *       blocking.
 *   <dt id="bound">Bound
 *   <dd>A {@linkplain #bounded(int) bounded} semaphore refuses a release that would take it over
 *       its bound, and keeps count of the permits that are out when it is resized.
 *   <dt id="shutdown">Shutdown
 *   <dd>After {@link #shutdown}, every present and later acquire throws {@link
 *       IllegalStateException}, in the uninterruptible and try forms too. Every waiting or later
 *       future fails with it.
 *   <dt id="futures">Futures and threads in one line
 *   <dd>A future of {@link #holdAsync()} queues in the same order as a thread. If it is cancelled,
 *       times out or is completed from outside, it leaves the queue in constant time and lets in
 *       those behind it. If that races a grant, the future either yields an open hold or keeps no
 *       permit.
 *   <dt id="callbacks">Callbacks in order, on a constant stack
 *   <dd>No callback runs under a lock of the library's. The futures that one thread grants are
 *       completed in that order, and the stack does not grow however many callbacks close their
 *       holds, of however many semaphores.
 * </dl>
 *
 * <h2>Differences from {@link java.util.concurrent.Semaphore}</h2>
 *
 * <ul>
 *   <li>It is always fair, and {@link #tryAcquire()} and {@link #drainPermits} keep the order too.
 *       While a request is queued, even {@code tryAcquire(0)} returns false.
 *   <li>A waiter that is interrupted just after a release has given it permits keeps them, and its
 *       interrupt status, where that class may throw.
 *   <li>It is not a subclass, because the final queue methods of that class would report an empty
 *       queue.
 *   <li>The class is final, and the methods that are protected there are public here.
 *   <li>{@link #toString} has its own format.
 * </ul>
 *
 * <p>As with that class, a deserialized semaphore has the permits that were available, and no
 * waiters.
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/semaphore/HandOffSemaphore.html">HandOffSemaphore.java</a>.
 * The <a href="{@docRoot}/textbook/fifo-semaphore.html">textbook</a> has its plain form.
 */
public final class FifoSemaphore implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  private static final String KIND = "FifoSemaphore";

  /** Never written to a stream. It is not transient, because field-by-field copiers skip those. */
  private final HandOffSemaphore state;

  /**
   * Creates a semaphore with no bound.
   *
   * @param permits the initial count; if it is negative, releases must come before any acquire
   */
  public FifoSemaphore(int permits) {
    this(permits, Waiting.ADAPTIVE);
  }

  /**
   * Creates a semaphore with no bound, which is fair whatever the second argument says. With this
   * constructor, replacing a {@link java.util.concurrent.Semaphore} changes only the type name.
   *
   * <p>Fairness has a price in a crowd. While threads are queued, each release hands its permits to
   * one that may be asleep, so each turn can cost a thread switch. The JDK's unfair semaphore lets
   * a running thread take them instead. Where many threads hold permits only briefly, it can be
   * tens of times faster, and can starve a waiter.
   *
   * @param permits the initial count; if it is negative, releases must come before any acquire
   * @param fair ignored
   */
  public FifoSemaphore(int permits, boolean fair) {
    this(permits);
  }

  /**
   * Creates a semaphore with no bound.
   *
   * @param permits the initial count; if it is negative, releases must come before any acquire
   * @param waiting how threads wait
   */
  public FifoSemaphore(int permits, Waiting waiting) {
    this(new HandOffSemaphore(KIND, permits, Integer.MAX_VALUE, /* bounded= */ false, waiting));
  }

  private FifoSemaphore(HandOffSemaphore state) {
    this.state = state;
  }

  /**
   * Creates a semaphore that refuses to take back more permits than it gave out, and that can be
   * {@linkplain #resize resized}.
   *
   * <p>A request for more than the bound would block everyone behind it for ever, so it throws
   * {@link IllegalArgumentException}, or returns false in a try form. A bound of zero is a pause
   * instead: all requests wait for a resize.
   *
   * @param permits the bound and the initial count
   * @return the semaphore
   */
  public static FifoSemaphore bounded(int permits) {
    return bounded(permits, Waiting.ADAPTIVE);
  }

  /**
   * Creates a semaphore as {@link #bounded(int)} does.
   *
   * @param permits the bound and the initial count
   * @param waiting how threads wait
   * @return the semaphore
   */
  public static FifoSemaphore bounded(int permits, Waiting waiting) {
    return new FifoSemaphore(
        new HandOffSemaphore(KIND, checked(permits), permits, /* bounded= */ true, waiting));
  }

  /**
   * Gives the semaphore a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this semaphore
   */
  @CanIgnoreReturnValue
  public FifoSemaphore named(String name) {
    state.setName(name);
    return this;
  }

  /**
   * Waits for a permit and takes it.
   *
   * @throws InterruptedException if the thread is interrupted before it has the permit
   */
  public void acquire() throws InterruptedException {
    acquire(1);
  }

  /**
   * Waits for some permits and takes them together.
   *
   * @param permits how many
   * @throws InterruptedException if the thread is interrupted before it has them
   */
  public void acquire(int permits) throws InterruptedException {
    checked(permits);
    Outcome.throwIfInterrupted();
    if (!state.acquireQuickly(permits)) {
      state.acquireSlowly(permits, Deadline.INTERRUPTIBLE).orThrow();
    }
  }

  /** Waits for a permit and takes it. An interrupt does not end the wait, and stays set. */
  public void acquireUninterruptibly() {
    acquireUninterruptibly(1);
  }

  /**
   * Waits for some permits and takes them together. An interrupt does not end the wait, and stays
   * set.
   *
   * @param permits how many
   */
  public void acquireUninterruptibly(int permits) {
    if (!state.acquireQuickly(checked(permits))) {
      state.acquireSlowly(permits, Deadline.UNINTERRUPTIBLE);
    }
  }

  /**
   * Takes a permit if one is available and nobody is queued.
   *
   * @return whether it was taken
   */
  public boolean tryAcquire() {
    return state.tryAcquire(1);
  }

  /**
   * Takes some permits if that many are available and nobody is queued.
   *
   * @param permits how many
   * @return whether they were taken
   */
  public boolean tryAcquire(int permits) {
    return state.tryAcquire(checked(permits));
  }

  /**
   * Waits for a permit and takes it, unless that takes too long.
   *
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return whether it was taken
   * @throws InterruptedException if the thread is interrupted before it has the permit
   */
  public boolean tryAcquire(long timeout, TimeUnit unit) throws InterruptedException {
    return tryAcquire(1, timeout, unit);
  }

  /**
   * Waits for a permit and takes it, unless that takes too long.
   *
   * @param timeout the longest time to wait
   * @return whether it was taken
   * @throws InterruptedException if the thread is interrupted before it has the permit
   */
  public boolean tryAcquire(Duration timeout) throws InterruptedException {
    return tryAcquire(1, timeout);
  }

  /**
   * Waits for some permits and takes them together, unless that takes too long.
   *
   * @param permits how many
   * @param timeout the longest time to wait
   * @return whether they were taken
   * @throws InterruptedException if the thread is interrupted before it has them
   */
  public boolean tryAcquire(int permits, Duration timeout) throws InterruptedException {
    return tryAcquire(permits, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Waits for some permits and takes them together, unless that takes too long.
   *
   * @param permits how many
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return whether they were taken
   * @throws InterruptedException if the thread is interrupted before it has them
   */
  public boolean tryAcquire(int permits, long timeout, TimeUnit unit) throws InterruptedException {
    checked(permits);
    long nanos = requireNonNull(unit, "unit").toNanos(timeout);
    Outcome.throwIfInterrupted();
    return state.tryAcquire(permits)
        || (nanos > 0 && state.acquireSlowly(permits, Deadline.after(nanos)).orThrow());
  }

  /**
   * Takes a permit as {@link #acquire()} does.
   *
   * @return a hold that releases it when any thread closes it
   * @throws InterruptedException if the thread is interrupted before it has the permit
   */
  @MustBeClosed
  public Hold hold() throws InterruptedException {
    return hold(1);
  }

  /**
   * Takes some permits as {@link #acquire(int)} does.
   *
   * @param permits how many
   * @return a hold that releases them when any thread closes it
   * @throws InterruptedException if the thread is interrupted before it has them
   */
  @MustBeClosed
  public Hold hold(int permits) throws InterruptedException {
    Hold hold = new PermitHold(state, permits);
    acquire(permits); // Last: running out of memory above must not leak the permits.
    return hold;
  }

  /**
   * Takes a permit as {@link #acquireUninterruptibly()} does.
   *
   * @return a hold that releases it when any thread closes it
   */
  @MustBeClosed
  public Hold holdUninterruptibly() {
    return holdUninterruptibly(1);
  }

  /**
   * Takes some permits as {@link #acquireUninterruptibly(int)} does.
   *
   * @param permits how many
   * @return a hold that releases them when any thread closes it
   */
  @MustBeClosed
  public Hold holdUninterruptibly(int permits) {
    Hold hold = new PermitHold(state, permits);
    acquireUninterruptibly(permits);
    return hold;
  }

  /**
   * Takes a permit as {@link #tryAcquire()} does.
   *
   * @return a hold that releases it when any thread closes it, or null if nothing was taken
   */
  @MustBeClosed
  public @Nullable Hold tryHold() {
    return tryHold(1);
  }

  /**
   * Takes some permits as {@link #tryAcquire(int)} does.
   *
   * @param permits how many
   * @return a hold that releases them when any thread closes it, or null if nothing was taken
   */
  @MustBeClosed
  public @Nullable Hold tryHold(int permits) {
    Hold hold = new PermitHold(state, permits);
    return tryAcquire(permits) ? hold : null;
  }

  /**
   * Takes a permit as {@link #tryAcquire(long, TimeUnit)} does.
   *
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return a hold that releases it when any thread closes it, or null if nothing was taken
   * @throws InterruptedException if the thread is interrupted before it has the permit
   */
  @MustBeClosed
  public @Nullable Hold tryHold(long timeout, TimeUnit unit) throws InterruptedException {
    return tryHold(1, timeout, unit);
  }

  /**
   * Takes a permit as {@link #tryAcquire(Duration)} does.
   *
   * @param timeout the longest time to wait
   * @return a hold that releases it when any thread closes it, or null if nothing was taken
   * @throws InterruptedException if the thread is interrupted before it has the permit
   */
  @MustBeClosed
  public @Nullable Hold tryHold(Duration timeout) throws InterruptedException {
    return tryHold(1, timeout);
  }

  /**
   * Takes some permits as {@link #tryAcquire(int, Duration)} does.
   *
   * @param permits how many
   * @param timeout the longest time to wait
   * @return a hold that releases them when any thread closes it, or null if nothing was taken
   * @throws InterruptedException if the thread is interrupted before it has them
   */
  @MustBeClosed
  public @Nullable Hold tryHold(int permits, Duration timeout) throws InterruptedException {
    return tryHold(permits, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Takes some permits as {@link #tryAcquire(int, long, TimeUnit)} does.
   *
   * @param permits how many
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return a hold that releases them when any thread closes it, or null if nothing was taken
   * @throws InterruptedException if the thread is interrupted before it has them
   */
  @MustBeClosed
  public @Nullable Hold tryHold(int permits, long timeout, TimeUnit unit)
      throws InterruptedException {
    Hold hold = new PermitHold(state, permits);
    return tryAcquire(permits, timeout, unit) ? hold : null;
  }

  /**
   * Asks for a permit, and returns without waiting for it.
   *
   * <pre>{@code
   * FifoSemaphore calls = FifoSemaphore.bounded(10);
   * CompletableFuture<String> reply =
   *     calls
   *         .holdAsync()
   *         .orTimeout(1, TimeUnit.SECONDS)
   *         .thenApply(
   *             permit -> {
   *               try (permit) {
   *                 return "at most ten are here, futures and threads together";
   *               }
   *             });
   * }</pre>
   *
   * <p><b>Which thread runs the callbacks.</b> If the permit is free, the future is complete on
   * return. Otherwise it is completed inside the call that lets it in: a release, a resize, or the
   * cancellation or time-out of a request ahead of it. That call takes as long as the callbacks do,
   * and blocks if they do. If it is itself made from such a callback, it returns at once, and its
   * thread completes the future after that callback has returned. So where each callback closes its
   * hold, one release runs them until the queue is empty or a thread's turn comes; {@link
   * #holdAsync(int, Executor)} spares it that. As with any future, a callback that is added after
   * completion runs in the thread that adds it, and a thread that waits for the future may run
   * some.
   *
   * <p><b>Give callbacks that block an executor,</b> as by {@code thenApplyAsync}. Otherwise they
   * hold up the futures that their thread has yet to complete, which have their permits already,
   * and a wait that depends on one of those never ends. There is one exception: an acquire of this
   * semaphore, or {@code join} or {@code get} of one of its futures or their dependent stages,
   * first completes this semaphore's share of them, further up the same stack. That serves one
   * callback that waits. Two can deadlock, because the first cannot go on before the second
   * returns: for example, if each calls {@code holdAsync().join()} for the only permit. If 32 waits
   * are nested in this way, one more throws {@link IllegalStateException}.
   *
   * <p><b>To give up,</b> cancel or complete this very future, or call {@code orTimeout} on it. If
   * {@code cancel} returns false, the grant may have won, and then the hold must be closed. {@code
   * obtrudeValue} and {@code obtrudeException} give up too, but throw {@link IllegalStateException}
   * rather than replace an open hold.
   *
   * <p><b>Do not cancel or time out the stage that closes the hold.</b> A dependent stage tells
   * this future nothing, and once it is done its function is skipped, so the permit would be
   * granted and never released. Hand out a {@link CompletableFuture#copy() copy} of that stage
   * instead.
   *
   * <p>Failing a future takes heap. If there is none, it may stay incomplete, but keeps no permit.
   *
   * @return a future of a hold, which releases the permit when any thread closes it; it fails with
   *     {@link IllegalStateException} if the semaphore is shut down first
   */
  public CompletableFuture<Hold> holdAsync() {
    return holdAsync(1);
  }

  /**
   * Asks for some permits together, as {@link #holdAsync()} does for one.
   *
   * @param permits how many
   * @return a future of a hold; it fails with {@link IllegalArgumentException} if they are more
   *     than the {@linkplain #bounded(int) bound}
   */
  public CompletableFuture<Hold> holdAsync(int permits) {
    return HoldFuture.request(new PermitHold(state, checked(permits)), null);
  }

  /**
   * Asks for some permits as {@link #holdAsync(int)} does, and has an executor complete the future,
   * even if they are free. The call that lets the future in then only calls {@code execute}.
   *
   * <p>If the executor throws, the future fails with that exception and the permits are released.
   * If it drops the task silently, they stay taken until the future is cancelled or times out. A
   * callback that is added after completion still runs in the thread that adds it.
   *
   * @param permits how many
   * @param executor where to complete the future
   * @return a future of a hold
   */
  public CompletableFuture<Hold> holdAsync(int permits, Executor executor) {
    requireNonNull(executor, "executor");
    return HoldFuture.request(new PermitHold(state, checked(permits)), executor);
  }

  /**
   * Adds a permit.
   *
   * @throws IllegalStateException if that would exceed the bound
   */
  public void release() {
    state.release(1);
  }

  /**
   * Adds some permits, and hands them to the oldest waiters as far as they go.
   *
   * @param permits how many
   * @throws IllegalStateException if that would exceed the bound
   * @throws Error if there is no bound and the count would overflow
   */
  public void release(int permits) {
    state.release(checked(permits));
  }

  /**
   * Takes all available permits, or none if a request is queued for them or the semaphore has been
   * shut down. If the count is negative and there is no bound, it sets the count to zero.
   *
   * @return how many were taken; negative if the count was raised to zero
   */
  @CanIgnoreReturnValue
  public int drainPermits() {
    return state.drain();
  }

  /**
   * Removes permits without waiting for them, so the count may become negative. A bounded semaphore
   * lowers its bound by as much.
   *
   * @param reduction how many
   * @throws IllegalArgumentException if that is more than the bound
   * @throws Error if there is no bound and the count would underflow
   */
  public void reducePermits(int reduction) {
    state.reduce(checked(reduction));
  }

  /**
   * Changes the bound, without waiting. Permits that are out stay out: after shrinking below them,
   * the count is negative until enough have come back. A queued request for more than the new bound
   * is refused when its turn comes.
   *
   * @param permits the new bound
   * @throws IllegalStateException if the semaphore has no bound
   */
  public void resize(int permits) {
    checked(permits);
    if (!state.isBounded()) {
      throw new IllegalStateException(this + " has no bound to resize");
    }
    state.resize(permits);
  }

  /**
   * Makes every present and later acquire throw {@link IllegalStateException}. Permits that are out
   * can still be released. A second call does nothing.
   */
  public void shutdown() {
    state.shutDown();
  }

  /** {@return whether {@link #shutdown} has been called} */
  public boolean isShutdown() {
    return state.isShutDown();
  }

  /** {@return the count, which may be negative} */
  public int availablePermits() {
    return state.available();
  }

  /** {@return the bound, or {@link Integer#MAX_VALUE} if there is none} */
  public int maxPermits() {
    return state.level().bound();
  }

  /** {@return true, always} */
  public boolean isFair() {
    return true;
  }

  /** {@return whether any thread or future waits for permits} */
  public boolean hasQueuedThreads() {
    return state.queueLength() > 0;
  }

  /** {@return how many threads and futures wait for permits} */
  public int getQueueLength() {
    return state.queueLength();
  }

  /**
   * {@return a snapshot of the threads that wait for permits, oldest first, without the futures}
   */
  public Collection<Thread> getQueuedThreads() {
    return state.queuedThreads();
  }

  /** {@return the semaphore's name, its count and the number of waiters} */
  @Override
  public String toString() {
    return state.toString();
  }

  /** Returns one of this semaphore's permits, as something for a lightswitch to take. */
  Room asRoom() {
    return new Room.OfPermits(state);
  }

  @CanIgnoreReturnValue
  private static int checked(int permits) {
    if (permits < 0) {
      throw new IllegalArgumentException("a number of permits cannot be negative: " + permits);
    }
    return permits;
  }

  /** {@return the serial form, which is written in place of this object} */
  @Serial
  private Object writeReplace() {
    HandOffSemaphore.Level level = state.level();
    return new SerialForm(
        level.count(),
        state.isBounded() ? level.bound() : null,
        state.isShutDown(),
        state.waiting(),
        state.name());
  }

  /**
   * Refuses a stream that bypasses the serial form.
   *
   * @param in the stream
   * @throws InvalidObjectException always
   */
  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw new InvalidObjectException("a FifoSemaphore is read through its serial form");
  }

  /**
   * Streams name this class and its components, so they must stay as they are.
   *
   * @param count the permits available
   * @param bound the most permits, if it is bounded
   * @param shutDown whether it is shut down
   * @param waiting how its threads wait
   * @param name its name, if it has one
   */
  private record SerialForm(
      int count, @Nullable Integer bound, boolean shutDown, Waiting waiting, @Nullable String name)
      implements Serializable {
    SerialForm {
      requireNonNull(waiting, "waiting"); // The stream makes an InvalidObjectException of this.
    }

    @Serial
    private Object readResolve() throws InvalidObjectException {
      if (bound != null && (bound < 0 || count > bound || bound - count < 0)) {
        throw new InvalidObjectException(count + " permits do not fit a bound of " + bound);
      }
      FifoSemaphore semaphore =
          bound == null
              ? new FifoSemaphore(count, waiting)
              : new FifoSemaphore(
                  new HandOffSemaphore(KIND, count, bound, /* bounded= */ true, waiting));
      if (shutDown) {
        semaphore.shutdown();
      }
      return name == null ? semaphore : semaphore.named(name);
    }
  }
}
