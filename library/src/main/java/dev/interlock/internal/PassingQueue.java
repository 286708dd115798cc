package dev.interlock.internal;

import org.jspecify.annotations.Nullable;

/**
 * Bounded passing: a line that newcomers may pass, but not for long.
 *
 * <p>Passing is fast, because a running thread need not wait for a sleeping one to wake. So a
 * release normally frees the lock and wakes the oldest waiter, which competes with newcomers and
 * lets itself in. But each waiter allows only so much passing: a millisecond, and one <em>turn</em>
 * for each waiter ahead. When the first allowance runs out, the line is <em>due</em>, and the next
 * release begins a <em>relay</em>: the lock is <em>reserved</em> for one waiter after another,
 * until all who were in line at that moment have been served. The allowances of those who join
 * meanwhile count from its end.
 *
 * <pre>
 * ──── passing ────────────┬─ relay ─┬──── passing ────────────┬─ relay ─┬──
 *   1 ms + a turn for each   a wake-up for each
 * </pre>
 *
 * <p>A reserved lock is idle while a thread wakes, and the turns keep that to a small share of the
 * time. It also puts to sleep every other thread that asks. That is why the waiters are served
 * together, and not one in each turn: between two relays, enough threads come awake again to fill
 * the cores, even beside threads that compute.
 *
 * <p>A virtual thread cannot come for its lock while every carrier is pinned, perhaps by threads
 * that wait for that very lock. So a reservation for one <em>lapses</em> if it is left unused. Then
 * others may enter, and the lock is reserved again later. A waiter that turns out to have been only
 * slow gets twice as long the next time, so it still cannot starve.
 *
 * <p>The queue decides whose turn it is, and its lock keeps newcomers out while it {@linkplain
 * #isReserved is reserved}. Methods that change the line or the reservation need the queue lock.
 */
public final class PassingQueue extends WaitQueue<Contender> {
  private static final long PATIENCE_NANOS = 1_000_000;

  // A turn is over ten times as long as a thread of its kind takes to wake.
  private static final long TURN_NANOS = 180_000;
  private static final long VIRTUAL_TURN_NANOS = 25_000;

  private static final long NEVER_NANOS = Long.MAX_VALUE / 2;

  private static final int BURST_NANOS = 20_000;
  private static final int RELEASES_PER_READING_IN_BURST = 32;

  private volatile boolean reserved;

  /** When the line is due. It stays in the past throughout a relay. */
  volatile long due;

  /** The waiter with which the present relay ends, or null between relays. */
  private @Nullable Waiter lastInRelay;

  /** The least allowance of those who have joined during the present relay. */
  private int nanosAfterRelay;

  // Written by releases while a thread waits. A race on them can only put off a reading of the
  // clock. They are narrow to keep locks small.
  short releases;
  private int lastClockReading;
  private boolean inBurst;

  /** Creates an empty queue. */
  public PassingQueue() {}

  /** Returns when a thread is due that began to wait at some time, behind so many others. */
  public static long dueTime(Thread thread, long since, int ahead) {
    return since + PATIENCE_NANOS + ahead * turnOf(thread);
  }

  /** Returns when a thread is due that has become the oldest, if it gets one more turn at most. */
  public static long dueTimeAtFront(Thread thread, long since, long due) {
    long waited = System.nanoTime() - since;
    return since + Math.min(due - since, Math.max(PATIENCE_NANOS, waited + turnOf(thread)));
  }

  private static long turnOf(Thread thread) {
    return Threads.isVirtual(thread) ? VIRTUAL_TURN_NANOS : TURN_NANOS;
  }

  /** Puts at the back a waiter whose wait begins now. */
  public void join(Contender waiter) {
    long now = System.nanoTime();
    long latest = dueTime(waiter.thread(), now, size());
    if (lastInRelay != null) {
      nanosAfterRelay = (int) Math.min(nanosAfterRelay, latest - now);
    } else if (isEmpty() || latest - due < 0) {
      due = latest;
    }
    waiter.since = now;
    add(waiter);
  }

  /** Returns whether no waiter here queued before this time. */
  public boolean allCameAfter(long time) {
    Contender oldest = first();
    return oldest == null || oldest.since - time > 0;
  }

  /**
   * Puts at the front a waiter that has been waiting elsewhere. It is due at a time of its own, and
   * after one turn at the earliest. The lock must not be reserved.
   */
  public void joinAtFront(Contender waiter, long since, long ownTime) {
    long now = System.nanoTime();
    if (isEmpty()) {
      due = now + NEVER_NANOS;
    }
    waiter.since = since;
    waiter.makeDueAt(now + Math.max(ownTime - now, turnOf(waiter.thread())));
    addFirst(waiter);
  }

