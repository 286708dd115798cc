package dev.interlock.barrier;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.barrier.CentralizedBarrier.Counter;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.Trace;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * Where the threads of a {@link Barrier} sleep, so that only those who can go on are woken.
 *
 * <p>Each watches the {@link Counter} for itself, and queues only when it is about to park. It
 * queues and then reads the counter; a waker changes the counter and then reads the queue. All four
 * accesses are volatile, so one of the two sees the other.
 */
@SuppressWarnings("serial") // Never serialized.
final class PartyQueues extends Synchronizer {
  private static final int CPUS = Runtime.getRuntime().availableProcessors();
  private static final String MODE = "round";

  /** Parties that wait for the end of their round. Earlier rounds are in front. */
  private final WaitQueue<Party> arrived = new WaitQueue<>();

  /** Threads that wait for the end of an action before they can arrive, break or reset. */
  private final WaitQueue<Party> latecomers = new WaitQueue<>();

  private final int parties;

  PartyQueues(int parties, Waiting waiting) {
    super("Barrier", waiting);
    this.parties = parties;
  }

  /** With fewer CPUs than parties, a spinner keeps one of the others from arriving. */
  private boolean maySpin() {
    return parties <= CPUS;
  }

  /** Spins for a moment, without allocating, and returns whether a round has completed. */
  boolean completesSoon(Counter counter, long roundEnd) {
    return maySpin() && spinUntil(counter, roundEnd);
  }

  @Nullable Trace beginTrace() {
    return Trace.begin(this, MODE);
  }

  /** Waits until the round that ends at a given count has completed or broken. */
  @CanIgnoreReturnValue
  Outcome awaitRound(Counter counter, long roundEnd, Deadline deadline) {
    Party party = new Party(counter, roundEnd, maySpin());
    party.markAsEvent();
    return awaitIn(arrived, party, deadline);
  }

  /** Waits until the action that was running when the counter had this word is over. */
  void awaitAction(Counter counter, long word) {
    Party latecomer = new Party(counter, Counter.arrivals(word) + 1, maySpin());
    Trace trace = beginTrace();
    Outcome outcome = null;
    try {
      outcome = awaitIn(latecomers, latecomer, Deadline.UNINTERRUPTIBLE);
    } finally {
      Trace.end(trace, outcome);
    }
  }

  private Outcome awaitIn(WaitQueue<Party> queue, Party party, Deadline deadline) {
    if (spin(party, deadline)) {
      return Outcome.GRANTED;
    }
    lockQueue();
    try {
      queue.add(party);
    } finally {
      unlockQueue();
    }
    Outcome outcome = awaitParked(party, deadline);
    if (outcome == Outcome.GRANTED && !party.isGranted()) {
      cancel(party); // It saw the end for itself, so it is still queued.
    }
    return outcome;
  }

  /**
   * Wakes the parties of a round that has completed, and enough latecomers for the next. Each of
   * those arrives, or breaks the barrier, or finds another action running. So either the barrier
   * breaks or another action ends, and both wake more.
   */
  void roundCompleted() {
    wake(parties);
  }

  /** Wakes all who wait on a counter that has broken. */
  void broke() {
    wake(Integer.MAX_VALUE);
  }

  private void wake(int mostLatecomers) {
    if (arrived.isEmpty() && latecomers.isEmpty()) {
      return;
    }
    lockQueue();
    try {
      grantReady(arrived, Integer.MAX_VALUE);
      grantReady(latecomers, mostLatecomers);
    } finally {
      unlockQueue();
    }
  }

  /** A party that is ready behind one that is not was ready when it queued, and never parks. */
  private void grantReady(WaitQueue<Party> queue, int most) {
    for (int granted = 0; granted < most; granted++) {
      Party oldest = queue.first();
      if (oldest == null || !oldest.isReady()) {
        return;
      }
      queue.remove(oldest);
      grant(oldest);
    }
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of(MODE);
  }

  @Override
  protected void withdraw(Waiter waiter) {
    arrived.remove(waiter);
    latecomers.remove(waiter);
  }

  /** Waits for the end of a round. An action ends with its round, so latecomers do that too. */
  private static final class Party extends Waiter {
    private final Counter counter;
    private final long roundEnd;
    private final boolean maySpin;

    Party(Counter counter, long roundEnd, boolean maySpin) {
      this.counter = counter;
      this.roundEnd = roundEnd;
      this.maySpin = maySpin;
    }

    @Override
    protected boolean isReady() {
      return Counter.hasEnded(counter.word(), roundEnd);
    }

    @Override
    protected boolean isNext() {
      return maySpin;
    }
  }
}
