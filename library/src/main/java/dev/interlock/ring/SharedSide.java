package dev.interlock.ring;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Trace;
import dev.interlock.ring.Line.Place;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A side of a many-to-many ring. Entering takes the side's lock, and nobody waits for slots while
 * holding it. Such threads stand in a {@link Line}, and each that leaves it wakes the next if slots
 * are left.
 *
 * <p>A newcomer passes the line until the oldest waiter is due. Then it gives way:
 *
 * <pre>
 * the oldest's slots   a call that may wait    any other call
 * are there            reserves them for it,   reserves them for it, stands back
 *                      and joins the line      until it has been in, and begins again
 * are not              joins the line          goes on, with the slots that there are now
 * </pre>
 *
 * <p>So a call that may not wait is never refused slots that nobody has used.
 */
final class SharedSide extends Side {
  private final Line line;
  private final Mutex lock;
  private final SharedSide other;

  /** Whether the holder of the lock came from the line, and so must wake the next. */
  private boolean holderWaited;

  /** Whether slots that come while this holder is inside are kept for a waiter. */
  private boolean limitFrozen;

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
  Line waiters() {
    return line;
  }

  @Override
  boolean isOpen() {
    return false;
  }

  @Override
  void enter() {
    enter(Deadline.UNINTERRUPTIBLE, /* mayWait= */ false);
  }

  @Override
  Outcome enter(Deadline untimed, boolean mayWait) {
    Outcome outcome = lock.lock(untimed);
    while (outcome == Outcome.GRANTED && line.oldest() != null && givesWay(mayWait)) {
      outcome = mayWait ? Outcome.TIMED_OUT : line.standBack(untimed);
      if (outcome == Outcome.GRANTED) {
        outcome = lock.lock(untimed);
      }
    }
    return outcome;
  }

  /** Returns whether the newcomer that holds the lock must give way, and if so unlocks. */
  private boolean givesWay(boolean mayWait) {
    boolean stays = false;
    try {
      Place due = line.due();
      if (due == null) {
        stays = true;
      } else if (has(due.wanted)) {
        line.reserveFor(due);
      } else if (!mayWait) {
        limitFrozen = true;
        stays = true;
      }
      return !stays;
    } finally {
      if (!stays) {
        lock.unlock();
      }
    }
  }

  @Override
  void refresh() {
    if (!limitFrozen) {
      super.refresh();
    }
  }

  @Override
  void exit() {
    lock.requireHeld(); // A region may be closed by the wrong thread.
    boolean wakesNext = holderWaited;
    holderWaited = false;
    limitFrozen = false;
    lock.unlock();
    if (wakesNext) {
      line.wake();
    }
  }

  @Override
  Outcome awaitAndEnter(int wanted, BooleanSupplier orElse, Deadline deadline) {
    Place place = line.new Place(this, wanted, orElse);
    Trace trace = Trace.begin(line, awaited());
    Outcome outcome = null;
    try {
      line.join(place);
      outcome = awaitTurn(place, orElse, deadline);
      if (outcome != Outcome.GRANTED) {
        line.leave(place);
        Outcome lastTry = tryEnter(wanted, Deadline.INTERRUPTIBLE, /* mayWait= */ false);
        outcome = lastTry == Outcome.TIMED_OUT ? outcome : lastTry;
      }
      return outcome;
    } finally {
      if (outcome == null) {
        line.leave(place);
      }
      Trace.end(trace, outcome);
    }
  }

  private Outcome awaitTurn(Place place, BooleanSupplier orElse, Deadline deadline) {
    Deadline untimed =
        deadline.isInterruptible() ? Deadline.INTERRUPTIBLE : Deadline.UNINTERRUPTIBLE;
    while (true) {
      boolean mayStall = line.mayStrand(place) && seemsToHave(place.wanted);
      Outcome outcome =
          mayStall ? line.awaitForAWhile(place, deadline) : line.await(place, deadline);
      if (outcome == Outcome.GRANTED) {
        line.renewFor(place);
        outcome = lock.lock(untimed);
      }
      if (outcome != Outcome.GRANTED || stayIfAdmitted(place, orElse)) {
        return outcome;
      }
      Outcome reason = deadline.reasonToGiveUp();
      if (reason != null) {
        return reason;
      }
    }
  }

  private boolean stayIfAdmitted(Place place, BooleanSupplier orElse) {
    try {
      if (has(place.wanted) || orElse.getAsBoolean()) {
        holderWaited = line.admit(place);
        Place due = holderWaited ? null : line.due();
        if (due != null && has(due.wanted)) {
          line.reserveFor(due);
        }
      }
      return holderWaited;
    } finally {
      if (!holderWaited) {
        lock.unlock();
      }
    }
  }

  /**
   * Returns whether there seem to be that many slots. If not, the other side's next move wakes the
   * line: this writes the flag and then reads the counter, a move writes the counter and then reads
   * the flag, and all four accesses are volatile.
   */
  boolean watchFor(int wanted) {
    if (seemsToHave(wanted)) {
      return true;
    }
    other.watched = 1;
    return seemsToHave(wanted);
  }

  @Override
  void handOver(long end) {
    publishWithFence(end);
    if (watched != 0) {
      watched = 0;
      other.wake();
    }
  }

  @Override
  void wake() {
    line.wake();
  }
}
