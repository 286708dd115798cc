package dev.interlock.monitor;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.PassingQueue;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Trace;
import dev.interlock.internal.Waiter;
import java.util.function.BooleanSupplier;

/**
 * The algorithm of {@link Monitor}: a mutex with automatic signalling.
 *
 * <p><b>Admission.</b> A thread takes the {@link Mutex} and evaluates its guard. If that is true it
 * is in. If not, it joins the guard's queue, lets the mutex go and sleeps. The mutex has a queue of
 * its own, served oldest first, which a newcomer may pass for a short time unless it is fair.
 *
 * <p><b>Release.</b> An owner that lets go, in whatever way, finds the oldest waiter whose guard is
 * true. A fair mutex hands itself to that waiter. The other kind <em>wakes</em> it, by moving it
 * into the queue for the mutex, where newcomers may pass it. If they make its guard false again, it
 * goes back to sleep in its old place. Once it is also <em>due</em>, it is handed the mutex the
 * next time that it is chosen. It is due a millisecond after it began to wait, and a little later
 * for each waiter that was ahead; {@link PassingQueue} keeps those times.
 *
 * <pre>
 * a waiter is   in its guard's queue   in the mutex's queue   until
 * asleep        yes                    no                     an owner finds its guard true
 * woken         yes                    yes                    it has the mutex
 * the owner     yes                    no                     it has evaluated its guard again
 * </pre>
 *
 * <p>No wake-up is lost, because whenever the mutex is let go, either every waiter's guard is false
 * or some thread is on its way in, and that thread will let go in its turn. So while one waiter is
 * woken, owners neither evaluate nor wake its <em>rivals</em>: the waiters whose guards it may make
 * false. If it gives up on the way, it has no right to evaluate anything, and wakes its oldest
 * rival to go in its place.
 */
@SuppressWarnings("serial") // See Synchronizer.
final class GuardedMutex extends Mutex {
  private final GuardQueues waiters;

  /**
   * Waiters with a lower ticket were asleep when one last went to the back of the mutex's queue.
   */
  private long roundTicket;

  /** Whether the owner is evaluating the guards of waiters. */
  private boolean choosing;

  /**
   * Creates a free mutex.
   *
   * @param guardsCompete whether a thread that passes one guard may make another false. If not,
   *     only the waiters for one guard are rivals, and one for each guard can be woken at a time.
   */
  GuardedMutex(String kind, boolean fair, boolean guardsCompete, Waiting waiting) {
    super(kind, /* reentrant= */ true, fair, waiting);
    waiters = new GuardQueues(guardsCompete);
  }

  // Admission.

  /** Takes a hold once the guard is true, or takes none. It ignores an early interrupt. */
  @CanIgnoreReturnValue
  Outcome lockWhen(BooleanSupplier guard, Deadline deadline) {
    return lockWhen(guard, deadline, deadline);
  }

