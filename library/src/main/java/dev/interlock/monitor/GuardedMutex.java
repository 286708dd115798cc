package dev.interlock.monitor;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.PassingQueue;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Trace;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link Monitor}: a mutex that signals by itself. To keep them apart from the
 * core's spin guard, a user's guards are called <em>predicates</em> here.
 *
 * <p>A thread whose predicate is false leaves a {@link Claim} in that predicate's {@link Line} and
 * sleeps. An owner that lets go, in whatever way, looks for the oldest claim whose predicate is
 * true. A fair mutex hands itself to that claim. The other kind <em>wakes</em> the claim by moving
 * it into the queue for the mutex, where newcomers may pass it. If they have made its predicate
 * false again, it goes back to sleep in its old place, and once it is due by the rule of {@link
 * PassingQueue}, it is given the mutex the next time.
 *
 * <p>No wake-up is lost, because whenever the mutex is let go, either every claim's predicate is
 * false or some thread is on its way in, and that thread will let go in its turn. So a woken claim
 * shuts its {@link Gate}, and until it is in, owners neither evaluate nor wake the claims behind
 * that gate. If it gives up before it gets there, it has no right to evaluate anything, and wakes
 * the oldest of them to go in its place.
 *
 * <p>The lines are changed under the spin guard, and predicates run outside it. That is safe
 * because only the owner adds to the lines, and it checks that the claim it chose is still there.
 */
@SuppressWarnings("serial") // See Synchronizer.
final class GuardedMutex extends Mutex {
  // Linked now, because a release must not need memory.
  private static final Predicate<Claim> CAN_GO_ON = Claim::canGoOn;

  @SuppressWarnings("UnnecessaryLambda") // As above.
  private static final Predicate<Claim> ANY = claim -> true;

  /** The lines that are not empty, in the order they were opened. */
  private volatile @Nullable Line firstLine;

  private @Nullable Line lastLine;
  private long nextTicket;
  private int claimCount;

  /** Claims with a lower ticket were asleep when one last went to the back of the queue. */
  private long roundTicket;

  /** The gate of all the lines, or null if each has its own. */
  private final @Nullable Gate commonGate;

  /** Whether the owner is evaluating the predicates of sleepers. */
  private boolean choosing;

  /**
   * Creates a free mutex.
   *
   * @param rivals whether a thread that passes one predicate may make another false. If not, a
   *     claim of each line can be on its way at once and none is woken in vain for it.
   */
  GuardedMutex(String kind, boolean fair, boolean rivals, Waiting waiting) {
    super(kind, /* reentrant= */ true, fair, waiting);
    commonGate = rivals ? new Gate() : null;
  }

  /**
   * Takes a hold once the predicate is true, or takes none. It does not check for an early
   * interrupt.
   */
  @CanIgnoreReturnValue
  Outcome lockWhen(BooleanSupplier predicate, Deadline deadline) {
    return lockWhen(predicate, deadline, deadline);
  }

  /** The same, with one deadline for getting in to look and another for the predicate. */
  Outcome lockWhen(BooleanSupplier predicate, Deadline toLook, Deadline deadline) {
    Outcome entry = lock(toLook);
    if (entry != Outcome.GRANTED) {
      return entry;
    }
    Outcome outcome = null;
    try {
      if (predicate.getAsBoolean()) {
        outcome = Outcome.GRANTED;
      } else {
        outcome = sleepUntil(predicate, deadline, /* inside= */ holdCount() > 1);
      }
      return outcome;
    } finally {
      if (outcome != Outcome.GRANTED) {
        if (isHeldByCurrentThread()) {
          unlockThroughCallbacks();
        } else {
          noteRelease(); // It gave up in its sleep.
        }
      }
    }
  }

  /** Keeps the hold that the caller has just taken only if the predicate is true. */
  boolean keepIf(BooleanSupplier predicate) {
    boolean satisfied = false;
    try {
      satisfied = predicate.getAsBoolean();
      return satisfied;
    } finally {
      if (!satisfied) {
        unlockThroughCallbacks();
      }
    }
  }

