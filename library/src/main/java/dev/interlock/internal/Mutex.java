package dev.interlock.internal;

import dev.interlock.Waiting;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;

/**
 * The sleeping lock: one word that says whether it is taken, and a queue.
 *
 * <p>An owner lets go in one of two ways. It <em>hands off</em>: the word stays taken, and the
 * oldest waiter wakes as the owner. Or it <em>frees</em> the word and nudges the oldest waiter,
 * which then competes with newcomers. Freeing is fast, because a running thread need not wait for a
 * sleeping one to wake; handing off is fair. A fair mutex always hands off. The other kind does so
 * once the oldest waiter has been queued for a millisecond.
 *
 * <p>No wake-up is lost between a thread that queues and one that frees. The first writes the queue
 * and then reads the word, the second writes the word and then reads the queue, and all four
 * accesses are volatile. Callers may lean on that fence too, unless the mutex is fair: if one
 * thread frees the word and then reads a volatile flag, and another sets the flag and then tries to
 * lock, one of them sees the other, or a third has the lock.
 *
 * <p>On a hot lock a nudge is mostly wasted: it costs the running thread a system call, and the
 * lock is taken again by the time the waiter is up. So a waiter that sees many unlocks go by while
 * it wakes asks not to be nudged, and naps for a tenth of a millisecond at a time until the lock
 * cools or is handed to it.
 */
@SuppressWarnings("serial") // See Synchronizer.
public class Mutex extends QueuedLock {
  private static final VarHandle TAKEN = Handles.field(MethodHandles.lookup(), "taken", int.class);

  /** How long newcomers may pass a waiter. */
  protected static final long HAND_OFF_AFTER_NANOS = 1_000_000;

  private static final long NAP_NANOS = 100_000;
  private static final int UNLOCKS_WHEN_HOT = 16;
  private static final int BURST_NANOS = 20_000;
  private static final int UNLOCKS_PER_READING_IN_BURST = 32;

  static {
    new Mutex("rehearsal", /* reentrant= */ false, /* fair= */ false, Waiting.PARK)
        .rehearseWaiting();
  }

  private final WaitQueue<Contender> queue = new WaitQueue<>();
  private final boolean fair;
  private volatile int taken;

  // Only the owner writes these, and only while a thread waits. They are narrow to keep locks
  // small.
  private short unlocks;
  private int lastClockReading;
  private boolean inBurst;

  /** Creates a free mutex for the public class of this simple name. */
  public Mutex(String kind, boolean reentrant, boolean fair, Waiting waiting) {
    super(kind, reentrant, waiting);
    this.fair = fair;
  }

  @Override
  protected boolean tryTake(Thread current) {
    return (!fair || queue.isEmpty()) && seizeFor(current);
  }

  private boolean seizeFor(Thread thread) {
    // No read first: the line would come from the last owner twice, to read and then to write.
    if (TAKEN.compareAndSet(this, 0, 1)) {
      setExclusiveOwnerThread(thread);
      return true;
    }
    return false;
  }

  @Override
  protected Outcome take(Deadline deadline) {
    boolean inTime = lingers() && queue.isEmpty() && lingerToTake(Linger.BRIEFLY);
    return inTime ? Outcome.GRANTED : super.take(deadline);
  }

  /** Returns whether a thread that finds the lock taken {@linkplain #linger tries again} first. */
  protected boolean lingers() {
    return true;
  }

  @Override
  protected void give() {
    if (!queue.isEmpty() && tryHandOff()) {
      return;
    }
    setExclusiveOwnerThread(null);
    taken = 0;
    Contender oldest = queue.first();
    if (oldest != null && !oldest.napping) {
      oldest.nudge();
    }
  }

  private boolean tryHandOff() {
    Contender oldest = queue.first();
    if (oldest == null || !(fair || isOverdue(oldest))) {
      return false;
    }
    lockGuard();
    try {
      oldest = queue.poll(); // The one seen above may have given up meanwhile.
      if (oldest != null) {
        handTo(oldest);
      }
      return oldest != null;
    } finally {
      unlockGuard();
    }
  }