  /** The same, with one deadline for getting in to look and another for the guard. */
  Outcome lockWhen(BooleanSupplier guard, Deadline toLook, Deadline deadline) {
    Outcome entry = lock(toLook);
    if (entry != Outcome.GRANTED) {
      return entry;
    }
    Outcome outcome = null;
    try {
      if (guard.getAsBoolean()) {
        outcome = Outcome.GRANTED;
      } else {
        outcome = awaitGuard(guard, deadline, /* inside= */ holdCount() > 1);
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

  /** Keeps the hold that the caller has just taken only if the guard is true. */
  boolean keepIf(BooleanSupplier guard) {
    boolean satisfied = false;
    try {
      satisfied = guard.getAsBoolean();
      return satisfied;
    } finally {
      if (!satisfied) {
        unlockThroughCallbacks();
      }
    }
  }

  /** Waits until the guard is true. However that ends, the caller has all its holds. */
  @CanIgnoreReturnValue
  Outcome waitFor(BooleanSupplier guard, Deadline deadline) {
    requireHeld();
    return guard.getAsBoolean() ? Outcome.GRANTED : awaitGuard(guard, deadline, /* inside= */ true);
  }

  /**
   * Waits for a guard that the owner has found false.
   *
   * @param inside whether the caller is in the middle of its critical section, so that it may have
   *     changed the state and must not come back without the mutex
   */
  private Outcome awaitGuard(BooleanSupplier guard, Deadline deadline, boolean inside) {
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
        if (guard.getAsBoolean()) {
          outcome = Outcome.GRANTED;
          return outcome;
        }
      }
      outcome = waitInQueue(guard, deadline, inside);
    } finally {
      if (isHeldByCurrentThread()) {
        restoreHolds(holds);
      }
      Trace.end(trace, outcome);
    }
    boolean justInTime =
        outcome == Outcome.TIMED_OUT && isHeldByCurrentThread() && guard.getAsBoolean();
    return justInTime ? Outcome.GRANTED : outcome;
  }

  /**
   * Lets in the threads that are queued for a fair mutex. Waiters for guards go ahead of that
   * queue, so without this two threads that wait for each other in turn could keep it waiting.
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

  private Outcome waitInQueue(BooleanSupplier guard, Deadline deadline, boolean inside) {
    requireNotChoosing();
    GuardWaiter waiter = new GuardWaiter(waiters.queueFor(guard), inside, this);
    add(waiter);
    try {
      int holds = suspendHolds();
      if (inside) {
        give();
      } else {
        super.give(); // Nothing has changed since the last owner evaluated the guards.
      }
      while (true) {
        Outcome outcome = sleep(waiter, deadline);
        if (outcome != Outcome.GRANTED) {
          return outcome;
        }
        restoreHolds(holds);
        if (waiter.evaluate()) {
          return Outcome.GRANTED;
        }
        waiter.passed = true;
        waiter.entrant = newEntrantFor(waiter);
        waiters.setWokenRival(waiter.queue, null);
        holds = suspendHolds();
        give();
      }
    } finally {
      remove(waiter);
    }
  }

  /** Sleeps until the thread has the mutex again, or gives up outside its critical section. */
  private Outcome sleep(GuardWaiter waiter, Deadline deadline) {
    wakeSuccessor();
    Outcome outcome = null;
    try {
      outcome = await(waiter.entrant, deadline);
      return outcome;
    } finally {
      if (outcome != Outcome.GRANTED && waiter.inside) {
        if (!waiters.isWoken(waiter)) { // A woken one is in the queue for the mutex already.
          join(waiter.entrant);
        }
        awaitRegardless(waiter.entrant);
      }
    }
  }

  private void add(GuardWaiter waiter) {
    lockQueue();
    try {
      waiters.add(waiter);
    } finally {
      unlockQueue();
    }
  }

  private void remove(GuardWaiter waiter) {
    lockQueue();
    try {
      waiters.remove(waiter);
      if (waiters.isWoken(waiter)) {
        waiters.setWokenRival(waiter.queue, null);
      }
    } finally {
      unlockQueue();
    }
  }

  // Release.

  @Override
  protected void give() {
    requireNotChoosing();
    if (waiters.mayNeedWaking() && signal()) {
      wakeSuccessor();
    } else {
      super.give();
    }
  }

  /**
   * Serves the oldest waiter that can go on, and returns whether that gave the mutex away. It does
   * so for each set of rivals, because a woken waiter that gives up wakes only one of its own.
   */
  private boolean signal() {
    do {
      GuardWaiter waiter;
      choosing = true;
      try {
        waiter = waiters.oldestToWake();
      } finally {
        choosing = false;
      }
      if (waiter == null) {
        return false;
      }
      lockQueue();
      try {
        if (waiter.queue.contains(waiter)) { // It may have given up meanwhile.
          if (isFair()) {
            handTo(waiter.entrant);
            return true;
          }
          waiters.setWokenRival(waiter.queue, waiter);
          waiter.due = PassingQueue.dueTimeAtFront(waiter.thread(), waiter.since, waiter.due);
          if (waiter.passed && System.nanoTime() - waiter.due >= 0) {
            passTo(waiter.entrant, waiter.since, waiter.due);
            return true;
          }
          wake(waiter);
        }
      } finally {
        unlockQueue();
      }
    } while (waiters.mayNeedWaking());
    return false;
  }

  /**
   * Puts a waiter in the queue for the mutex. If each went to the back, each would wait a whole
   * round of that queue after the one before it. So those that have slept through a round keep
   * their age.
   */
  private void wake(GuardWaiter waiter) {
    if (waiter.ticket < roundTicket) {
      enqueueByAge(waiter.entrant, waiter.since, waiter.due);
    } else {
      roundTicket = waiters.nextTicket();
      enqueue(waiter.entrant);
    }
  }

  // Giving up.

  @Override
  protected void withdraw(Waiter leaver) {
    if (!(leaver instanceof GuardedEntrant entrant)) {
      super.withdraw(leaver);
      return;
    }
    if (takeIfReservedFor(entrant)) {
      return;
    }
    GuardWaiter waiter = entrant.waiter;
    waiters.remove(waiter);
    if (!waiter.inside && waiters.isWoken(waiter)) {
      GuardWaiter successor = waiters.oldestRival(waiter.queue);
      waiters.setWokenRival(waiter.queue, successor);
      if (successor != null) {
        enqueue(successor.entrant);
      }
      super.withdraw(entrant);
    }
  }

  // What else the core asks.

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

  private void requireNotChoosing() {
    if (choosing && isHeldByCurrentThread()) {
      throw new IllegalMonitorStateException("a guard must not leave or wait in " + label());
    }
  }

  /** Returns an estimate of how many threads wait for this very guard. */
  int waitingFor(BooleanSupplier guard) {
    return waiters.waitingFor(guard);
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    Purpose entry = super.purposeOf(waiter);
    return waiter instanceof GuardedEntrant entrant
        ? entry.after("guard", entrant.waiter.inside)
        : entry;
  }

  @Override
  protected String describeWaiters() {
    return ", " + queueLength() + " entering, " + waiters.size() + " waiting for guards";
  }

  Entrant newEntrantFor(GuardWaiter waiter) {
    return new GuardedEntrant(waiter);
  }

  /** One sleep of a waiter for a guard, which ends with the mutex in hand. */
  private final class GuardedEntrant extends Entrant {
    final GuardWaiter waiter;

    GuardedEntrant(GuardWaiter waiter) {
      this.waiter = waiter;
      markAsEvent();
    }
  }
}