  /** Waits until the predicate is true. However that ends, the caller has all its holds. */
  @CanIgnoreReturnValue
  Outcome waitFor(BooleanSupplier predicate, Deadline deadline) {
    requireHeld();
    return predicate.getAsBoolean()
        ? Outcome.GRANTED
        : sleepUntil(predicate, deadline, /* inside= */ true);
  }

  /**
   * Waits for a predicate that the owner has found false.
   *
   * @param inside whether the caller is in the middle of its critical section, so that it may have
   *     changed the state and must not come back without the mutex
   */
  private Outcome sleepUntil(BooleanSupplier predicate, Deadline deadline, boolean inside) {
    Outcome outcome = deadline.reasonToGiveUp();
    if (outcome != null) {
      return outcome;
    }
    if (inside) {
      prepareToRegain();
    }
    int holds = holdCount();
    Trace trace = Trace.begin(this, "guard");
    try {
      if (inside && isFair() && queueLength() > 0) {
        goToTheBack();
        if (predicate.getAsBoolean()) {
          outcome = Outcome.GRANTED;
          return outcome;
        }
      }
      outcome = claim(predicate, deadline, inside);
    } finally {
      if (isHeldByCurrentThread()) {
        restoreHolds(holds);
      }
      Trace.end(trace, outcome);
    }
    boolean justInTime =
        outcome == Outcome.TIMED_OUT && isHeldByCurrentThread() && predicate.getAsBoolean();
    return justInTime ? Outcome.GRANTED : outcome;
  }

  /**
   * Lets in the threads that are queued for a fair mutex. Claims go ahead of that queue, so without
   * this two threads that wait for each other in turn could keep it waiting forever.
   */
  private void goToTheBack() {
    Waiter waiter = newWaiter();
    join(waiter);
    int holds = suspendHolds();
    give();
    wakeSuccessor();
    awaitRegardless(waiter);
    restoreHolds(holds);
  }

  private Outcome claim(BooleanSupplier predicate, Deadline deadline, boolean inside) {
    requireNotChoosing();
    Claim claim = new Claim(lineFor(predicate), inside);
    file(claim);
    try {
      int holds = suspendHolds();
      if (inside) {
        give();
      } else {
        super.give(); // Nothing has changed since the last owner looked at the claims.
      }
      while (true) {
        Outcome outcome = sleep(claim, deadline);
        if (outcome != Outcome.GRANTED) {
          return outcome;
        }
        restoreHolds(holds);
        if (claim.failure != null) {
          GuardedMutex.<RuntimeException>rethrow(claim.failure);
        }
        if (predicate.getAsBoolean()) {
          return Outcome.GRANTED;
        }
        claim.passed = true;
        claim.turn = new Turn(claim);
        claim.line.gate.woken = null;
        holds = suspendHolds();
        give();
      }
    } finally {
      retire(claim);
    }
  }

  private Outcome sleep(Claim claim, Deadline deadline) {
    wakeSuccessor();
    Outcome outcome = null;
    try {
      outcome = await(claim.turn, deadline);
      return outcome;
    } finally {
      if (outcome != Outcome.GRANTED && claim.inside) {
        if (claim.line.gate.woken != claim) { // A woken one is in the queue for the mutex already.
          join(claim.turn);
        }
        awaitRegardless(claim.turn);
      }
    }
  }

  /** A lone producer and consumer do better in long turns than element by element. */
  @Override
  protected boolean retryFastPath(BooleanSupplier attempt) {
    return queueLength() > 0 && super.retryFastPath(attempt);
  }

  @Override
  public Waiter newWaiter() {
    requireNotChoosing(); // Every wait begins here, before it has changed anything.
    return super.newWaiter();
  }

