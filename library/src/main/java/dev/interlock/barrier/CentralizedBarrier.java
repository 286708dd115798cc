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
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link Barrier}: each party adds one to a shared counter, and may go on once
 * that reaches the next multiple of the number of parties. The counter is one word:
 *
 * <pre>
 *  63 ... 3     2        1       0
 * ┌────────────┬────────┬───────┬────────┐
 * │ arrivals   │ acting │ reset │ broken │
 * └────────────┴────────┴───────┴────────┘
 * </pre>
 *
 * <p>The count only grows. So nothing is cleared between rounds, a fast party cannot lap a slow
 * one, and a party that wakes late can still tell how its own round ended. The last party of a
 * round sets <em>acting</em> while it runs the action, and counts itself only afterwards.
 *
 * <p>Completing a round and breaking it are each one change of the word, so exactly one happens. A
 * broken counter counts no more, and <em>reset</em> tells whoever sees it to put a new one in its
 * place. Threads sleep in the {@link PartyQueues}.
 */
final class CentralizedBarrier {
  private static final VarHandle COUNTER =
      Handles.field(MethodHandles.lookup(), "counter", Counter.class);

  /** Not a ticket: the counter changed, or has been replaced. */
  static final long RETRY = -1;

  final int parties;
  private final @Nullable Runnable action;
  private final PartyQueues queues;
  private volatile Counter counter = new Counter();

  /** The thread that runs the action. Only that thread can find itself here. */
  private @Nullable Thread actor;

  /** Whether the running action has called reset. Only the actor touches it. */
  private boolean actionDidReset;

  CentralizedBarrier(int parties, @Nullable Runnable action, Waiting waiting) {
    this.parties = parties;
    this.action = action;
    this.queues = new PartyQueues(parties, waiting);
  }

  /** Returns the counter that an arrival should try now. */
  Counter counter() {
    return counter;
  }

