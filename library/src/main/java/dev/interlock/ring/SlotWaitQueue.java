package dev.interlock.ring;

import dev.interlock.Waiting;
import dev.interlock.internal.Contender;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.PassingQueue;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.Threads;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads that wait for the slots of a {@link LockedEnd}. Only the oldest watches the ring, so
 * a move wakes one thread and not a herd. The {@link PassingQueue} says when newcomers must stop
 * passing it.
 *
 * <p>No wake-up is lost. Whenever a waiter becomes the oldest or is woken, it or the thread that
 * left before it calls {@link LockedEnd#watchFor}.
 *
 * <p>A waiter keeps its place over several waits, until it is {@linkplain #admit admitted} or
 * {@linkplain #leave leaves}.
 */
@SuppressWarnings("serial") // See Synchronizer.
final class SlotWaitQueue extends Synchronizer {
  /** Nobody says when a reservation lapses, so those behind a virtual thread look this often. */
  private static final long LOOK_AGAIN_NANOS = 1_000_000;

  /**
   * A thread that has given way may pin the carrier that the oldest waiter needs, while there is no
   * reservation that could lapse, because the one that it gave way to has been used. So after this
   * long that thread goes back to the end, and makes a new reservation.
   */
  private static final long GIVE_WAY_NANOS = 100_000_000;

  private final PassingQueue waiters = new PassingQueue();

  /** Calls that may not wait for slots, and wait only until a reservation has been used. */
  private final WaitQueue<Waiter> reservationWaiters = new WaitQueue<>();

  private final String mode;

  /** Whether the end has ever been reserved for a thread that needs no carrier. */
  private volatile boolean servesPlatformThreads;

  SlotWaitQueue(String kind, String mode, Waiting waiting) {
    super(kind, waiting);
    this.mode = mode;
  }

  @Nullable SlotWaiter oldest() {
    return (SlotWaiter) waiters.first();
  }

  /** Returns the waiter that a newcomer may not pass, or null. Call it under the end's lock. */
  @Nullable SlotWaiter due() {
    if (waiters.isEmpty()) {
      return null;
    }
    if (!waiters.isReserved()) {
      return waiters.isOldestDue() ? oldest() : null;
    }
    lockQueue();
    try {
      if (waiters.hasLapsed()) {
        waiters.pass();
      }
      grantIfUnreserved();
      return waiters.isReserved() ? oldest() : null;
    } finally {
      unlockQueue();
    }
  }

  /** Keeps the end for a waiter whose slots are there, unless it has left. The same lock. */
  void reserveFor(SlotWaiter due) {
    if (!Threads.isVirtual(due.thread())) {
      servesPlatformThreads = true;
    }
    lockQueue();
    try {
      if (oldest() == due) {
        waiters.offer(/* free= */ true);
      }
    } finally {
      unlockQueue();
    }
    due.wake();
  }

  boolean isReserved() {
    return waiters.isReserved();
  }

  /** Ends a reservation whose slots are gone. Its waiter stays due. The same lock. */
  void endReservation() {
    lockQueue();
    try {
      waiters.unreserve();
      grantIfUnreserved();
    } finally {
      unlockQueue();
    }
  }

  /**
   * Lets a reservation lapse again after its virtual waiter has woken. That thread may yet park on
   * the end's lock, and not get its carrier back.
   */
  void renewFor(SlotWaiter waiter) {
    if (waiters.isReserved() && Threads.isVirtual(waiter.thread())) {
      lockQueue();
      try {
        if (waiters.isReserved() && oldest() == waiter) {
          waiters.offer(/* free= */ true);
        }
      } finally {
        unlockQueue();
      }
    }
  }

  /**
   * Returns whether the queue can move on to a waiter without a carrier while this one pins the
   * last. Among virtual threads alone that takes a carrier that is pinned just then, and a timer
   * for each waiter would cost such a crowd a quarter of its speed.
   */
  boolean mayStrand(SlotWaiter waiter) {
    return servesPlatformThreads && Threads.isVirtual(waiter.thread());
  }

  /** Waits until the present reservation, if there is one, is used, is ended or lapses. */
  Outcome awaitReservation(Deadline deadline) {
    ReservationWaiter waiter = new ReservationWaiter();
    lockQueue();
    try {
      SlotWaiter oldest = oldest();
      waiter.mayLapse = oldest != null && Threads.isVirtual(oldest.thread());
      reservationWaiters.add(waiter);
      grantIfUnreserved();
    } finally {
      unlockQueue();
    }
    Outcome outcome = await(waiter, deadline);
    cancel(waiter); // After a lapse it is still queued.
    return outcome;
  }

  /** The wait of a thread that has given way. It also succeeds when it is time to go back. */
  Outcome awaitForAWhile(SlotWaiter waiter, Deadline deadline) {
    if (deadline.remainingNanos() <= GIVE_WAY_NANOS) {
      return await(waiter, deadline);
    }
    Deadline soon =
        deadline.isInterruptible()
            ? Deadline.after(GIVE_WAY_NANOS)
            : Deadline.uninterruptiblyAfter(GIVE_WAY_NANOS);
    Outcome outcome = await(waiter, soon);
    return outcome == Outcome.TIMED_OUT ? Outcome.GRANTED : outcome;
  }

  private void grantIfUnreserved() {
    if (!waiters.isReserved()) {
      grantAll(reservationWaiters);
    }
  }

  void join(SlotWaiter waiter) {
    lockQueue();
    try {
      waiters.join(waiter);
    } finally {
      unlockQueue();
    }
  }

  /** Ends a wait if it is that waiter's turn, and returns whether it did. Under the end's lock. */
  boolean admit(SlotWaiter waiter) {
    lockQueue();
    try {
      if (!waiters.mayEnter(waiter)) {
        return false;
      }
      waiters.admit(waiter);
      grantIfUnreserved();
      return true;
    } finally {
      unlockQueue();
    }
  }

  /** Takes out a waiter that gives up. */
  void leave(SlotWaiter waiter) {
    lockQueue();
    try {
      waiters.leave(waiter);
      grantIfUnreserved();
    } finally {
      unlockQueue();
    }
    wake(); // The last move may have spent its wake-up on the waiter that has left.
  }

  /** Wakes the oldest waiter if it can go on. */
  void wake() {
    SlotWaiter oldest = oldest();
    if (oldest != null && oldest.mayGoOn()) {
      oldest.wake();
    }
  }

  @Override
  protected void withdraw(Waiter waiter) {
    reservationWaiters.remove(waiter);
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of(mode);
  }

  /** A thread in the queue. Its wait ends when it should try, and it waits again if that fails. */
  final class SlotWaiter extends Contender {
    final int wanted;
    private final LockedEnd end;
    private final BooleanSupplier orElse;

    SlotWaiter(LockedEnd end, int wanted, BooleanSupplier orElse) {
      super(waiters);
      this.end = end;
      this.wanted = wanted;
      this.orElse = orElse;
      markAsEvent();
    }

    private boolean mayGoOn() {
      return end.watchFor(wanted) || orElse.getAsBoolean();
    }

    @Override
    protected boolean tryEnter() {
      return mayGoOn(); // Entering may mean a wait for the end's lock, so it comes afterwards.
    }
  }

  private final class ReservationWaiter extends Waiter {
    boolean mayLapse;

    @Override
    protected boolean isReady() {
      return isGranted() || waiters.hasLapsed();
    }

    @Override
    protected long parkLimitNanos() {
      return mayLapse ? LOOK_AGAIN_NANOS : Long.MAX_VALUE;
    }
  }
}
