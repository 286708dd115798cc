package dev.interlock.internal;

/**
 * A waiter in a {@link PassingQueue}, which lets itself in when it may.
 *
 * <p>On a hot lock a wake-up is mostly wasted: it costs the running thread a system call, and the
 * lock is taken again by the time the waiter is up. So a waiter that sees many releases go by while
 * it wakes asks not to be woken, and naps for a tenth of a millisecond at a time until the lock
 * cools or is reserved for it.
 */
public abstract class Contender extends Waiter {
  private static final long NAP_NANOS = 100_000;
  private static final int RELEASES_WHEN_HOT = 16;

  /** How long a reservation for a virtual thread lasts at first. */
  private static final long FIRST_GRACE_NANOS = 1_000_000;

  private final PassingQueue queue;

  /** When its wait began. */
  long since;

  /** When newcomers must stop passing it, if it is the oldest by then. */
  volatile long due;

  /** Whether it has not run since the lock was last reserved for it. */
  private volatile boolean offered;

  private volatile long offerEnds;
  volatile long graceNanos = FIRST_GRACE_NANOS;

  /** Whether it will look again without being woken. It is cleared before each look. */
  volatile boolean napping;

  private boolean madeWay;

  /** The waiter that it made way for, by its {@link #since}: a reference would chain them all. */
  private long watched;

  private short releasesSeen;
  private boolean parkedBefore;

  /** Creates a wait for the current thread. */
  protected Contender(PassingQueue queue) {
    this.queue = queue;
  }

  /**
   * Takes the lock if nobody's hold is in the way, and returns whether it did. Under the guard, it
   * must ask {@link PassingQueue#mayEnter} again, and call {@link PassingQueue#admit}.
   */
  protected abstract boolean tryEnter();

  @Override
  protected final boolean isReady() {
    if (napping) {
      napping = false;
    }
    if (offered) {
      if (isLate()) {
        graceNanos = 2 * graceNanos;
      }
      offered = false;
    }
    return isGranted() || (queue.mayEnter(this) && tryEnter()) || (makeWay() && isReady());
  }

  /**
   * Yields, once, to a virtual thread for which the lock is reserved. If that one has still not
   * come then, this thread may be pinning the carrier that it needs, and must watch for the
   * reservation to lapse. That takes a timer, which costs a crowd far more than the yield.
   */
  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
  private boolean makeWay() {
    Contender oldest = queue.first();
    if (madeWay
        || oldest == null
        || oldest == this
        || !oldest.mayNotCome()
        || !queue.contains(this)) {
      return false;
    }
    madeWay = true;
    watched = oldest.since;
    if (Threads.isVirtual(thread())) {
      Thread.yield();
    }
    return true;
  }

  @Override
  protected boolean glance() {
    // Each look at the lock takes its cache line from an owner that may want it again at once.
    return isGranted() || (offered && isReady());
  }

  @Override
  protected int turnsAhead() {
    // Where newcomers pass, the line moves at no steady pace, and only its head should stay awake.
    return queuedAhead == 0 ? 0 : Integer.MAX_VALUE;
  }

  @Override
  protected final long parkLimitNanos() {
    short seen = queue.releases; // A racy read: it only chooses between two safe ways to sleep.
    boolean hot = parkedBefore && (char) (seen - releasesSeen) >= RELEASES_WHEN_HOT;
    parkedBefore = true;
    releasesSeen = seen;
    Contender oldest = queue.first();
    if (oldest == this) {
      napping = hot;
      return hot ? NAP_NANOS : Long.MAX_VALUE;
    }
    boolean watches = madeWay && oldest != null && oldest.since == watched && oldest.mayNotCome();
    return watches ? FIRST_GRACE_NANOS : Long.MAX_VALUE;
  }

  final void putOffUntil(long time) {
    if (time - due > 0) {
      due = time;
    }
  }

  final void offer(boolean free) {
    offerEnds = System.nanoTime() + (free ? graceNanos : Long.MAX_VALUE / 2);
    offered = true;
  }

  private boolean mayNotCome() {
    return offered && Threads.isVirtual(thread());
  }

  final boolean isLate() {
    return mayNotCome() && System.nanoTime() - offerEnds >= 0;
  }
}