  @Override
  protected void give() {
    requireNotChoosing();
    if (firstLine == null || (commonGate != null && commonGate.woken != null) || !serveOldest()) {
      super.give();
    } else {
      wakeSuccessor();
    }
  }

  private void requireNotChoosing() {
    if (choosing && isHeldByCurrentThread()) {
      throw new IllegalMonitorStateException("a guard must not leave or wait in " + label());
    }
  }

  /**
   * Serves the oldest claim that can go on, and returns whether that gave the mutex away. It does
   * so for each gate, because a woken claim that gives up passes its turn on only behind its own.
   */
  private boolean serveOldest() {
    while (true) {
      Claim claim;
      choosing = true;
      try {
        claim = oldestClaim(CAN_GO_ON);
      } finally {
        choosing = false;
      }
      if (claim == null) {
        return false;
      }
      lockQueue();
      try {
        if (claim.line.claims.contains(claim)) { // It may have given up meanwhile.
          if (isFair()) {
            handTo(claim.turn);
            return true;
          }
          claim.line.gate.woken = claim;
          claim.due = PassingQueue.dueTimeAtFront(claim.thread(), claim.since, claim.due);
          if (claim.passed && System.nanoTime() - claim.due >= 0) {
            passTo(claim.turn, claim.since, claim.due);
            return true;
          }
          wake(claim);
          if (commonGate != null) {
            return false;
          }
        }
      } finally {
        unlockQueue();
      }
    }
  }

  /**
   * Puts a claim in the queue for the mutex. If each went to the back, each would wait a whole
   * round of that queue after the one before it. So those that have sat through a round keep their
   * age.
   */
  private void wake(Claim claim) {
    if (claim.ticket < roundTicket) {
      enqueueByAge(claim.turn, claim.since, claim.due);
    } else {
      roundTicket = nextTicket;
      enqueue(claim.turn);
    }
  }

  /** Returns the oldest claim that heads its line and passes a test, or null. */
  private @Nullable Claim oldestClaim(Predicate<Claim> test) {
    Claim oldest = null;
    long ticketToBeat = Long.MAX_VALUE;
    for (Line line = firstLine; line != null && line.openedAt < ticketToBeat; line = line.next) {
      Claim head = line.claims.first();
      if (head != null && head.ticket < ticketToBeat && test.test(head)) {
        oldest = head;
        ticketToBeat = head.ticket;
      }
    }
    return oldest;
  }

  @Override
  protected void withdraw(Waiter waiter) {
    if (!(waiter instanceof Turn turn)) {
      super.withdraw(waiter);
      return;
    }
    if (takeIfReservedFor(turn)) {
      return;
    }
    Claim claim = turn.claim;
    Gate gate = claim.line.gate;
    unlink(claim);
    if (!claim.inside && gate.woken == claim) {
      Claim successor = gate == commonGate ? oldestClaim(ANY) : claim.line.claims.first();
      gate.woken = successor;
      if (successor != null) {
        enqueue(successor.turn);
      }
      super.withdraw(turn);
    }
  }

  /** Returns the predicate's line, which is a new one if nobody waits for it. */
  private Line lineFor(BooleanSupplier predicate) {
    Line line = findLine(predicate);
    return line == null ? new Line(predicate, commonGate == null ? new Gate() : commonGate) : line;
  }

  private @Nullable Line findLine(BooleanSupplier predicate) {
    Line line = firstLine;
    while (line != null && line.predicate != predicate) {
      line = line.next;
    }
    return line;
  }

  private void file(Claim claim) {
    Line line = claim.line;
    lockQueue();
    try {
      claim.ticket = nextTicket++;
      claim.due = PassingQueue.dueTime(claim.thread(), claim.since, claimCount++);
      if (line.claims.isEmpty()) { // It is new, or its last claim has just given up.
        open(line, claim.ticket);
      }
      line.claims.add(claim);
    } finally {
      unlockQueue();
    }
  }

