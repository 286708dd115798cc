package dev.interlock.internal;

import dev.interlock.Waiting;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * The sleeping lock: one word that says whether it is taken, and a queue.
 *
 * <pre>
 * taken  owner     reserved
 *   no   none         -       free
 *  yes   a thread     -       held
 *  yes   none         x       kept for the oldest waiter, which is on its way
 * </pre>
 *
 * <p><b>Admission.</b> A newcomer takes a free mutex even if others are queued, unless the mutex is
 * fair. Otherwise it joins the queue. Of the waiters, only the oldest may take the mutex.
 *
 * <p><b>Release.</b> Newcomers may pass a waiter for a millisecond, plus 0.18 ms for each waiter
 * that was ahead, or 0.025 ms if it is a virtual thread. Then all who are in line are <em>due</em>,
 * and are served one after another. {@link PassingQueue} keeps those times. An owner lets go in one
 * of three ways.
 *
 * <pre>
 *           taken   the owner    when
 * free        no    none         normally; the oldest is woken, and competes with newcomers
 * hand off   yes    the oldest   the mutex is fair, or the oldest is due
 * reserve    yes    none         the oldest is due, and a virtual thread
 * </pre>
 *
 * <p>A virtual thread is not made the owner, because every carrier may be pinned by threads that
 * want this very mutex. Its reservation <em>lapses</em> if it does not come in time, and then
 * anyone may take the mutex.
 *
 * <p>No wake-up is lost between a thread that queues and one that frees. The first writes the queue
 * and then reads the word, the second writes the word and then reads the queue, and all four
 * accesses are volatile. Callers may lean on that fence too, unless the mutex is fair: if one
 * thread frees the word and then reads a volatile flag, and another sets the flag and then tries to
 * lock, one of them sees the other, or a third gets the lock. For that, a waiter that gives up
 * while the mutex is reserved for it takes it after all.
 */
@SuppressWarnings("serial") // See Synchronizer.
public class Mutex extends QueuedLock {
  private static final VarHandle TAKEN =
      Handles.field(MethodHandles.lookup(), "taken", boolean.class);

  private final PassingQueue queue = new PassingQueue();
  private final boolean fair;

  /** A boolean finds room beside the owner, so that a change of hands moves one cache line. */
  private volatile boolean taken;

  /** Creates a free mutex for the public class of this simple name. */
  public Mutex(String kind, boolean reentrant, boolean fair, Waiting waiting) {
    super(kind, reentrant, waiting);
    this.fair = fair;
  }

  @Override
  protected boolean tryTake(Thread current) {
    if (fair) {
      return queue.isEmpty() && seizeFor(current);
    }
    return seizeFor(current) || (queue.isReserved() && queue.hasLapsed() && takeLapsed(current));
  }

  private boolean seizeFor(Thread thread) {
    // No read first: the line would come from the last owner twice, to read and then to write.
    if (TAKEN.compareAndSet(this, false, true)) {
      setExclusiveOwnerThread(thread);
      return true;
    }
    return false;
  }

  private boolean takeLapsed(Thread current) {
    JvmErrors.reserveStack();
    lockQueue();
    try {
      boolean lapsed = queue.isReserved() && queue.hasLapsed();
      if (lapsed) {
        queue.pass();
        setExclusiveOwnerThread(current);
      }
      return lapsed;
    } finally {
      unlockQueue();
    }
  }

  @Override
  protected boolean retryFastPath(BooleanSupplier attempt) {
    return queue.isEmpty() ? retryBriefly(attempt) : !fair && retryInCrowd(queue, attempt);
  }

  @Override
  protected void give() {
    if (!queue.isEmpty() && (fair || queue.isOldestDue()) && giveToOldest()) {
      return;
    }
    setExclusiveOwnerThread(null);
    taken = false;
    queue.wakeOldestUnlessNapping();
  }

  private boolean giveToOldest() {
    lockQueue();
    try {
      Contender oldest = queue.first();
      if (oldest == null) {
        return false; // It has just given up.
      }
      passTo(oldest);
    } finally {
      unlockQueue();
    }
    wakeSuccessor();
    return true;
  }

