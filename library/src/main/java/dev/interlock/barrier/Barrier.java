package dev.interlock.barrier;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.barrier.CentralizedBarrier.Counter;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import java.time.Duration;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A reusable barrier that goes wherever a {@link CyclicBarrier} does. An arrival is one atomic
 * operation, and a party can arrive now and wait later, so that its work overlaps the wait.
 *
 * <pre>{@code
 * Barrier step = new Barrier(4);
 * // In each of four threads:
 * System.out.println("work that the others need");
 * Barrier.Arrival arrival = step.arrive();
 * System.out.println("work that needs nobody");
 * arrival.await();
 * System.out.println("work that needs the others' results");
 * }</pre>
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="exclusion">Nobody leaves early
 *   <dd>No wait returns normally before all parties of its round have arrived and the action has
 *       run. An arrival counts for one round only, so a fast party cannot lap a slow one.
 *   <dt id="index">Arrival index
 *   <dd>The parties of a round get the indexes from {@code getParties() - 1} for the first to zero
 *       for the last, which runs the action.
 *   <dt id="visibility">Visibility
 *   <dd>What each party does before it arrives happens-before the action, and both happen-before
 *       the return of every wait of that round.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>When a round completes or breaks, all its waits end.
 *   <dt id="cancellation">All or none
 *   <dd>A party that times out or is interrupted, or an action that throws, breaks the barrier: the
 *       other parties and all later ones get {@link BrokenBarrierException}. Once the last party
 *       has arrived it is too late to give up, and the wait succeeds with the interrupt status
 *       kept.
 *   <dt id="reset">Reset
 *   <dd>{@link #reset} breaks the round in progress and leaves the barrier as new. It does not
 *       affect a round that has completed.
 * </dl>
 *
 * <h2>Differences from {@link CyclicBarrier}</h2>
 *
 * <ul>
 *   <li>{@link #isBroken} and {@link #getNumberWaiting} do not wait for a running action.
 *   <li>An action that arrives at its own barrier gets {@link IllegalMonitorStateException}, where
 *       that class would hang.
 *   <li>The class is final.
 * </ul>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/barrier/CentralizedBarrier.html">CentralizedBarrier.java</a>.
 * The <a href="{@docRoot}/textbook/barrier.html">textbook</a> has its plain form.
 */
public final class Barrier extends CyclicBarrier {
  private final CentralizedBarrier algorithm;

  /**
   * Creates a barrier.
   *
   * @param parties how many arrivals complete a round
   * @throws IllegalArgumentException if that is less than one
   */
  public Barrier(int parties) {
    this(parties, null);
  }

  /**
   * Creates a barrier.
   *
   * @param parties how many arrivals complete a round
   * @param action what the last party runs before any goes on, or null for nothing
   * @throws IllegalArgumentException if there is less than one party
   */
  public Barrier(int parties, @Nullable Runnable action) {
    this(parties, action, Waiting.ADAPTIVE);
  }

  /**
   * Creates a barrier.
   *
   * @param parties how many arrivals complete a round
   * @param action what the last party runs before any goes on, or null for nothing
   * @param waiting how threads wait
   * @throws IllegalArgumentException if there is less than one party
   */
  public Barrier(int parties, @Nullable Runnable action, Waiting waiting) {
    super(checked(parties));
    algorithm = new CentralizedBarrier(parties, action, waiting);
  }

  private static int checked(int parties) {
    if (parties < 1) {
      throw new IllegalArgumentException("a barrier needs at least one party, not " + parties);
    }
    return parties;
  }

  /**
   * Gives the barrier a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this barrier
   */
  @CanIgnoreReturnValue
  public Barrier named(String name) {
    algorithm.setName(name);
    return this;
  }

  /**
   * Arrives, and waits for the other parties.
   *
   * @return the arrival index
   * @throws InterruptedException if the thread is interrupted first, which breaks the barrier
   * @throws BrokenBarrierException if the barrier is broken, or breaks or is reset meanwhile
   */
  @Override
  @CanIgnoreReturnValue
  public int await() throws InterruptedException, BrokenBarrierException {
    breakIfInterrupted();
    // This is arrive().await() without the Arrival, so that a short wait allocates nothing.
    while (true) {
      Counter counter = algorithm.counter();
      long ticket = algorithm.tryArrive(counter);
      if (ticket != CentralizedBarrier.RETRY) {
        algorithm.await(counter, ticket, Deadline.INTERRUPTIBLE).orThrow();
        return algorithm.index(ticket);
      }
    }
  }

  /**
   * Arrives, and waits for the other parties unless that takes too long.
   *
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return the arrival index
   * @throws InterruptedException if the thread is interrupted first, which breaks the barrier
   * @throws BrokenBarrierException if the barrier is broken, or breaks or is reset meanwhile
   * @throws TimeoutException if the time runs out first, which breaks the barrier
   */
  @Override
  @CanIgnoreReturnValue
  public int await(long timeout, TimeUnit unit)
      throws InterruptedException, BrokenBarrierException, TimeoutException {
    requireNonNull(unit, "unit");
    breakIfInterrupted();
    return arrive().await(timeout, unit);
  }

  /**
   * Arrives, and waits for the other parties unless that takes too long.
   *
   * @param timeout the longest time to wait
   * @return the arrival index
   * @throws InterruptedException if the thread is interrupted first, which breaks the barrier
   * @throws BrokenBarrierException if the barrier is broken, or breaks or is reset meanwhile
   * @throws TimeoutException if the time runs out first, which breaks the barrier
   */
  @CanIgnoreReturnValue
  public int await(Duration timeout)
      throws InterruptedException, BrokenBarrierException, TimeoutException {
    return await(NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Arrives, and waits for the other parties. An interrupt does not end the wait, and stays set.
   *
   * @return the arrival index
   * @throws BrokenBarrierException if the barrier is broken, or breaks or is reset meanwhile
   */
  @CanIgnoreReturnValue
  public int awaitUninterruptibly() throws BrokenBarrierException {
    return arrive().awaitUninterruptibly();
  }

  /**
   * Arrives without waiting for the other parties. The last party runs the action here, and gets
   * what that throws. If the previous round's action is still running, this waits for it.
   *
   * <p>Arrivals are counted and not threads, so a thread that arrives again before its round is
   * complete stands in for another party.
   *
   * @return the arrival, to wait on later or never
   * @throws BrokenBarrierException if the barrier is broken
   */
  @CanIgnoreReturnValue
  public Arrival arrive() throws BrokenBarrierException {
    // First, so that running out of memory counts nobody, and wastes no turn after an action.
    Arrival arrival = new Arrival(algorithm);
    while (true) {
      arrival.ticket = algorithm.tryArrive(arrival.counter);
      if (arrival.ticket != CentralizedBarrier.RETRY) {
        return arrival;
      }
      arrival.counter = algorithm.counter();
    }
  }

  private void breakIfInterrupted() throws InterruptedException, BrokenBarrierException {
    if (Thread.currentThread().isInterrupted()) {
      algorithm.breakInsteadOfArriving();
      Outcome.INTERRUPTED.orThrow();
    }
  }

  /** Breaks the round in progress, and makes the barrier as new. It waits for a running action. */
  @Override
  public void reset() {
    algorithm.reset();
  }

  /** {@return whether the barrier has broken since it was created or reset} */
  @Override
  public boolean isBroken() {
    return algorithm.isBroken();
  }

  /** {@return how many arrivals complete a round} */
  @Override
  public int getParties() {
    return algorithm.parties;
  }

  /** {@return how many parties have arrived in this round, whether they are waiting yet or not} */
  @Override
  public int getNumberWaiting() {
    return algorithm.arrived();
  }

  /** {@return the barrier's name, and how many parties have arrived or that it is broken} */
  @Override
  public String toString() {
    return algorithm.toString();
  }

  /**
   * One party's arrival in one round. Its waits may be called any number of times and by any
   * thread, and end as that round did, however many rounds or resets have followed.
   */
  public static final class Arrival {
    private final CentralizedBarrier algorithm;
    private Counter counter;
    private long ticket;

    private Arrival(CentralizedBarrier algorithm) {
      this.algorithm = algorithm;
      this.counter = algorithm.counter();
    }

    /**
     * Waits for the round to complete.
     *
     * @return the arrival index
     * @throws InterruptedException if the thread is interrupted first, which breaks the barrier
     * @throws BrokenBarrierException if the round broke
     */
    @CanIgnoreReturnValue
    public int await() throws InterruptedException, BrokenBarrierException {
      algorithm.await(counter, ticket, Deadline.INTERRUPTIBLE).orThrow();
      return algorithm.index(ticket);
    }

    /**
     * Waits for the round to complete, unless that takes too long.
     *
     * @param timeout the longest time to wait
     * @param unit the unit of the time-out
     * @return the arrival index
     * @throws InterruptedException if the thread is interrupted first, which breaks the barrier
     * @throws BrokenBarrierException if the round broke
     * @throws TimeoutException if the time runs out first, which breaks the barrier
     */
    @CanIgnoreReturnValue
    public int await(long timeout, TimeUnit unit)
        throws InterruptedException, BrokenBarrierException, TimeoutException {
      if (!algorithm.await(counter, ticket, Deadline.after(unit.toNanos(timeout))).orThrow()) {
        throw new TimeoutException(
            "the other parties did not reach " + algorithm.label() + " in " + timeout + " " + unit);
      }
      return algorithm.index(ticket);
    }

    /**
     * Waits for the round to complete, unless that takes too long.
     *
     * @param timeout the longest time to wait
     * @return the arrival index
     * @throws InterruptedException if the thread is interrupted first, which breaks the barrier
     * @throws BrokenBarrierException if the round broke
     * @throws TimeoutException if the time runs out first, which breaks the barrier
     */
    @CanIgnoreReturnValue
    public int await(Duration timeout)
        throws InterruptedException, BrokenBarrierException, TimeoutException {
      return await(NANOSECONDS.convert(timeout), NANOSECONDS);
    }

    /**
     * Waits for the round to complete. An interrupt does not end the wait, and stays set.
     *
     * @return the arrival index
     * @throws BrokenBarrierException if the round broke
     */
    @CanIgnoreReturnValue
    public int awaitUninterruptibly() throws BrokenBarrierException {
      algorithm.await(counter, ticket, Deadline.UNINTERRUPTIBLE);
      return algorithm.index(ticket);
    }

    /**
     * Looks whether the round is complete, without waiting and without breaking the barrier.
     *
     * @return whether it is complete
     * @throws BrokenBarrierException if the round broke
     */
    public boolean tryAwait() throws BrokenBarrierException {
      return algorithm.hasEnded(counter, ticket)
          && algorithm.await(counter, ticket, Deadline.UNINTERRUPTIBLE) == Outcome.GRANTED;
    }

    /** {@return the arrival index and the barrier} */
    @Override
    public String toString() {
      return "Arrival " + algorithm.index(ticket) + " at " + algorithm;
    }
  }
}
