package dev.interlock.barrier;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Handles;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Threads;
import dev.interlock.internal.Watchers;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.BrokenBarrierException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link Barrier}. Each arrival adds one to the {@link Tally} and then watches it.
 * Completing a round and breaking it are each one change of that word, so exactly one happens.
 */
final class Rounds {
  private static final VarHandle TALLY =
      Handles.field(MethodHandles.lookup(), "tally", Tally.class);

  final int parties;
  private final @Nullable Runnable action;
  private final Watchers watchers;
  private volatile Tally tally = new Tally();

  /** The thread that runs the action. Only that thread can find itself here. */
  private @Nullable Thread actor;

  /** Whether the running action has called reset. Only the actor touches it. */
  private boolean actionDidReset;

  Rounds(int parties, @Nullable Runnable action, Waiting waiting) {
    this.parties = parties;
    this.action = action;
    this.watchers = new Watchers("Barrier", waiting);
  }

  /** Counts an arrival and fills in its ticket. The last of a round completes it. */
  void arrive(Ticket ticket) throws BrokenBarrierException {
    while (true) {
      Tally current = tally;
      long seen = current.word;
      if (!isOpen(current, seen)) {
        continue;
      }
      ticket.tally = current;
      ticket.index = parties - 1 - (int) (Tally.arrivals(seen) % parties);
      ticket.roundEnd = Tally.arrivals(seen) + ticket.index + 1;
      if (ticket.index == 0 && action != null) {
        Threads.reserveStack();
        if (current.change(seen, seen | Tally.ACTING)) {
          act(action, current, seen);
          ticket.roundEnd = 0; // Its own wait succeeds even if the action has reset the barrier.
          return;
        }
      } else if (current.change(seen, seen + Tally.ONE_ARRIVAL)) {
        if (ticket.index == 0) {
          watchers.wakeAll();
        }
        return;
      }
    }
  }

  /** Returns whether a tally takes arrivals. If it does not, the caller should look again. */
  private boolean isOpen(Tally current, long seen) throws BrokenBarrierException {
    if (Tally.isActing(seen)) {
      awaitAction(current, seen);
      return false;
    }
    if (Tally.isReset(seen)) {
      TALLY.compareAndSet(this, current, new Tally());
      return false;
    }
    if (Tally.isBroken(seen)) {
      throw broken();
    }
    return true;
  }

  private void act(Runnable action, Tally current, long seen) {
    long after = seen | Tally.BROKEN;
    try {
      actor = Thread.currentThread();
      action.run();
      after = actionDidReset ? seen | Tally.BROKEN | Tally.RESET : seen + Tally.ONE_ARRIVAL;
    } finally {
      actor = null;
      actionDidReset = false;
      current.word = after; // Nobody else writes the word while it says acting.
      watchers.wakeAll();
    }
  }

  private void awaitAction(Tally current, long seen) {
    refuseInAction();
    watchers.awaitUntil(() -> current.word != seen, Deadline.UNINTERRUPTIBLE);
  }

  private void refuseInAction() {
    if (actor == Thread.currentThread()) {
      throw new IllegalMonitorStateException(
          Threads.describe(Thread.currentThread()) + " cannot wait in the action of " + label());
    }
  }

  /** Waits for a ticket's round to complete. A waiter that gives up in time breaks the barrier. */
  @CanIgnoreReturnValue
  Outcome await(Ticket ticket, Deadline deadline) throws BrokenBarrierException {
    if (isComplete(ticket)) {
      return Outcome.GRANTED;
    }
    refuseInAction();
    Outcome outcome;
    try {
      outcome = watchers.awaitUntil(ticket, deadline);
    } catch (RuntimeException | Error e) {
      tryBreak(ticket); // The stack or the heap ran out, and this party is gone.
      throw e;
    }
    if (outcome != Outcome.GRANTED && tryBreak(ticket)) {
      return outcome;
    }
    if (Tally.arrivals(ticket.tally.word) < ticket.roundEnd) {
      throw broken();
    }
    return Outcome.GRANTED;
  }

  /** Returns whether a ticket's round is complete, and throws if it broke. */
  boolean isComplete(Ticket ticket) throws BrokenBarrierException {
    long seen = ticket.tally.word;
    if (Tally.arrivals(seen) >= ticket.roundEnd) {
      return true;
    }
    if (Tally.isBroken(seen)) {
      throw broken();
    }
    return false;
  }

  /** Breaks a ticket's round, or returns false once it has ended some other way. */
  @CanIgnoreReturnValue
  private boolean tryBreak(Ticket ticket) {
    Tally current = ticket.tally;
    for (long seen = current.word; !ticket.isOver(seen); seen = current.word) {
      if (Tally.isActing(seen)) {
        awaitAction(current, seen);
      } else if (tryMark(current, seen, Tally.BROKEN)) {
        return true;
      }
    }
    return false;
  }

  /** Breaks the barrier for a party that was interrupted before it came. */
  void breakInsteadOfArriving() throws BrokenBarrierException {
    while (true) {
      Tally current = tally;
      long seen = current.word;
      if (isOpen(current, seen) && tryMark(current, seen, Tally.BROKEN)) {
        return;
      }
    }
  }

  void reset() {
    if (actor == Thread.currentThread()) {
      actionDidReset = true;
      return;
    }
    Tally fresh = new Tally();
    while (true) {
      Tally current = tally;
      long seen = current.word;
      if (Tally.isActing(seen)) {
        awaitAction(current, seen);
      } else if (tryMark(current, seen, Tally.BROKEN | Tally.RESET)) {
        TALLY.compareAndSet(this, current, fresh);
        return;
      }
    }
  }

  private boolean tryMark(Tally current, long seen, long marks) {
    boolean marked = current.change(seen, seen | marks);
    if (marked) {
      watchers.wakeAll();
    }
    return marked;
  }

  boolean isBroken() {
    long seen = tally.word;
    return Tally.isBroken(seen) && !Tally.isReset(seen);
  }

  int arrived() {
    long seen = tally.word;
    if (Tally.isActing(seen)) {
      return parties;
    }
    return Tally.isBroken(seen) ? 0 : (int) (Tally.arrivals(seen) % parties);
  }

  private BrokenBarrierException broken() {
    return new BrokenBarrierException(label() + " was broken or reset");
  }

  void setName(String name) {
    watchers.setName(name);
  }

  String label() {
    return watchers.label();
  }

  @Override
  public String toString() {
    return label()
        + "["
        + (isBroken() ? "broken" : arrived() + " of " + parties + " arrived")
        + "]";
  }

  /** Where an arrival stands. It is allocated before the arrival counts, and is true when over. */
  static final class Ticket implements BooleanSupplier {
    @SuppressWarnings("NullAway.Init") // Set by arrive(), before anything reads it.
    Tally tally;

    /** The count of arrivals that completes its round. */
    long roundEnd;

    int index;

    boolean isOver(long word) {
      return Tally.arrivals(word) >= roundEnd || Tally.isBroken(word);
    }

    @Override
    public boolean getAsBoolean() {
      return isOver(tally.word);
    }
  }
}
