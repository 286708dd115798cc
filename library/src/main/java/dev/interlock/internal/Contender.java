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

  private static final int YIELDS_TO_MAKE_WAY = 32;
  private static final int WATCH_GROWTH = 4;
  private static final long LONGEST_WATCH_NANOS = 1_000_000_000;

  private final PassingQueue queue;

  /** When its wait began. */
  long since;

  // When newcomers must stop passing it as the oldest, if that is not when the line is due.
  private volatile long ownDueTime;
  private volatile boolean hasOwnDueTime;

  /** Whether it has been called to the lock, and has not run since. */
  volatile boolean offered;

  private volatile long offerEnds;
  volatile long graceNanos = FIRST_GRACE_NANOS;

  /** Whether it will look again without being woken. It is cleared before each look. */
  volatile boolean napping;

  private boolean madeWay;

  /** How long it may park before it looks whether the oldest has a carrier, or zero if for ever. */
  private long watchNanos;

  private short releasesSeen;
  private boolean parkedBefore;

  /** Creates a wait for the current thread. */
  protected Contender(PassingQueue queue) {
    this.queue = queue;
  }

  /**
   * Takes the lock if nobody's hold is in the way, and returns whether it did. Under the queue
   * lock, it must ask {@link PassingQueue#mayEnter} again, and call {@link PassingQueue#admit}.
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
   * Yields to a virtual thread for which the lock is reserved. If that one has still not come then,
   * this thread may be pinning the carrier that it needs, and must keep watch for the rest of its
   * wait. That takes a timer, which costs a crowd far more than the yields.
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
    int yields = Threads.isVirtual(thread()) ? YIELDS_TO_MAKE_WAY : 0;
    for (; yields > 0 && oldest.offered; yields--) {
      Thread.yield();
    }
    if (oldest.offered) {
      watchNanos = FIRST_GRACE_NANOS;
    }
    return true;
  }

  @Override
  protected boolean peekReady() {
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
    return watchNanos == 0 || oldest == null ? Long.MAX_VALUE : watch(oldest);
  }

  /** Calls whoever is the oldest now, to see if it comes, and returns when to look again. */
  private long watch(Contender oldest) {
    if (!oldest.offered && Threads.isVirtual(oldest.thread())) {
      oldest.beginGrace(/* free= */ true);
      oldest.offered = true;
      oldest.wake();
    }
    long limit = watchNanos;
    watchNanos = Math.min(WATCH_GROWTH * limit, LONGEST_WATCH_NANOS);
    return limit;
  }

  final void makeDueAt(long time) {
    ownDueTime = time;
    hasOwnDueTime = true;
  }

  final long dueTimeOr(long timeOfLine) {
    return hasOwnDueTime ? ownDueTime : timeOfLine;
  }

  final void beginGrace(boolean free) {
    offerEnds = System.nanoTime() + (free ? graceNanos : Long.MAX_VALUE / 2);
  }

  private boolean mayNotCome() {
    return offered && Threads.isVirtual(thread());
  }

  /** Returns whether it will give up as soon as it runs, so that no lock need be kept for it. */
  final boolean isOutOfTime() {
    Deadline limit = deadline;
    return limit != null && limit.remainingNanos() <= 0;
  }

  final boolean isLate() {
    return mayNotCome() && System.nanoTime() - offerEnds >= 0;
  }
}
