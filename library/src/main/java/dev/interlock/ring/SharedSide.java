package dev.interlock.ring;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.Trace;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A side of a many-to-many ring. Entering takes the side's lock, and nobody waits for slots while
 * holding it. Such threads stand in a <em>line</em>, where only the first watches the ring. So a
 * move wakes one thread and not a herd, and each that leaves wakes the next if slots are left.
 *
 * <p>No wake-up is lost. A waiter becomes the first and then it, or the thread that left before it,
 * reads the other side's counter. That side writes the counter and then looks for the first waiter.
 * All four accesses are volatile.
 */
final class SharedSide extends Side {
  private final Line line;
  private final Mutex lock;
  private final SharedSide other;

  /** Whether the holder of the lock came from the line, and so must wake the next. */
  private boolean holderWaited;

  /** Creates the consumer's side for this producer, or, given null, both of the sides. */
  SharedSide(
      String kind, int capacity, Waiting waiting, long start, @Nullable SharedSide producer) {
    super(producer == null ? capacity : 0, start);
    line = new Line(kind, awaited(), waiting);
    if (producer != null) {
      line.labelAs(producer.line);
    }
    lock = conceal(new Mutex(kind, /* reentrant= */ false, /* fair= */ false, waiting));
    other = producer != null ? producer : new SharedSide(kind, capacity, waiting, start, this);
  }

  @Override
  SharedSide other() {
    return other;
  }

  @Override
  Synchronizer waiters() {
    return line;
  }

  @Override
  boolean isOpen() {
    return false;
  }

  @Override
  void enter() {
    lock.lock();
  }

  @Override
  Outcome enter(boolean interruptibly) {
    return lock.lock(interruptibly ? Deadline.INTERRUPTIBLE : Deadline.UNINTERRUPTIBLE);
  }

  @Override
  void exit() {
    if (holderWaited) {
      holderWaited = false;
      lock.unlock();
      wake();
    } else {
      lock.unlock();
    }
  }

  @Override
  Outcome awaitAndEnter(int wanted, BooleanSupplier orElse, Deadline deadline) {
    Place place = new Place(wanted, orElse);
    Trace trace = Trace.begin(line, awaited());
    Outcome outcome = null;
    try {
      line.join(place);
      outcome = awaitTurn(place, deadline);
      return outcome;
    } finally {
      line.cancel(place);
      if (outcome == Outcome.GRANTED) {
        holderWaited = true; // Only once it has used its slots can it tell whether any are left.
      } else {
        wake();
      }
      Trace.end(trace, outcome);
    }
  }

  private Outcome awaitTurn(Place place, Deadline deadline) {
    while (true) {
      Outcome wait = line.await(place, deadline);
      Outcome entry = enter(deadline.isInterruptible());
      if (entry != Outcome.GRANTED || has(place.wanted) || place.orElse.getAsBoolean()) {
        return entry;
      }
      lock.unlock();
      Outcome reason = wait == Outcome.GRANTED ? deadline.reasonToGiveUp() : wait;
      if (reason != null) {
        return reason;
      }
    }
  }

  @Override
  void handOver(long end) {
    long moved = end - published();
    publishWithFence(end);
    Place first = other.line.places.first();
    // The first test spares a look at the other side's cache line.
    if (first != null && (moved >= first.wanted || first.mayGoOn())) {
      first.nudge();
    }
  }

  @Override
  void wake() {
    Place first = line.places.first();
    if (first != null && first.mayGoOn()) {
      first.nudge();
    }
  }

  /** A thread in the line. It is never granted anything: it helps itself, and then leaves. */
  private final class Place extends Waiter {
    final int wanted;
    final BooleanSupplier orElse;

    Place(int wanted, BooleanSupplier orElse) {
      this.wanted = wanted;
      this.orElse = orElse;
      markAsEvent();
    }

    boolean mayGoOn() {
      return seemsToHave(wanted) || orElse.getAsBoolean();
    }

    @Override
    protected boolean isReady() {
      return line.places.first() == this && mayGoOn();
    }

    @Override
    protected int turnsAhead() {
      return isNext() ? 0 : Integer.MAX_VALUE; // The line moves at no steady pace.
    }
  }

  @SuppressWarnings("serial") // See Synchronizer.
  private static final class Line extends Synchronizer {
    final WaitQueue<Place> places = new WaitQueue<>();
    private final String mode;

    Line(String kind, String mode, Waiting waiting) {
      super(kind, waiting);
      this.mode = mode;
    }

    void join(Place place) {
      lockGuard();
      try {
        places.add(place);
      } finally {
        unlockGuard();
      }
    }

    @Override
    protected void withdraw(Waiter waiter) {
      places.remove(waiter);
    }

    @Override
    protected Purpose purposeOf(Waiter waiter) {
      return Purpose.of(mode);
    }
  }
}
