package dev.interlock.lock;

import dev.interlock.Waiting;
import dev.interlock.internal.QueuedLock;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.util.function.BooleanSupplier;

/**
 * The algorithm of {@link MorrisMutex}. Morris's two turnstiles are weak semaphores that share one
 * permit, the baton. His steps are on the left, and the methods that take them here on the right:
 *
 * <pre>
 * firstRoom++                                                  enqueue
 * turnstile1.acquire()
 * firstRoom--; secondRoom++                                    passFirstTurnstile
 * (firstRoom == 0 ? turnstile2 : turnstile1).release()
 * turnstile2.acquire()                                         passSecondTurnstile
 * secondRoom--
 *   critical section
 * (secondRoom == 0 ? turnstile1 : turnstile2).release()        give
 * </pre>
 *
 * <p>Each room is the set of threads that wait at its turnstile, and the queue lock is the mutex
 * around the counts. A thread that passes the first turnstile would only move to the second room
 * and sleep again, so whoever has the baton takes that step for it and saves a wake-up.
 *
 * <p><b>Admission.</b> A thread takes the lock at once only if the baton is free, and then both
 * rooms are empty. Otherwise it waits in the first room. <b>Release.</b> The owner hands the lock
 * to a waiter in the second room. Only if that room is empty does it first move the whole first
 * room there, so a waiter sits out the rest of one batch and at most the whole of its own.
 *
 * <p>Nothing depends on which waiter a turnstile picks. The second picks its newest, which is the
 * likeliest to be running still.
 */
@SuppressWarnings("serial") // Never serialized.
final class MorrisAlgorithm extends QueuedLock {
  private final WaitQueue<Waiter> firstRoom = new WaitQueue<>();
  private final WaitQueue<Waiter> secondRoom = new WaitQueue<>();

  /** Outside the queue lock, the baton is with the owner, or else lies before two empty rooms. */
  private volatile boolean batonTaken;

  MorrisAlgorithm(Waiting waiting) {
    super("MorrisMutex", /* reentrant= */ false, waiting);
  }

  /** Walks through both empty rooms in one step. */
  @Override
  protected boolean tryTake(Thread current) {
    if (batonTaken) {
      return false;
    }
    lockQueue();
    try {
      if (batonTaken) {
        return false;
      }
      setExclusiveOwnerThread(current);
      batonTaken = true;
      return true;
    } finally {
      unlockQueue();
    }
  }

  @Override
  protected boolean retryFastPath(BooleanSupplier attempt) {
    return queueLength() == 0 && retryBriefly(attempt);
  }

  @Override
  protected Waiter newWaiter() {
    return new RoomWaiter();
  }

  @Override
  protected void enqueue(Waiter waiter) {
    firstRoom.add(waiter);
    if (!batonTaken) {
      batonTaken = true;
      passBaton();
    }
  }

  @Override
  protected void give() {
    lockQueue();
    try {
      passBaton();
    } finally {
      unlockQueue();
    }
  }

  private void passBaton() {
    if (secondRoom.isEmpty()) {
      passFirstTurnstile();
    }
    passSecondTurnstile();
  }

  /** Opens the first turnstile, and shuts it when the first room is empty. */
  private void passFirstTurnstile() {
    for (Waiter waiter = firstRoom.poll(); waiter != null; waiter = firstRoom.poll()) {
      secondRoom.add(waiter);
    }
  }

  /** Lets one thread into the critical section, or lays the baton down. */
  private void passSecondTurnstile() {
    Waiter waiter = secondRoom.last();
    if (waiter == null) {
      setExclusiveOwnerThread(null);
      batonTaken = false;
    } else {
      secondRoom.remove(waiter);
      setExclusiveOwnerThread(waiter.thread());
      grant(waiter);
    }
  }

  @Override
  protected void withdraw(Waiter waiter) {
    // The owner has the baton, and looks at the rooms afresh when it passes it on.
    if (!firstRoom.remove(waiter)) {
      secondRoom.remove(waiter);
    }
  }

  @Override
  public boolean isLocked() {
    return batonTaken;
  }

  int queueLength() {
    return firstRoom.size() + secondRoom.size();
  }

  @Override
  protected String describeWaiters() {
    return ", " + firstRoom.size() + " in the first room, " + secondRoom.size() + " in the second";
  }

  private final class RoomWaiter extends Waiter {
    @Override
    protected boolean isNext() {
      return (secondRoom.isEmpty() ? firstRoom : secondRoom).last() == this;
    }

    @Override
    protected int turnsAhead() {
      return queueLength();
    }
  }
}