  /** Counts a release of an exclusive hold, and returns whether the oldest waiter is due. */
  public boolean isOldestDue() {
    return isOldestDue(++releases);
  }

  /**
   * Returns whether the oldest waiter is due, after a release. The clock costs more than the rest
   * of a release, so during a burst of them past a waiter that is awake it is read only now and
   * then.
   *
   * @param count a number that grows by one with each release; readers keep their own
   */
  public boolean isOldestDue(int count) {
    Contender oldest = first();
    if (oldest == null) {
      return false;
    }
    boolean awake = !oldest.parking || oldest.napping;
    if (awake && inBurst && count % RELEASES_PER_READING_IN_BURST != 0) {
      return false;
    }
    long now = System.nanoTime();
    boolean isDue = now - oldest.dueTimeOr(due) >= 0 && !oldest.isOutOfTime();
    inBurst = !isDue && Integer.compareUnsigned((int) now - lastClockReading, BURST_NANOS) < 0;
    lastClockReading = (int) now;
    return isDue;
  }

  /** Returns about how many releases there have been since a reading of {@link #releases}. */
  int releasesSince(short reading) {
    return isEmpty() ? 0 : (char) (releases - reading); // The volatile read keeps a loop honest.
  }

  /** Returns whether the lock is kept for the oldest waiter. */
  public boolean isReserved() {
    return reserved;
  }

  /** Keeps the lock for the current thread, which is or is about to be the oldest waiter. */
  public void reserve() {
    reserved = true;
  }

  /** Stops keeping the lock for the oldest waiter, which stays as due as it was. */
  public void unreserve() {
    reserved = false;
  }

  /**
   * Keeps the lock for the oldest waiter, if there is one. {@link #wakeOldest} must follow.
   *
   * @param free whether it can enter now; until then the reservation cannot lapse
   */
  public void offer(boolean free) {
    Contender oldest = first();
    if (oldest != null) {
      beginRelayIfDue();
      oldest.beginGrace(free);
      reserved = true;
      oldest.offered = true; // Last: the waiter clears it, and must then find the reservation.
    }
  }

  /** Returns whether others may enter because the oldest waiter has not come for the lock. */
  public boolean hasLapsed() {
    Contender oldest = first();
    return oldest != null && oldest.isLate();
  }

  /** Returns whether a waiter may take the lock if nobody holds it, reserved or not. */
  public boolean mayEnter(Contender waiter) {
    return first() == waiter || (contains(waiter) && hasLapsed());
  }

  /** Ends the reservation, if there is one, because another than the oldest has entered. */
  public void pass() {
    Contender oldest = first();
    if (reserved && oldest != null) {
      oldest.makeDueAt(System.nanoTime() + oldest.graceNanos);
    }
    reserved = false;
  }

  /** Ends the wait of a waiter that has just let itself in. */
  public void admit(Contender waiter) {
    if (first() != waiter) {
      pass();
    }
    leave(waiter);
    waiter.granted = true;
  }

  /** Takes out the oldest waiter, which is due and is about to be handed the lock. */
  void handOver(Contender oldest) {
    beginRelayIfDue();
    leave(oldest);
  }

  /** Takes a waiter out, with its reservation if it has one. */
  public void leave(Waiter waiter) {
    if (waiter == lastInRelay) {
      shortenRelay(waiter.previous);
    }
    if (reserved && first() == waiter) {
      reserved = false;
    }
    if (remove(waiter) && waiter instanceof Contender leaver) {
      leaver.offered = false;
    }
  }

  private void beginRelayIfDue() {
    if (lastInRelay == null && System.nanoTime() - due >= 0) {
      nanosAfterRelay = Integer.MAX_VALUE;
      lastInRelay = last();
    }
  }

  /** Makes the relay end with an earlier waiter, or now if there is none. */
  private void shortenRelay(@Nullable Waiter newLast) {
    if (newLast == null) {
      due = System.nanoTime() + nanosAfterRelay;
    }
    lastInRelay = newLast;
  }

  /** Makes the oldest waiter look at the lock. Call it outside the queue lock, after the change. */
  public void wakeOldest() {
    Contender oldest = first();
    if (oldest != null) {
      oldest.wake();
    }
  }

  /** The same after an ordinary release, which a napping waiter will notice by itself. */
  public void wakeOldestUnlessNapping() {
    Contender oldest = first();
    if (oldest != null && !oldest.napping) {
      oldest.wake();
    }
  }
}