  /**
   * Counts an arrival. The last of a round completes it.
   *
   * @return the arrival's ticket, which is how many came before it in this counter, or {@link
   *     #RETRY}
   */
  long tryArrive(Counter current) throws BrokenBarrierException {
    long seen = current.word();
    if (!isOpen(current, seen)) {
      return RETRY;
    }
    long ticket = Counter.arrivals(seen);
    if (action != null && index(ticket) == 0) {
      JvmErrors.reserveStack(); // Whoever sets acting must be able to clear it.
      if (!current.change(seen, seen | Counter.ACTING)) {
        return RETRY;
      }
      act(action, current, seen);
    } else if (!current.change(seen, seen + Counter.ONE_ARRIVAL)) {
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

  /** Returns whether a counter takes arrivals. If it does not, the caller should look again. */
  private boolean isOpen(Counter current, long seen) throws BrokenBarrierException {
    if (Counter.isActing(seen)) {
      awaitAction(current, seen);
      return false;
    }
    if (Counter.isReset(seen)) {
      COUNTER.compareAndSet(this, current, new Counter());
      return false;
    }
    if (Counter.isBroken(seen)) {
      throw broken();
    }
    return true;
  }

  private void act(Runnable action, Counter current, long seen) {
    long after = seen | Counter.BROKEN;
    try {
      actor = Thread.currentThread();
      action.run();
      after = actionDidReset ? seen | Counter.BROKEN | Counter.RESET : seen + Counter.ONE_ARRIVAL;
    } finally {
      actor = null;
      actionDidReset = false;
      current.change(seen | Counter.ACTING, after); // Nobody else writes the word meanwhile.
      if (Counter.isBroken(after)) {
        queues.broke();
      } else {
        queues.roundCompleted();
      }
    }
  }

  private void awaitAction(Counter current, long seen) {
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
  Outcome await(Counter current, long ticket, Deadline deadline) throws BrokenBarrierException {
    int index = index(ticket);
    if (index == 0) {
      return Outcome.GRANTED; // Even if its own action has reset the barrier.
    }
    long roundEnd = ticket + index + 1;
    if (!Counter.isBroken(current.word()) && queues.completesSoon(current, roundEnd)) {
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

  private Outcome awaitEnd(Counter current, long roundEnd, Deadline deadline)
      throws BrokenBarrierException {
    if (!Counter.hasEnded(current.word(), roundEnd)) {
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
    if (Counter.arrivals(current.word()) < roundEnd) {
      throw broken();
    }
    return Outcome.GRANTED;
  }

  /** Returns whether a ticket's round has completed or broken. */
  boolean hasEnded(Counter current, long ticket) {
    return Counter.hasEnded(current.word(), ticket + index(ticket) + 1);
  }

  /** Breaks a round, or returns false once it has ended some other way. */
  @CanIgnoreReturnValue
  private boolean tryBreak(Counter current, long roundEnd) {
    for (long seen = current.word(); !Counter.hasEnded(seen, roundEnd); seen = current.word()) {
      if (Counter.isActing(seen)) {
        refuseInAction();
        queues.awaitRound(current, roundEnd, Deadline.UNINTERRUPTIBLE); // Too late to give up.
      } else if (tryMark(current, seen, Counter.BROKEN)) {
        return true;
      }
    }
    return false;
  }

  /** Breaks the barrier for a party that was interrupted before it came. */
  void breakInsteadOfArriving() throws BrokenBarrierException {
    while (true) {
      Counter current = counter;
      long seen = current.word();
      if (isOpen(current, seen) && tryMark(current, seen, Counter.BROKEN)) {
        return;
      }
    }
  }

  void reset() {
    if (actor == Thread.currentThread()) {
      actionDidReset = true;
      return;
    }
    Counter fresh = new Counter();
    while (true) {
      Counter current = counter;
      long seen = current.word();
      if (Counter.isActing(seen)) {
        awaitAction(current, seen);
      } else if (tryMark(current, seen, Counter.BROKEN | Counter.RESET)) {
        COUNTER.compareAndSet(this, current, fresh);
        return;
      }
    }
  }

  private boolean tryMark(Counter current, long seen, long marks) {
    boolean marked = current.change(seen, seen | marks);
    if (marked) {
      queues.broke();
    }
    return marked;
  }

  boolean isBroken() {
    long seen = counter.word();
    return Counter.isBroken(seen) && !Counter.isReset(seen);
  }

  int arrived() {
    long seen = counter.word();
    if (Counter.isActing(seen)) {
      return parties;
    }
    return Counter.isBroken(seen) ? 0 : (int) (Counter.arrivals(seen) % parties);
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

  /** All arrivals from the creation or a reset of the barrier until it breaks. */
  static final class Counter implements LongPredicate {
    private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);

    /** The word lies in the middle of an array, to have a cache line to itself. */
    private static final int WORD = 8;

    static final long BROKEN = 1;
    static final long RESET = 2;
    static final long ACTING = 4;
    static final long ONE_ARRIVAL = 8;

    private final long[] line = new long[2 * WORD];

    static long arrivals(long word) {
      return word >>> 3;
    }

    static boolean isBroken(long word) {
      return (word & BROKEN) != 0;
    }

    static boolean isReset(long word) {
      return (word & RESET) != 0;
    }

    static boolean isActing(long word) {
      return (word & ACTING) != 0;
    }

    /** Tests whether the round that ends at a given count is complete. */
    @Override
    public boolean test(long roundEnd) {
      return arrivals(word()) >= roundEnd;
    }

    static boolean hasEnded(long word, long roundEnd) {
      return arrivals(word) >= roundEnd || isBroken(word);
    }

    long word() {
      return (long) LONGS.getVolatile(line, WORD);
    }

    @CanIgnoreReturnValue
    boolean change(long from, long to) {
      return LONGS.compareAndSet(line, WORD, from, to);
    }
  }
}
