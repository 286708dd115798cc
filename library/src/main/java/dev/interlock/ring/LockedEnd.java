package dev.interlock.ring;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Trace;
import dev.interlock.ring.SlotWaitQueue.SlotWaiter;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An end of a many-to-many ring. Entering takes the end's lock, and nobody waits for slots while
 * holding it. Such threads join a {@link SlotWaitQueue}, and each that leaves it wakes the next if
 * slots are left.
 *
 * <p>A newcomer passes the queue until the oldest waiter is due. Then it gives way:
 *
 * <pre>
 * the oldest's slots   a call that may wait    any other call
 * are there            reserves them for it,   reserves them for it, waits
 *                      and joins the queue     until it has been in, and cuts in
 * are not              joins the queue         goes on, with the slots that there are now
 * </pre>
 *
 * <p>So a call that may not wait is never refused slots that nobody has used. It <em>cuts in</em>
 * by going on ahead of the next waiter, even if that is due or the end is reserved for it. It would
 * else wait for the whole line, and a crowd of such calls would be woken once for each waiter. The
 * oldest can be passed like that only by calls that began before it became the oldest.
 */
final class LockedEnd extends RingEnd {
  private final SlotWaitQueue queue;
  private final Mutex lock;
  private final LockedEnd other;

  /** Whether the holder of the lock came from the queue, and so must wake the next. */
  private boolean holderWaited;

  /** Whether the holder cut in, and so may use up slots that are reserved. */
  private boolean holderCutIn;

  /** Whether slots that come while this holder is inside are kept for a waiter. */
  private boolean limitFrozen;

  /** Creates the consumer's end for this producer, or, given null, both of the ends. */
  LockedEnd(String kind, int capacity, Waiting waiting, long start, @Nullable LockedEnd producer) {
    super(producer == null ? capacity : 0, start);
    queue = new SlotWaitQueue(kind, awaited(), waiting);
    if (producer != null) {
      queue.labelAs(producer.queue);
    }
    lock = conceal(new Mutex(kind, /* reentrant= */ false, /* fair= */ false, waiting));
    other = producer != null ? producer : new LockedEnd(kind, capacity, waiting, start, this);
  }

  @Override
  LockedEnd other() {
    return other;
  }

  @Override
  SlotWaitQueue waiters() {
    return queue;
  }

  @Override
  void enter() {
    enter(Deadline.UNINTERRUPTIBLE, /* mayWait= */ false);
  }

  @Override
  Outcome enter(Deadline untimed, boolean mayWait) {
    Outcome outcome = lock.lock(untimed);
    SlotWaiter oldest = queue.oldest();
    while (outcome == Outcome.GRANTED && oldest != null && givesWay(mayWait)) {
      outcome = mayWait ? Outcome.TIMED_OUT : queue.awaitReservation(untimed);
      if (outcome == Outcome.GRANTED) {
        outcome = lock.lock(untimed);
      }
      if (outcome == Outcome.GRANTED && queue.oldest() != oldest) {
        holderCutIn = true;
        break;
      }
    }
    return outcome;
  }

  /** Returns whether the newcomer that holds the lock must give way, and if so unlocks. */
  private boolean givesWay(boolean mayWait) {
    boolean stays = false;
    try {
      SlotWaiter due = queue.due();
      if (due == null) {
        stays = true;
      } else if (has(due.wanted)) {
        queue.reserveFor(due);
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
    try {
      if (holderCutIn) {
        holderCutIn = false;
        reviewReservation();
      }
    } finally {
      lock.unlock();
    }
    if (wakesNext) {
      queue.wake();
    }
  }

  /**
   * Ends a reservation whose slots are gone, since calls that may not wait are waiting for it. One
   * that stands is made anew: its waiter may have come while they were gone for an instant.
   */
  private void reviewReservation() {
    SlotWaiter oldest = queue.oldest();
    if (oldest != null && queue.isReserved()) {
      if (has(oldest.wanted)) {
        queue.reserveFor(oldest);
      } else {
        queue.endReservation();
      }
    }
  }

  @Override
  Outcome awaitAndEnter(int wanted, BooleanSupplier orElse, Deadline deadline) {
    SlotWaiter waiter = queue.new SlotWaiter(this, wanted, orElse);
    Trace trace = Trace.begin(queue, awaited());
    Outcome outcome = null;
    try {
      queue.join(waiter);
      outcome = awaitTurn(waiter, orElse, deadline);
      if (outcome != Outcome.GRANTED) {
        queue.leave(waiter);
        Outcome lastTry = tryEnter(wanted, Deadline.INTERRUPTIBLE, /* mayWait= */ false);
        outcome = lastTry == Outcome.TIMED_OUT ? outcome : lastTry;
      }
      return outcome;
    } finally {
      if (outcome == null) {
        queue.leave(waiter);
      }
      Trace.end(trace, outcome);
    }
  }

  private Outcome awaitTurn(SlotWaiter waiter, BooleanSupplier orElse, Deadline deadline) {
    Deadline untimed =
        deadline.isInterruptible() ? Deadline.INTERRUPTIBLE : Deadline.UNINTERRUPTIBLE;
    while (true) {
      boolean mayStall = queue.mayStrand(waiter) && seemsToHave(waiter.wanted);
      Outcome outcome =
          mayStall ? queue.awaitForAWhile(waiter, deadline) : queue.await(waiter, deadline);
      if (outcome == Outcome.GRANTED) {
        queue.renewFor(waiter);
        outcome = lock.lock(untimed);
      }
      if (outcome != Outcome.GRANTED || stayIfAdmitted(waiter, orElse)) {
        return outcome;
      }
      Outcome reason = deadline.reasonToGiveUp();
      if (reason != null) {
        return reason;
      }
    }
  }

  private boolean stayIfAdmitted(SlotWaiter waiter, BooleanSupplier orElse) {
    try {
      if (has(waiter.wanted) || orElse.getAsBoolean()) {
        holderWaited = queue.admit(waiter);
        SlotWaiter due = holderWaited ? null : queue.due();
        if (due != null && has(due.wanted)) {
          queue.reserveFor(due);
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
   * Returns whether there seem to be that many slots. If not, the other end's next move wakes the
   * queue: this writes the flag and then reads the counter, a move writes the counter and then
   * reads the flag, and all four accesses are volatile.
   */
  boolean watchFor(int wanted) {
    if (seemsToHave(wanted)) {
      return true;
    }
    other.watched = 1;
    return seemsToHave(wanted);
  }

  @Override
  void handOver(long next) {
    publishWithFence(next);
    if (watched != 0) {
      watched = 0;
      other.wake();
    }
  }

  @Override
  void wake() {
    queue.wake();
  }
}