  private void passTo(Contender oldest) {
    if (fair) {
      queue.remove(oldest);
      handTo(oldest);
    } else if (!Threads.isVirtual(oldest.thread())) {
      queue.handOver(oldest);
      handTo(oldest);
    } else {
      queue.offer(/* free= */ true);
      setExclusiveOwnerThread(null);
    }
  }

  @Override
  public final void wakeSuccessor() {
    if (isUnowned()) {
      queue.wakeOldest();
    }
  }

  private boolean isUnowned() {
    return !taken || queue.isReserved();
  }

  /**
   * Makes a waiter that is in no queue the owner, ahead of everyone. The owner calls it under the
   * queue lock, with exactly one hold, in place of unlocking.
   */
  public void handTo(Waiter waiter) {
    setExclusiveOwnerThread(waiter.thread());
    grant(waiter);
  }

  /**
   * Like {@link #handTo}, for a waiter that began to wait elsewhere and is due. It cannot stall on
   * a pinned carrier. {@link #wakeSuccessor} must follow, outside the queue lock.
   */
  protected final void passTo(Entrant waiter, long since, long due) {
    queue.joinAtFront(waiter, since, due);
    passTo(waiter);
  }

  /**
   * Puts in line a waiter that began to wait elsewhere: at the front if it is the oldest of all,
   * and else at the back. The owner calls it under the queue lock.
   */
  protected final void enqueueByAge(Entrant waiter, long since, long due) {
    if (queue.allCameAfter(since)) {
      queue.joinAtFront(waiter, since, due);
    } else {
      queue.join(waiter);
    }
  }

  @Override
  public Waiter newWaiter() {
    return new Entrant();
  }

  @Override
  public void enqueue(Waiter waiter) {
    if (fair) {
      queue.add((Entrant) waiter);
    } else if (waiter.thread() == Thread.currentThread() && !taken && seizeFor(waiter.thread())) {
      grant(waiter); // It is a newcomer still, and the oldest may have no carrier to come on.
    } else {
      queue.join((Entrant) waiter);
    }
  }

  @Override
  protected void withdraw(Waiter waiter) {
    if (!takeIfReservedFor(waiter)) {
      queue.leave(waiter);
    }
  }

  /** Ends a wait in success if the mutex is being kept for it. Call it under the queue lock. */
  protected final boolean takeIfReservedFor(Waiter waiter) {
    return queue.isReserved() && waiter == queue.first() && enter((Entrant) waiter);
  }

  private boolean enter(Entrant waiter) {
    if (queue.isReserved()) {
      setExclusiveOwnerThread(waiter.thread());
    } else if (!seizeFor(waiter.thread())) {
      return false;
    }
    queue.admit(waiter);
    return true;
  }

  @Override
  protected final void afterWithdrawal() {
    wakeSuccessor(); // The last owner may have spent its wake-up on the waiter that has left.
  }

  @Override
  public boolean isLocked() {
    return taken;
  }

  @Override
  protected String describeWaiters() {
    return ", " + queue.size() + " waiting";
  }

  /** Returns an estimate of how many threads wait for the lock. */
  public int queueLength() {
    return queue.size();
  }

  /** Returns the threads that wait for the lock, oldest first. */
  public List<Thread> queuedThreads() {
    return threadsIn(queue);
  }

  /** Returns whether the mutex always hands off. */
  public boolean isFair() {
    return fair;
  }

  /** A waiter for the mutex. */
  public class Entrant extends Contender {
    /** A copy, because the mutex's fields share the cache line that a spinner must leave alone. */
    private final boolean inOrder = fair;

    /** Creates a wait for the current thread. */
    public Entrant() {
      super(queue);
    }

    @Override
    protected final boolean tryEnter() {
      if (!isUnowned()) {
        return false;
      }
      lockQueue();
      try {
        return isGranted() || (queue.mayEnter(this) && enter(this));
      } finally {
        unlockQueue();
      }
    }

    @Override
    protected final boolean peekReady() {
      return inOrder ? isReady() : super.peekReady();
    }

    @Override
    protected final int turnsAhead() {
      return inOrder ? queuedAhead : super.turnsAhead();
    }
  }
}
