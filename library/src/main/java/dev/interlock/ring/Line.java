package dev.interlock.ring;

import dev.interlock.Waiting;
import dev.interlock.internal.Contender;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.PassingQueue;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Synchronizer;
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
 */
@SuppressWarnings("serial") // See Synchronizer.
final class Line extends Synchronizer {
  /** Nobody says when a reservation lapses, so a thread that stands back looks this often. */
  private static final long LOOK_AGAIN_NANOS = 1_000_000;

  private final PassingQueue places = new PassingQueue();

  /** Calls that may not wait for slots, and stand back until a reservation has been used. */
  private final WaitQueue<Waiter> bystanders = new WaitQueue<>();

  private final String mode;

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
    lockGuard();
    try {
      if (places.hasLapsed()) {
        places.pass();
      }
      dismissBystanders();
      return places.isReserved() ? oldest() : null;
    } finally {
      unlockGuard();
    }
  }

  /** Keeps the side for a waiter whose slots are there, unless it has left. The same lock. */
  void reserveFor(Place due) {
    lockGuard();
    try {
      if (oldest() == due) {
        places.offer(/* free= */ true);
      }
    } finally {
      unlockGuard();
    }
    due.nudge();
  }

  /** Waits until the present reservation, if there is one, has been used or has lapsed. */
  Outcome standBack(Deadline deadline) {
    Waiter bystander = new Bystander();
    lockGuard();
    try {
      bystanders.add(bystander);
      dismissBystanders();
    } finally {
      unlockGuard();
    }
    Outcome outcome = await(bystander, deadline);
    cancel(bystander); // After a lapse it is still queued.
    return outcome;
  }

  private void dismissBystanders() {
    if (!places.isReserved()) {
      grantAll(bystanders);
    }
  }

  void join(Place place) {
    lockGuard();
    try {
      places.join(place);
    } finally {
      unlockGuard();
    }
  }

  /** Ends a wait if it is that waiter's turn, and returns whether it did. Under the side's lock. */
  boolean admit(Place place) {
    lockGuard();
    try {
      if (!places.mayEnter(place)) {
        return false;
      }
      places.admit(place);
      dismissBystanders();
      return true;
    } finally {
      unlockGuard();
    }
  }

  /** Wakes the oldest waiter if it can go on. */
  void wake() {
    Place oldest = oldest();
    if (oldest != null && oldest.mayGoOn()) {
      oldest.nudge();
    }
  }

  @Override
  protected void withdraw(Waiter waiter) {
    bystanders.remove(waiter);
    places.leave(waiter);
    dismissBystanders();
  }

  @Override
  protected void afterWithdrawal() {
    wake(); // The last move may have spent its wake-up on the waiter that has left.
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