  /**
   * Returns whether the oldest waiter's millisecond is up. The clock costs more than the rest of an
   * unlock, so during a burst of unlocks past a waiter that is awake it is read only now and then.
   */
  private boolean isOverdue(Contender oldest) {
    unlocks++;
    boolean awake = !oldest.parking || oldest.napping;
    if (awake && inBurst && unlocks % UNLOCKS_PER_READING_IN_BURST != 0) {
      return false;
    }
    long now = System.nanoTime();
    boolean overdue = now - oldest.queuedAt >= HAND_OFF_AFTER_NANOS;
    inBurst = !overdue && Integer.compareUnsigned((int) now - lastClockReading, BURST_NANOS) < 0;
    lastClockReading = (int) now;
    return overdue;
  }

  @Override
  public final void rouseSuccessor() {
    Contender oldest = queue.first();
    if (oldest != null && taken == 0) {
      oldest.nudge();
    }
  }

  /**
   * Makes a waiter that is in no queue the owner, ahead of everyone. The owner calls it under the
   * guard, with exactly one hold, in place of unlocking.
   */
  public void handTo(Waiter waiter) {
    setExclusiveOwnerThread(waiter.thread());
    grant(waiter);
  }

  @Override
  public Waiter newWaiter() {
    return new Contender();
  }

  @Override
  public void enqueue(Waiter waiter) {
    Contender contender = (Contender) waiter;
    if (!fair) {
      contender.queuedAt = System.nanoTime();
    }
    queue.add(contender);
  }

  @Override
  protected void withdraw(Waiter waiter) {
    queue.remove(waiter);
    // The last owner may have spent its nudge on the waiter that is leaving.
    Waiter oldest = queue.first();
    if (oldest != null && seizeFor(oldest.thread())) {
      queue.remove(oldest);
      grant(oldest);
    }
  }

  @Override
  public boolean isLocked() {
    return taken != 0;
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

  /** A waiter that is handed the lock, or takes it if it finds it free when it is the oldest. */
  public class Contender extends Waiter {
    /** A copy, because the mutex's fields share the cache line that a glance must leave alone. */
    private final boolean inOrder = fair;

    private long queuedAt;
    private short unlocksSeen;
    private boolean parkedBefore;

    /** Whether it will look again without a nudge. It is cleared before each look. */
    private volatile boolean napping;

    /** Creates a wait for the current thread. */
    public Contender() {}

    @Override
    protected final boolean isReady() {
      if (napping) {
        napping = false;
      }
      return isGranted() || (taken == 0 && queue.first() == this && seizeAndLeave());
    }

    @Override
    protected final boolean glance() {
      // Each look at the word takes its cache line from an owner that may want it again at once.
      return inOrder ? isReady() : isGranted();
    }

    @Override
    protected final int turnsAhead() {
      // Where newcomers pass, the line moves at no steady pace, and only its head should stay
      // awake.
      return inOrder || queuedAhead == 0 ? queuedAhead : Integer.MAX_VALUE;
    }

    @Override
    protected final long parkLimitNanos() {
      short seen = unlocks; // A racy read: it only chooses between two safe ways to sleep.
      boolean hot = parkedBefore && (char) (seen - unlocksSeen) >= UNLOCKS_WHEN_HOT;
      parkedBefore = true;
      unlocksSeen = seen;
      napping = hot && queue.first() == this;
      return napping ? NAP_NANOS : Long.MAX_VALUE;
    }

    private boolean seizeAndLeave() {
      lockGuard();
      try {
        if (!isGranted() && seizeFor(thread())) {
          queue.remove(this);
          granted = true;
        }
        return granted;
      } finally {
        unlockGuard();
      }
    }
  }
}
