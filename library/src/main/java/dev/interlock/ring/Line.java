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
 * The threads that wait for the slots of a {@link SharedSide}. Only the oldest watches the ring, so
 * a move wakes one thread and not a herd. The {@link PassingQueue} says when newcomers must stop
 * passing it.
 *
 * <p>No wake-up is lost. Whenever a waiter becomes the oldest or is woken, it or the thread that
 * left before it calls {@link SharedSide#watchFor}.
 *
 * <p>A place is kept over several waits, until it is {@linkplain #admit admitted} or {@linkplain
 * #leave leaves}.
 */
@SuppressWarnings("serial") // See Synchronizer.
final class Line extends Synchronizer {
  /** Nobody says when a reservation lapses, so a thread that stands back looks this often. */
  private static final long LOOK_AGAIN_NANOS = 1_000_000;

  /**
   * A thread that has given way may pin the carrier that the oldest waiter needs, while there is no
   * reservation that could lapse, because the one that it gave way to has been used. So after this
   * long that thread goes back to the side, and makes a new reservation.
   */
  private static final long GIVE_WAY_NANOS = 100_000_000;

  private final PassingQueue places = new PassingQueue();

  /** Calls that may not wait for slots, and stand back until a reservation has been used. */
  private final WaitQueue<Waiter> bystanders = new WaitQueue<>();

  private final String mode;

  /** Whether the side has ever been reserved for a thread that needs no carrier. */
  private volatile boolean servesPlatformThreads;

  Line(String kind, String mode, Waiting waiting) {
    super(kind, waiting);
    this.mode = mode;
  }

  @Nullable Place oldest() {
    return (Place) places.first();
  }

  /** Returns the waiter that a newcomer may not pass, or null. Call it under the side's lock. */
  @Nullable Place due() {
    if (places.isEmpty()) {
      return null;
    }
    if (!places.isReserved()) {
      return places.isOldestDue() ? oldest() : null;
    }
    lockQueue();
    try {
      if (places.hasLapsed()) {
        places.pass();
      }
      dismissBystanders();
      return places.isReserved() ? oldest() : null;
    } finally {
      unlockQueue();
    }
  }

  /** Keeps the side for a waiter whose slots are there, unless it has left. The same lock. */
  void reserveFor(Place due) {
    if (!Threads.isVirtual(due.thread())) {
      servesPlatformThreads = true;
    }
    lockQueue();
    try {
      if (oldest() == due) {
        places.offer(/* free= */ true);
      }
    } finally {
      unlockQueue();
    }
    due.wake();
  }

  /**
   * Lets a reservation lapse again after its virtual waiter has woken. That thread may yet park on
   * the side's lock, and not get its carrier back.
   */
  void renewFor(Place place) {
    if (places.isReserved() && Threads.isVirtual(place.thread())) {
      lockQueue();
      try {
        if (places.isReserved() && oldest() == place) {
          places.offer(/* free= */ true);
        }
      } finally {
        unlockQueue();
      }
    }
  }

  /**
   * Returns whether the line can move on to a waiter without a carrier while this one pins the
   * last. Among virtual threads alone that takes a carrier that is pinned just then, and a timer
   * for each waiter would cost such a crowd a quarter of its speed.
   */
  boolean mayStrand(Place place) {
    return servesPlatformThreads && Threads.isVirtual(place.thread());
  }

  /** Waits until the present reservation, if there is one, has been used or has lapsed. */
  Outcome standBack(Deadline deadline) {
    Waiter bystander = new Bystander();
    lockQueue();
    try {
      bystanders.add(bystander);
      dismissBystanders();
    } finally {
      unlockQueue();
    }
    Outcome outcome = await(bystander, deadline);
    cancel(bystander); // After a lapse it is still queued.
    return outcome;
  }

  /** The wait of a thread that has given way. It also succeeds when it is time to go back. */
  Outcome awaitForAWhile(Place place, Deadline deadline) {
    if (deadline.remainingNanos() <= GIVE_WAY_NANOS) {
      return await(place, deadline);
    }
    Deadline soon =
        deadline.isInterruptible()
            ? Deadline.after(GIVE_WAY_NANOS)
            : Deadline.uninterruptiblyAfter(GIVE_WAY_NANOS);
    Outcome outcome = await(place, soon);
    return outcome == Outcome.TIMED_OUT ? Outcome.GRANTED : outcome;
  }

  private void dismissBystanders() {
    if (!places.isReserved()) {
      grantAll(bystanders);
    }
  }

  void join(Place place) {
    lockQueue();
    try {
      places.join(place);
    } finally {
      unlockQueue();
    }
  }

  /** Ends a wait if it is that waiter's turn, and returns whether it did. Under the side's lock. */
  boolean admit(Place place) {
    lockQueue();
    try {
      if (!places.mayEnter(place)) {
        return false;
      }
      places.admit(place);
      dismissBystanders();
      return true;
    } finally {
      unlockQueue();
    }
  }

  /** Takes out a waiter that gives up. */
  void leave(Place place) {
    lockQueue();
    try {
      places.leave(place);
      dismissBystanders();
    } finally {
      unlockQueue();
    }
    wake(); // The last move may have spent its wake-up on the waiter that has left.
  }

  /** Wakes the oldest waiter if it can go on. */
  void wake() {
    Place oldest = oldest();
    if (oldest != null && oldest.mayGoOn()) {
      oldest.wake();
    }
  }

  @Override
  protected void withdraw(Waiter waiter) {
    bystanders.remove(waiter);
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of(mode);
  }

  /** A thread in the line. Its wait ends when it should try, and it waits again if that fails. */
  final class Place extends Contender {
    final int wanted;
    private final SharedSide side;
    private final BooleanSupplier orElse;

    Place(SharedSide side, int wanted, BooleanSupplier orElse) {
      super(places);
      this.side = side;
      this.wanted = wanted;
      this.orElse = orElse;
      markAsEvent();
    }

    private boolean mayGoOn() {
      return side.watchFor(wanted) || orElse.getAsBoolean();
    }

    @Override
    protected boolean tryEnter() {
      return mayGoOn(); // Entering may mean a wait for the side's lock, so it comes afterwards.
    }
  }

  private final class Bystander extends Waiter {
    @Override
    protected boolean isReady() {
      return isGranted() || places.hasLapsed();
    }

    @Override
    protected long parkLimitNanos() {
      return LOOK_AGAIN_NANOS;
    }
  }
}
