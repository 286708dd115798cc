package dev.interlock.lock;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.QueuedLock;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;

/**
 * Morris's algorithm. Its two turnstiles are semaphores that share one permit, the baton, and the
 * guard is the mutex around its two counts:
 *
 * <pre>
 * firstRoom++                                    enqueue
 * turnstile1.acquire()
 * firstRoom--; secondRoom++                      finishTaking
 * (firstRoom == 0 ? turnstile2 : turnstile1).release()
 * turnstile2.acquire()
 * secondRoom--
 *   critical section
 * (secondRoom == 0 ? turnstile1 : turnstile2).release()      give
 * </pre>
 *
 * <p>The bound holds whichever waiter a release wakes. The second turnstile uses that freedom and
 * wakes its newest waiter, which is the likeliest to be running still.
 *
 * <p>Morris's threads never give up. Here they may, and threads that kept giving up in the second
 * room and coming back could keep the first room from ever emptying. So one that gives up there
 * shuts the first turnstile early. That keeps the bound because the first turnstile wakes its
 * oldest waiter: a thread that comes round again cannot get past those who were left behind.
 */
@SuppressWarnings("serial") // Never serialized.
final class MorrisRooms extends QueuedLock {
  private final WaitQueue<Arrival> firstRoom = new WaitQueue<>();
  private final WaitQueue<Waiter> secondRoom = new WaitQueue<>();

  /** False only while both rooms are empty, so that an arrival can walk straight through. */
  private boolean batonTaken;

  /** Whether the first turnstile is shut until the second room is empty. */
  private boolean draining;

  MorrisRooms(Waiting waiting) {
    super("MorrisMutex", /* reentrant= */ false, waiting);
  }

  @Override
  protected boolean tryTake(Thread current) {
    lockGuard();
    try {
      if (batonTaken) {
        return false;
      }
      setExclusiveOwnerThread(current);
      batonTaken = true;
      return true;
    } finally {
      unlockGuard();
    }
  }

  @Override
  protected Waiter newWaiter() {
    return new Arrival();
  }

  @Override
  protected void enqueue(Waiter waiter) {
    firstRoom.add((Arrival) waiter);
    if (!batonTaken) {
      passBaton();
    }
  }

  @Override
  protected Outcome finishTaking(Waiter waiter, Deadline deadline) {
    Waiter inSecondRoom = ((Arrival) waiter).inSecondRoom;
    lockGuard();
    try {
      secondRoom.add(inSecondRoom);
      passBaton();
    } finally {
      unlockGuard();
    }
    if (deadline.isInterruptible()) {
      return await(inSecondRoom, deadline);
    }
    awaitRegardless(inSecondRoom); // It may be on its way back from a condition.
    return Outcome.GRANTED;
  }

  @Override
  protected void give() {
    lockGuard();
    try {
      setExclusiveOwnerThread(null);
      passBaton();
    } finally {
      unlockGuard();
    }
  }

  /** Lets one thread through whichever turnstile is open, or lays the baton down. */
  private void passBaton() {
    if (firstRoom.isEmpty()) {
      draining = !secondRoom.isEmpty();
    }
    Waiter next = draining ? secondRoom.last() : firstRoom.poll();
    batonTaken = next != null;
    if (next == null) {
      return;
    }
    if (draining) {
      secondRoom.remove(next);
      setExclusiveOwnerThread(next.thread());
      draining = !secondRoom.isEmpty();
    }
    grant(next);
  }

  @Override
  protected void withdraw(Waiter waiter) {
    // Someone else has the baton, and will look at the rooms again when passing it on.
    if (!firstRoom.remove(waiter)) {
      secondRoom.remove(waiter);
      draining = !secondRoom.isEmpty();
    }
  }

  @Override
  public boolean isLocked() {
    lockGuard();
    try {
      return getExclusiveOwnerThread() != null;
    } finally {
      unlockGuard();
    }
  }

  int queueLength() {
    return firstRoom.size() + secondRoom.size();
  }

  @Override
  protected String describeWaiters() {
    return ", " + firstRoom.size() + " in the first room, " + secondRoom.size() + " in the second";
  }

  /** The wait at the first turnstile, which brings along the wait at the second. */
  private final class Arrival extends Waiter {
    final Waiter inSecondRoom =
        new Waiter() {
          @Override
          protected boolean isNext() {
            return secondRoom.last() == this;
          }
        };
  }
}
