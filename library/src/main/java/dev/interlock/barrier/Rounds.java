package dev.interlock.barrier;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Handles;
import dev.interlock.internal.JvmErrors;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Threads;
import dev.interlock.internal.Trace;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.BrokenBarrierException;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link Barrier}. Each arrival adds one to the {@link Tally} and then watches it.
 * Completing a round and breaking it are each one change of that word, so exactly one happens.
 */
final class Rounds {
  private static final VarHandle TALLY =
      Handles.field(MethodHandles.lookup(), "tally", Tally.class);

  /** Not a ticket: the tally changed, or has been replaced. */
  static final long RETRY = -1;

  final int parties;
  private final @Nullable Runnable action;
  private final PartyQueues queues;
  private volatile Tally tally = new Tally();

  /** The thread that runs the action. Only that thread can find itself here. */
  private @Nullable Thread actor;

  /** Whether the running action has called reset. Only the actor touches it. */
  private boolean actionDidReset;

  Rounds(int parties, @Nullable Runnable action, Waiting waiting) {
    this.parties = parties;
    this.action = action;
    this.queues = new PartyQueues(parties, waiting);
  }

  /** Returns the tally that an arrival should try now. */
  Tally tally() {
    return tally;
  }

  /**
   * Counts an arrival. The last of a round completes it.
   *
   * @return the arrival's ticket, which is how many came before it in this tally, or {@link #RETRY}
   */
  long tryArrive(Tally current) throws BrokenBarrierException {
    long seen = current.word();
    if (!isOpen(current, seen)) {
      return RETRY;
    }
    long ticket = Tally.arrivals(seen);
    if (action != null && index(ticket) == 0) {
      JvmErrors.reserveStack();
      if (!current.change(seen, seen | Tally.ACTING)) {
        return RETRY;
      }
      act(action, current, seen);
    } else if (!current.change(seen, seen + Tally.ONE_ARRIVAL)) {
      return RETRY;
    } else if (index(ticket) == 0) {
      queues.roundCompleted();
    }
    return ticket;
  }

  /** Returns how many parties of its round come after a ticket. */
  int index(long ticket) {
    return parties - 1 - (int) (ticket % parties);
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
      current.set(after); // Nobody else writes the word while it says acting.
      if (Tally.isBroken(after)) {
        queues.broke();
      } else {
        queues.roundCompleted();
      }
    }
  }

  private void awaitAction(Tally current, long seen) {
    refuseInAction();
    queues.awaitAction(current, seen);
  }

  private void refuseInAction() {
    if (actor == Thread.currentThread()) {
      throw new IllegalMonitorStateException(
          Threads.describe(Thread.currentThread()) + " cannot wait in the action of " + label());
    }
  }

  /** Waits for a ticket's round to complete. A waiter that gives up in time breaks the barrier. */
  @CanIgnoreReturnValue
  Outcome await(Tally current, long ticket, Deadline deadline) throws BrokenBarrierException {
    int index = index(ticket);
    if (index == 0) {
      return Outcome.GRANTED; // Even if its own action has reset the barrier.
    }
    long roundEnd = ticket + index + 1;
    if (!Tally.isBroken(current.word()) && queues.completesSoon(current, roundEnd)) {
      return Outcome.GRANTED;
    }
    Trace trace = queues.beginTrace(); // From here, so that a broken round is a failure.
    Outcome outcome = null;
    try {
      outcome = awaitEnd(current, roundEnd, deadline);
      return outcome;
    } finally {
      Trace.end(trace, outcome);
    }
  }

  private Outcome awaitEnd(Tally current, long roundEnd, Deadline deadline)
      throws BrokenBarrierException {
    if (!Tally.hasEnded(current.word(), roundEnd)) {
      refuseInAction();
      Outcome outcome;
      try {
        outcome = queues.awaitRound(current, roundEnd, deadline);
      } catch (RuntimeException | Error e) {
        tryBreak(current, roundEnd); // The stack or the heap ran out, and this party is gone.
        throw e;
      }
      if (outcome != Outcome.GRANTED && tryBreak(current, roundEnd)) {
        return outcome;
      }
    }
    if (Tally.arrivals(current.word()) < roundEnd) {
      throw broken();
    }
    return Outcome.GRANTED;
  }

  /** Returns whether a ticket's round has completed or broken. */
  boolean hasEnded(Tally current, long ticket) {
    return Tally.hasEnded(current.word(), ticket + index(ticket) + 1);
  }

  /** Breaks a round, or returns false once it has ended some other way. */
  @CanIgnoreReturnValue
  private boolean tryBreak(Tally current, long roundEnd) {
    for (long seen = current.word(); !Tally.hasEnded(seen, roundEnd); seen = current.word()) {
      if (Tally.isActing(seen)) {
        refuseInAction();
        queues.awaitRound(current, roundEnd, Deadline.UNINTERRUPTIBLE); // Too late to give up.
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
      long seen = current.word();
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
      long seen = current.word();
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
      queues.broke();
    }
    return marked;
  }

  boolean isBroken() {
    long seen = tally.word();
    return Tally.isBroken(seen) && !Tally.isReset(seen);
  }

  int arrived() {
    long seen = tally.word();
    if (Tally.isActing(seen)) {
      return parties;
    }
    return Tally.isBroken(seen) ? 0 : (int) (Tally.arrivals(seen) % parties);
  }

  private BrokenBarrierException broken() {
    return new BrokenBarrierException(label() + " was broken or reset");
  }

  void setName(String name) {
    queues.setName(name);
  }

  String label() {
    return queues.label();
  }

  @Override
  public String toString() {
    return label()
        + "["
        + (isBroken() ? "broken" : arrived() + " of " + parties + " arrived")
        + "]";
  }
}
