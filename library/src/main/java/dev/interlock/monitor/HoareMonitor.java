package dev.interlock.monitor;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.ConditionQueue;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * A monitor as C. A. R. Hoare defined it: a signal hands the monitor straight to the waiter. What
 * the signaller saw is still true when the waiter resumes, so {@code if} is enough where other
 * monitors need {@code while}.
 *
 * <pre>{@code
 * class Resource {
 *   private final HoareMonitor monitor = new HoareMonitor();
 *   private final HoareMonitor.Condition free = monitor.newCondition();
 *   private boolean busy;
 *
 *   void acquire() throws InterruptedException {
 *     try (Hold inside = monitor.hold()) {
 *       if (busy) {
 *         free.await();
 *       }
 *       busy = true;
 *     }
 *   }
 *
 *   void release() {
 *     monitor.enter();
 *     busy = false;
 *     free.signalAndLeave();
 *   }
 * }
 * }</pre>
 *
 * <p>Another thread runs in the middle of a signal, so the state must be fit to be seen before it,
 * and may have changed after it. Each signal also costs a switch of threads. Where neither the
 * order nor the textbook form matters, {@link Monitor} is simpler and faster.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="exclusion">Mutual exclusion
 *   <dd>At most one thread occupies the monitor.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does in the monitor happens-before what the next occupant does.
 *   <dt id="hand-off">Hand-off
 *   <dd>A signal goes to the condition's oldest waiter, and no thread occupies the monitor between
 *       the signaller and that waiter. No wait ends spuriously.
 *   <dt id="urgent">Signallers first
 *   <dd>Whenever the occupant leaves or waits, the signaller that has been suspended longest
 *       resumes, ahead of every thread that waits to enter.
 *   <dt id="no-starvation">No starvation
 *   <dd>Threads that wait to enter are served oldest first, with <a
 *       href="../package-summary.html#passing">bounded passing</a>: a newcomer may take a free
 *       monitor ahead of a waiter for about a millisecond, plus a quarter of one for each waiter
 *       ahead of it.
 *   <dt id="pinning">Works on pinned carriers
 *   <dd>Unless the monitor is fair, a <a href="../package-summary.html#pinned">pinned</a> thread
 *       enters it when it is free, even if the oldest waiter has no carrier. A fair one can stall.
 *       So can a signal, which names the next occupant.
 *   <dt id="fifo">First in, first out, when fair
 *   <dd>No call enters a fair monitor while another thread is queued, not even {@link #tryEnter()}.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No thread stays waiting to enter a monitor that is free.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A waiter that times out or is interrupted consumes no signal. It queues as a newcomer does,
 *       and occupies the monitor when its call ends.
 *   <dt id="ownership">Ownership
 *   <dd>A thread that leaves, waits or signals without occupying the monitor gets an {@link
 *       IllegalMonitorStateException} and changes nothing.
 *   <dt id="reentrancy">Reentrancy
 *   <dd>The occupant may enter again. A wait gives up all its entries and brings them all back.
 * </dl>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/monitor/HoareMutex.html">HoareMutex.java</a>.
 */
public final class HoareMonitor extends AbstractMonitor {
  private final HoareMutex mutex;

  /** Creates a monitor that lets newcomers pass a waiter for a short time. */
  public HoareMonitor() {
    this(false);
  }

  /**
   * Creates a monitor.
   *
   * @param fair whether threads enter strictly first in, first out
   */
  public HoareMonitor(boolean fair) {
    this(fair, Waiting.ADAPTIVE);
  }

  /**
   * Creates a monitor that lets newcomers pass a waiter for a short time.
   *
   * @param waiting how threads wait
   */
  public HoareMonitor(Waiting waiting) {
    this(false, waiting);
  }

  /**
   * Creates a monitor.
   *
   * @param fair whether threads enter strictly first in, first out
   * @param waiting how threads wait
   */
  public HoareMonitor(boolean fair, Waiting waiting) {
    mutex = new HoareMutex(fair, waiting);
  }

  /**
   * Gives the monitor a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this monitor
   */
  @CanIgnoreReturnValue
  public HoareMonitor named(String name) {
    mutex.setName(name);
    return this;
  }

  /**
   * Creates a condition of this monitor.
   *
   * @return a condition with no waiters
   */
  public Condition newCondition() {
    return new Condition(mutex, new ConditionQueue(mutex, this));
  }

  @Override
  Mutex mutex() {
    return mutex;
  }

  @Override
  void leaveAtClose() {
    if (isOccupiedByCurrentThread()) { // Otherwise it has left by a signal.
      leave();
    }
  }

  /**
   * A condition of a {@link HoareMonitor}. It is not a {@link
   * java.util.concurrent.locks.Condition}, whose callers expect to keep the lock through a signal.
   *
   * <p>There is no broadcast, because only the first waiter could rely on the state. To wake all,
   * have each waiter signal the next once it has checked that the state still allows that.
   */
  @SuppressWarnings("WaitNotInLoop") // Needing no loop is the point.
  public static final class Condition {
    private final HoareMutex mutex;
    private final ConditionQueue waiters;

    private Condition(HoareMutex mutex, ConditionQueue waiters) {
      this.mutex = mutex;
      this.waiters = waiters;
    }

    /**
     * Gives up the monitor until a signal hands it back.
     *
     * @throws InterruptedException if the thread is interrupted before it is signalled
     * @throws IllegalMonitorStateException if the thread does not occupy the monitor
     */
    public void await() throws InterruptedException {
      waiters.await(Deadline.INTERRUPTIBLE).orThrow();
    }

    /**
     * Gives up the monitor until a signal hands it back or the time has passed.
     *
     * @param time the longest time to wait for a signal
     * @param unit the unit of that time
     * @return whether the thread was signalled; it occupies the monitor either way
     * @throws InterruptedException if the thread is interrupted before it is signalled
     * @throws IllegalMonitorStateException if the thread does not occupy the monitor
     */
    public boolean await(long time, TimeUnit unit) throws InterruptedException {
      return waiters.await(Deadline.after(unit.toNanos(time))).orThrow();
    }

    /**
     * Gives up the monitor until a signal hands it back or the time has passed.
     *
     * @param timeout the longest time to wait for a signal
     * @return whether the thread was signalled; it occupies the monitor either way
     * @throws InterruptedException if the thread is interrupted before it is signalled
     * @throws IllegalMonitorStateException if the thread does not occupy the monitor
     */
    public boolean await(Duration timeout) throws InterruptedException {
      return await(NANOSECONDS.convert(timeout), NANOSECONDS);
    }

    /**
     * Gives up the monitor until a signal hands it back. It waits through any interrupt.
     *
     * @throws IllegalMonitorStateException if the thread does not occupy the monitor
     */
    public void awaitUninterruptibly() {
      waiters.await(Deadline.UNINTERRUPTIBLE);
    }

    /**
     * Hands the monitor to the oldest waiter, and waits through any interrupt to have it back. With
     * no waiter it does nothing.
     *
     * @return whether there was a waiter
     * @throws IllegalMonitorStateException if the thread does not occupy the monitor
     */
    @CanIgnoreReturnValue
    public boolean signal() {
      return mutex.signal(waiters);
    }

    /**
     * Leaves the monitor, and hands it to the oldest waiter if there is one. It never waits. It may
     * be the last step under a {@link HoareMonitor#hold() hold}, whose closing then does nothing.
     *
     * @return whether there was a waiter
     * @throws IllegalMonitorStateException unless the thread has entered the monitor exactly once
     */
    @CanIgnoreReturnValue
    public boolean signalAndLeave() {
      return mutex.signalAndUnlock(waiters);
    }

    /**
     * {@return whether any thread waits for a signal} One may give up at any time, so only the
     * result of a signal tells whether it was received.
     *
     * @throws IllegalMonitorStateException if the thread does not occupy the monitor
     */
    public boolean hasWaiters() {
      return getWaitQueueLength() > 0;
    }

    /**
     * {@return how many threads wait for a signal}
     *
     * @throws IllegalMonitorStateException if the thread does not occupy the monitor
     */
    public int getWaitQueueLength() {
      return waiters.length();
    }

    /** {@return the monitor's name and the number of waiters} */
    @Override
    public String toString() {
      return waiters.toString();
    }
  }
}
