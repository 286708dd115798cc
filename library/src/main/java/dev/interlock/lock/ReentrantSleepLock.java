package dev.interlock.lock;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Mutex;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SleepLock} that its owner may lock again: a replacement for {@link
 * java.util.concurrent.locks.ReentrantLock} that starves nobody.
 *
 * <pre>{@code
 * ReentrantSleepLock lock = new ReentrantSleepLock();
 * try (Hold outer = lock.hold();
 *     Hold inner = lock.hold()) {
 *   System.out.println(lock.getHoldCount()); // 2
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
 *   <dd>An unlock by any thread but the owner throws {@link IllegalMonitorStateException} and
 *       changes nothing.
 *   <dt id="reentrancy">Reentrancy
 *   <dd>The owner locks again at once, whoever waits, up to {@link Integer#MAX_VALUE} holds. The
 *       lock is free after as many unlocks.
 *   <dt id="conditions">Conditions
 *   <dd>They keep the promises of {@link dev.interlock.HoldableLock.TimedCondition}.
 * </dl>
 *
 * <h2>Differences from {@link java.util.concurrent.locks.ReentrantLock}</h2>
 *
 * <ul>
 *   <li>The default lock starves nobody, and on a fair lock {@link #tryLock()} keeps the order.
 *   <li>The class is final, and the queries that are protected there are public here.
 *   <li>{@link #toString} has its own format.
 * </ul>
 *
 * <p>As with that class, a deserialized lock is free, and a deserialized condition has no waiters.
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/internal/Mutex.html">Mutex.java</a>. The <a
 * href="{@docRoot}/textbook/sleep-lock.html">textbook</a> has its plain form.
 */
@SuppressWarnings("serial") // The superclass is never read from a stream: the serial form is.
public final class ReentrantSleepLock extends AbstractSleepLock implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** Creates a lock that lets newcomers pass a waiter for a short time. */
  public ReentrantSleepLock() {
    this(false);
  }

  /**
   * Creates a lock.
   *
   * @param fair whether the lock is strictly first in, first out
   */
  public ReentrantSleepLock(boolean fair) {
    this(fair, Waiting.ADAPTIVE);
  }

  /**
   * Creates a lock that lets newcomers pass a waiter for a short time.
   *
   * @param waiting how threads wait
   */
  public ReentrantSleepLock(Waiting waiting) {
    this(false, waiting);
  }

  /**
   * Creates a lock.
   *
   * @param fair whether the lock is strictly first in, first out
   * @param waiting how threads wait
   */
  public ReentrantSleepLock(boolean fair, Waiting waiting) {
    super(new Mutex("ReentrantSleepLock", /* reentrant= */ true, fair, waiting));
  }

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public ReentrantSleepLock named(String name) {
    mutex.setName(name);
    return this;
  }

  /** {@return how many holds the current thread has} */
  public int getHoldCount() {
    return mutex.holdCount();
  }

  /** {@return the serial form, which is written in place of this object} */
  @Serial
  private Object writeReplace() {
    return new SerialForm(mutex.isFair(), mutex.waiting(), mutex.name());
  }

  /**
   * Refuses a stream that bypasses the serial form.
   *
   * @param in the stream
   * @throws InvalidObjectException always
   */
  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw new InvalidObjectException("a ReentrantSleepLock is read through its serial form");
  }

  /**
   * Streams name this class and its components, so they must stay as they are.
   *
   * @param fair whether the lock is strictly FIFO
   * @param waiting how its threads wait
   * @param name its name, if it has one
   */
  private record SerialForm(boolean fair, Waiting waiting, @Nullable String name)
      implements Serializable {
    SerialForm {
      requireNonNull(waiting, "waiting");
    }

    @Serial
    private Object readResolve() {
      ReentrantSleepLock lock = new ReentrantSleepLock(fair, waiting);
      return name == null ? lock : lock.named(name);
    }
  }
}
