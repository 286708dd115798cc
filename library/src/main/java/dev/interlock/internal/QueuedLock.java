package dev.interlock.internal;

import dev.interlock.Waiting;
import java.util.function.BooleanSupplier;

/**
 * An exclusive lock where one thread can put another in line. That is all that a {@link
 * ConditionQueue} needs of a lock.
 */
@SuppressWarnings("serial") // See Synchronizer.
public abstract class QueuedLock extends OwnedLock {
  /** Creates a free lock for the public class of this simple name. */
  protected QueuedLock(String kind, boolean reentrant, Waiting waiting) {
    super(kind, reentrant, waiting);
  }

  /** Creates a waiter for the current thread, with everything allocated that its wait will need. */
  protected abstract Waiter newWaiter();

  /**
   * Puts a waiter from {@link #newWaiter} in line. It is called under the queue lock, by the
   * waiter's own thread or by an owner that signals it. The lock may be free.
   */
  protected abstract void enqueue(Waiter waiter);

  /**
   * Completes the acquisition for a waiter that has become ready. Only a lock that takes more than
   * one wait has anything to do here.
   */
  protected Outcome finishTaking(Waiter waiter, Deadline deadline) {
    return Outcome.GRANTED;
  }

  /** Tells the lock that the thread which has just given it up will not be back soon. */
  public void wakeSuccessor() {}

  /**
   * Repeats a fast path for a moment before the caller queues, and returns whether it succeeded.
   */
  protected boolean retryFastPath(BooleanSupplier attempt) {
    return false;
  }

  /**
   * Implements {@link #retryFastPath} for a lock that newcomers may pass, while others are queued.
   */
  protected final boolean retryInCrowd(PassingQueue queue, BooleanSupplier attempt) {
    return spinner().retryInCrowd(queue, attempt);
  }

  @Override
  protected boolean tryFastPath(int request) {
    return tryTake(Thread.currentThread());
  }

  /** Takes the queue lock, and {@linkplain #enqueue puts a waiter in line}. */
  protected final void join(Waiter waiter) {
    lockQueue();
    try {
      enqueue(waiter);
    } finally {
      unlockQueue();
    }
  }

  @Override
  protected Outcome take(Deadline deadline) {
    if (retryFastPath(fastPath(0))) {
      return Outcome.GRANTED;
    }
    Waiter waiter = newWaiter();
    join(waiter);
    Outcome outcome = await(waiter, deadline);
    return outcome == Outcome.GRANTED ? finishTaking(waiter, deadline) : outcome;
  }
}
