package dev.interlock.lock;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Mutex;

/**
 * An owner-checking, non-reentrant lock with the speed of an unfair lock and no starvation.
 *
 * <p>An unfair lock is fast because a running thread may take it while a waiter is still waking,
 * and for the same reason a busy thread can keep a waiter out for seconds. This lock allows that
 * for a short time, and then hands itself to the waiter.
 *
 * <pre>{@code
 * SleepLock lock = new SleepLock();
 * List<String> log = new ArrayList<>();
 * try (Hold held = lock.hold()) {
 *   log.add("one thread at a time");
 * }
 * }</pre>
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="exclusion">Mutual exclusion
 *   <dd>At most one thread holds the lock.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does before it unlocks happens-before what the next owner does after it
 *       locks.
 *   <dt id="no-starvation">No starvation
 *   <dd>Waiters are served oldest first, with <a href="../package-summary.html#passing">bounded
 *       passing</a>: a newcomer may take a free lock ahead of a waiter for about a millisecond,
 *       plus a quarter of one for each waiter ahead of it.
 *   <dt id="pinning">Works on pinned carriers
 *   <dd>Unless the lock is fair, a <a href="../package-summary.html#pinned">pinned</a> thread gets
 *       it when it is free, even if the oldest waiter has no carrier. A fair one can stall.
 *   <dt id="fifo">First in, first out, when fair
 *   <dd>No call takes a fair lock while another thread is queued, not even {@link #tryLock()}.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No thread stays waiting for a lock that is free. When a burst of unlocks ends, the oldest
 *       waiter may take a tenth of a millisecond to notice.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A waiter that times out or is interrupted acquires nothing and holds nobody up.
 *   <dt id="ownership">Ownership
 *   <dd>An unlock by any thread but the owner, or a second lock by the owner, throws {@link
 *       IllegalMonitorStateException} and changes nothing. The owner's {@code tryLock} returns
 *       false.
 *   <dt id="conditions">Conditions
 *   <dd>They keep the promises of {@link dev.interlock.HoldableLock.TimedCondition}.
 * </dl>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/internal/Mutex.html">Mutex.java</a>. The <a
 * href="{@docRoot}/textbook/sleep-lock.html">textbook</a> has its plain form.
 *
 * @see ReentrantSleepLock
 */
public final class SleepLock extends AbstractSleepLock {
  /** Creates a lock that lets newcomers pass a waiter for a short time. */
  public SleepLock() {
    this(false);
  }

  /**
   * Creates a lock.
   *
   * @param fair whether the lock is strictly first in, first out
   */
  public SleepLock(boolean fair) {
    this(fair, Waiting.ADAPTIVE);
  }

  /**
   * Creates a lock that lets newcomers pass a waiter for a short time.
   *
   * @param waiting how threads wait
   */
  public SleepLock(Waiting waiting) {
    this(false, waiting);
  }

  /**
   * Creates a lock.
   *
   * @param fair whether the lock is strictly first in, first out
   * @param waiting how threads wait
   */
  public SleepLock(boolean fair, Waiting waiting) {
    super(new Mutex("SleepLock", /* reentrant= */ false, fair, waiting));
  }

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public SleepLock named(String name) {
    mutex.setName(name);
    return this;
  }
}