  private void open(Line line, long ticket) {
    Line ahead = lastLine;
    line.openedAt = ticket;
    line.previous = ahead;
    line.next = null;
    lastLine = line;
    if (ahead == null) {
      firstLine = line;
    } else {
      ahead.next = line;
    }
  }

  private void retire(Claim claim) {
    lockQueue();
    try {
      unlink(claim);
      if (claim.line.gate.woken == claim) {
        claim.line.gate.woken = null;
      }
    } finally {
      unlockQueue();
    }
  }

  /** Takes a claim out of its line, if it is still there, and closes a line that is then empty. */
  private void unlink(Claim claim) {
    Line line = claim.line;
    if (!line.claims.remove(claim)) {
      return;
    }
    claimCount--;
    if (!line.claims.isEmpty()) {
      return;
    }
    Line ahead = line.previous;
    Line behind = line.next; // The link stays, for an owner that is looking at this line now.
    line.previous = null;
    if (behind == null) {
      lastLine = ahead;
    } else {
      behind.previous = ahead;
    }
    if (ahead == null) {
      firstLine = behind;
    } else {
      ahead.next = behind;
    }
  }

  /** Returns an estimate of how many threads wait for this very predicate. */
  int waitingFor(BooleanSupplier predicate) {
    Line line = findLine(predicate);
    return line == null ? 0 : line.claims.size();
  }

  /** Returns an estimate of how many threads wait for any predicate. */
  int waitingForAny() {
    return firstLine == null ? 0 : claimCount; // The volatile read keeps a polling loop honest.
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    Purpose entry = super.purposeOf(waiter);
    return waiter instanceof Turn turn ? entry.after("guard", turn.claim.inside) : entry;
  }

  @Override
  protected String describeWaiters() {
    return ", " + queueLength() + " entering, " + waitingForAny() + " waiting for guards";
  }

  /** Throws what a predicate threw, even a checked exception that another language let through. */
  @SuppressWarnings("unchecked") // The cast is erased, which is the point.
  private static <T extends Throwable> void rethrow(Throwable failure) throws T {
    throw (T) failure;
  }

  /** Lets one woken claim at a time be on its way to the mutex. */
  private static final class Gate {
    /** The claim that has been woken and has yet to look at its predicate. */
    volatile @Nullable Claim woken;
  }

  /** The claims that share one predicate object, which one evaluation answers for all. */
  private static final class Line {
    final BooleanSupplier predicate;
    final Gate gate;
    final WaitQueue<Claim> claims = new WaitQueue<>();

    /** No claim in this line or a later one has a lower ticket. */
    long openedAt;

    @Nullable Line previous;
    volatile @Nullable Line next;

    Line(BooleanSupplier predicate, Gate gate) {
      this.gate = gate;
      this.predicate = predicate;
    }
  }

  /** A thread's place in a line. Nobody waits on it: each sleep has a {@link Turn} of its own. */
  private final class Claim extends Waiter {
    final Line line;
    final boolean inside;
    Turn turn = new Turn(this);
    final long since = System.nanoTime();
    long ticket;

    long due;

    /** Whether it has been woken in vain. */
    boolean passed;

    /** What the predicate threw when another thread evaluated it for this claim. */
    @Nullable Throwable failure;

    Claim(Line line, boolean inside) {
      this.line = line;
      this.inside = inside;
    }

    /** Returns whether the claim's thread should be served now: to go on, or to fail. */
    boolean canGoOn() {
      if (line.gate.woken != null) {
        return false;
      }
      try {
        return failure != null || line.predicate.getAsBoolean();
      } catch (VirtualMachineError e) {
        return true; // The fault may be this thread's, so let the other try for itself.
      } catch (Throwable thrown) {
        failure = thrown;
        return true;
      }
    }
  }

  /** One sleep of a claim, which ends with the mutex in hand. */
  private final class Turn extends Entrant {
    final Claim claim;

    Turn(Claim claim) {
      this.claim = claim;
      markAsEvent();
    }
  }
}
