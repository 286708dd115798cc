package dev.interlock.internal;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import org.jspecify.annotations.Nullable;

/**
 * Tells a {@link ForkJoinPool} that one of its workers {@linkplain Waiter#markAsEvent waits for an
 * event}, so that the pool can start another. The task that brings the event may be queued behind.
 *
 * <p>The whole wait runs inside one {@link #block}. Starting a worker runs the user's thread
 * factory, which may use up the thread's permit to run, so that must not come between a waiter's
 * last look and its park.
 */
final class PoolBlocker implements ForkJoinPool.ManagedBlocker {
  private final Waiter waiter;
  private final Deadline deadline;
  private final @Nullable Object parkOn;
  private @Nullable Outcome outcome;

  /** Whether what is thrown now comes from the wait, and not from the pool. */
  private boolean inWait;

  private PoolBlocker(Waiter waiter, Deadline deadline, @Nullable Object parkOn) {
    this.waiter = waiter;
    this.deadline = deadline;
    this.parkOn = parkOn;
  }

  /** Returns whether a pool should hear of this wait. */
  @CanIgnoreReturnValue // The first call links it.
  static boolean isNeededFor(Waiter waiter) {
    return waiter.thread() instanceof ForkJoinWorkerThread && waiter.forEvent;
  }

  /**
   * Waits until the waiter is ready or gives up, with a stand-in if the pool will start one.
   *
   * @param parkOn what to park on, or null to spin
   */
  static Outcome await(Waiter waiter, Deadline deadline, @Nullable Object parkOn) {
    PoolBlocker blocker = null;
    try {
      blocker = new PoolBlocker(waiter, deadline, parkOn);
      ForkJoinPool.managedBlock(blocker);
    } catch (InterruptedException e) {
      // This is how a pool says that it is stopping. It has left the interrupt status alone.
    } catch (RuntimeException | OutOfMemoryError e) {
      if (blocker != null && blocker.inWait) {
        throw e;
      }
      // The pool is at its limit, or could not start a thread.
    }
    Outcome outcome = blocker == null ? null : blocker.outcome;
    return outcome != null ? outcome : awaitHere(waiter, deadline, parkOn);
  }

  private static Outcome awaitHere(Waiter waiter, Deadline deadline, @Nullable Object parkOn) {
    return parkOn == null
        ? Backoff.yieldUntilReady(waiter, deadline)
        : Synchronizer.parkUntilReady(waiter, deadline, parkOn);
  }

  @Override
  public boolean isReleasable() {
    if (outcome == null) {
      inWait = true;
      outcome = waiter.isReady() ? Outcome.GRANTED : deadline.reasonToGiveUp();
      inWait = false;
    }
    // A pool that is stopping starts nobody, and might go on asking at full speed.
    return outcome != null || ((ForkJoinWorkerThread) waiter.thread()).getPool().isTerminating();
  }

  @Override
  public boolean block() {
    inWait = true;
    outcome = awaitHere(waiter, deadline, parkOn);
    inWait = false;
    return true;
  }
}
