package dev.interlock.monitor;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.MustBeClosed;
import dev.interlock.Hold;
import dev.interlock.HoldableLock.TimedCondition;
import dev.interlock.Waiting;
import dev.interlock.internal.ConditionQueue;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.function.BooleanSupplier;

/**
 * A monitor in which a thread says what it waits for, and is woken when that is true. Nobody has to
 * signal, so nobody can forget to.
 *
 * <pre>{@code
 * class Account {
 *   private final Monitor monitor = new Monitor();
 *   private long balance;
 *
 *   void deposit(long amount) throws InterruptedException {
 *     try (Hold inside = monitor.hold()) {
 *       balance += amount;
 *     }
 *   }
 *
 *   void withdraw(long amount) throws InterruptedException {
 *     try (Hold inside = monitor.holdWhen(() -> balance >= amount)) {
 *       balance -= amount;
 *     }
 *   }
 * }
 * }</pre>
 *
 * <p>A <em>guard</em> is any {@link BooleanSupplier}. It is evaluated inside the monitor, by its
 * own thread or by one that is giving the monitor up. So it should be quick, change nothing, and
 * depend only on state that changes inside the monitor. Giving the monitor up costs at most one
 * evaluation for each guard <em>object</em> that is awaited: where many threads wait for the same
 * thing, keep its guard in a field.
 *
 * <p>There are also {@linkplain #newCondition explicit conditions}, with Mesa semantics: the
 * signaller goes on, and the waiter checks again in a loop. For the other kind, see {@link
 * HoareMonitor}.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="exclusion">Mutual exclusion
 *   <dd>At most one thread occupies the monitor.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does in the monitor happens-before what the next occupant does.
 *   <dt id="guard">The guard is true
 *   <dd>When a guarded call succeeds, its thread occupies the monitor and has found the guard true.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No thread stays waiting while the monitor is free and its guard is true, however the last
 *       occupant gave the monitor up.
 *   <dt id="no-herd">No herd
 *   <dd>Of the threads whose guards are true, only the one that has waited longest is woken. The
 *       next is chosen when that one has been in.
 *   <dt id="overtaking">Limited overtaking
 *   <dd>A newcomer may pass a woken thread and make its guard false again. That thread keeps its
 *       place, and once its time is up, it is handed the monitor when it is next chosen.
 *   <dt id="no-starvation">No starvation
 *   <dd>That time is the one of <a href="../package-summary.html#passing">bounded passing</a>:
 *       about a millisecond, plus a quarter of one for each waiter ahead. It also bounds the wait
 *       to enter.
 *   <dt id="pinning">Works on pinned carriers
 *   <dd>Unless the monitor is fair, a <a href="../package-summary.html#pinned">pinned</a> thread
 *       enters it when it is free, even if the oldest waiter has no carrier. A fair one can stall.
 *   <dt id="fifo">First in, first out, when fair
 *   <dd>A fair monitor always passes to the thread that has waited longest among those that can go
 *       on. No call passes that thread, not even {@link #tryEnter()}. A wait for a condition counts
 *       from its signal.
 *   <dt id="failing-guard">A failing guard fails its own call
 *   <dd>What a guard throws is thrown by a call that was given that guard, whichever thread
 *       evaluated it. A call that would have entered has not.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A thread that times out or is interrupted holds nobody up. If it was outside, it returns
 *       without waiting for the occupant.
 *   <dt id="ownership">Ownership
 *   <dd>A thread that leaves, waits or signals without occupying the monitor gets an {@link
 *       IllegalMonitorStateException} and changes nothing.
 *   <dt id="reentrancy">Reentrancy
 *   <dd>The occupant may enter again. A wait gives up all its entries and brings them all back.
 *   <dt id="conditions">Conditions
 *   <dd>They keep the promises of {@link TimedCondition}.
 * </dl>
 *
 * <h2>Differences from Guava's {@code Monitor}</h2>
 *
 * <ul>
 *   <li>A guard is a plain {@code BooleanSupplier} that belongs to no monitor, so there is no
 *       {@code newGuard}.
 *   <li>A guard that throws does not fail the thread that was leaving.
 *   <li>There are holds for try-with-resources, and explicit conditions.
 *   <li>On a fair monitor the order covers guards and the try forms too.
 * </ul>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/monitor/GuardedMutex.html">GuardedMutex.java</a>. The <a
 * href="{@docRoot}/textbook/condition-variable.html">textbook</a> has its plain form.
 */
public final class Monitor extends AbstractMonitor {
  private final GuardedMutex mutex;

  /** Creates a monitor that lets newcomers pass a waiter for a short time. */
  public Monitor() {
    this(false);
  }

  /**
   * Creates a monitor.
   *
   * @param fair whether threads enter strictly first in, first out
   */
  public Monitor(boolean fair) {
    this(fair, Waiting.ADAPTIVE);
  }

  /**
   * Creates a monitor that lets newcomers pass a waiter for a short time.
   *
   * @param waiting how threads wait
   */
  public Monitor(Waiting waiting) {
    this(false, waiting);
  }

  /**
   * Creates a monitor.
   *
   * @param fair whether threads enter strictly first in, first out
   * @param waiting how threads wait
   */
  public Monitor(boolean fair, Waiting waiting) {
    this(new GuardedMutex("Monitor", fair, /* guardsCompete= */ true, waiting));
  }

  /**
   * Gives the monitor a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this monitor
   */
  @CanIgnoreReturnValue
  public Monitor named(String name) {
    mutex.setName(name);
    return this;
  }

  Monitor(GuardedMutex mutex) {
    this.mutex = mutex;
  }

  /**
   * Enters as {@link #enterWhen(BooleanSupplier)} does.
   *
   * @param guard what must be true
   * @return a hold that leaves when it is closed
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  @MustBeClosed
  public Hold holdWhen(BooleanSupplier guard) throws InterruptedException {
    Hold hold = newHold();
    enterWhen(guard);
    return hold;
  }

  /**
   * Enters once a guard is true.
   *
   * @param guard what must be true
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  public void enterWhen(BooleanSupplier guard) throws InterruptedException {
    requireNonNull(guard, "guard");
    Outcome.throwIfInterrupted();
    mutex.lockWhen(guard, Deadline.INTERRUPTIBLE).orThrow();
  }

  /**
   * Enters once a guard is true, unless that takes too long.
   *
   * @param guard what must be true
   * @param time the longest time to wait
   * @param unit the unit of that time
   * @return whether the thread has entered, with the guard true
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  public boolean enterWhen(BooleanSupplier guard, long time, TimeUnit unit)
      throws InterruptedException {
    requireNonNull(guard, "guard");
    Deadline deadline = Deadline.after(unit.toNanos(time));
    Outcome.throwIfInterrupted();
    return mutex.lockWhen(guard, deadline).orThrow();
  }

  /**
   * Enters once a guard is true, unless that takes too long.
   *
   * @param guard what must be true
   * @param timeout the longest time to wait
   * @return whether the thread has entered, with the guard true
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  public boolean enterWhen(BooleanSupplier guard, Duration timeout) throws InterruptedException {
    return enterWhen(guard, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Enters once a guard is true. It waits through any interrupt.
   *
   * @param guard what must be true
   */
  public void enterWhenUninterruptibly(BooleanSupplier guard) {
    requireNonNull(guard, "guard");
    mutex.lockWhen(guard, Deadline.UNINTERRUPTIBLE);
  }

  /**
   * Enters once a guard is true, unless that takes too long. It waits through any interrupt.
   *
   * @param guard what must be true
   * @param time the longest time to wait
   * @param unit the unit of that time
   * @return whether the thread has entered, with the guard true
   */
  public boolean enterWhenUninterruptibly(BooleanSupplier guard, long time, TimeUnit unit) {
    requireNonNull(guard, "guard");
    Deadline deadline = Deadline.uninterruptiblyAfter(unit.toNanos(time));
    return mutex.lockWhen(guard, deadline) == Outcome.GRANTED;
  }

  /**
   * Enters once a guard is true, unless that takes too long. It waits through any interrupt.
   *
   * @param guard what must be true
   * @param timeout the longest time to wait
   * @return whether the thread has entered, with the guard true
   */
  public boolean enterWhenUninterruptibly(BooleanSupplier guard, Duration timeout) {
    return enterWhenUninterruptibly(guard, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Enters if a guard is true. It waits for the monitor, through any interrupt, but not for the
   * guard.
   *
   * @param guard what must be true
   * @return whether the thread has entered, with the guard true
   */
  public boolean enterIf(BooleanSupplier guard) {
    requireNonNull(guard, "guard");
    enter();
    return mutex.keepIf(guard);
  }

  /**
   * Enters if a guard is true. It waits for the monitor for a limited time, through any interrupt,
   * but not for the guard.
   *
   * @param guard what must be true
   * @param time the longest time to wait
   * @param unit the unit of that time
   * @return whether the thread has entered, with the guard true
   */
  public boolean enterIf(BooleanSupplier guard, long time, TimeUnit unit) {
    requireNonNull(guard, "guard");
    return enter(time, unit) && mutex.keepIf(guard);
  }

  /**
   * Enters if a guard is true. It waits for the monitor for a limited time, through any interrupt,
   * but not for the guard.
   *
   * @param guard what must be true
   * @param timeout the longest time to wait
   * @return whether the thread has entered, with the guard true
   */
  public boolean enterIf(BooleanSupplier guard, Duration timeout) {
    return enterIf(guard, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Enters if a guard is true. It waits for the monitor, but not for the guard.
   *
   * @param guard what must be true
   * @return whether the thread has entered, with the guard true
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  public boolean enterIfInterruptibly(BooleanSupplier guard) throws InterruptedException {
    requireNonNull(guard, "guard");
    enterInterruptibly();
    return mutex.keepIf(guard);
  }

  /**
   * Enters if a guard is true. It waits for the monitor for a limited time, but not for the guard.
   *
   * @param guard what must be true
   * @param time the longest time to wait
   * @param unit the unit of that time
   * @return whether the thread has entered, with the guard true
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  public boolean enterIfInterruptibly(BooleanSupplier guard, long time, TimeUnit unit)
      throws InterruptedException {
    requireNonNull(guard, "guard");
    return enterInterruptibly(time, unit) && mutex.keepIf(guard);
  }

  /**
   * Enters if a guard is true. It waits for the monitor for a limited time, but not for the guard.
   *
   * @param guard what must be true
   * @param timeout the longest time to wait
   * @return whether the thread has entered, with the guard true
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  public boolean enterIfInterruptibly(BooleanSupplier guard, Duration timeout)
      throws InterruptedException {
    return enterIfInterruptibly(guard, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Enters if that takes no waiting and a guard is true.
   *
   * @param guard what must be true
   * @return whether the thread has entered, with the guard true
   */
  public boolean tryEnterIf(BooleanSupplier guard) {
    requireNonNull(guard, "guard");
    return tryEnter() && mutex.keepIf(guard);
  }

  /**
   * Lets other threads in until a guard is true. However the call ends, the thread occupies the
   * monitor as deeply as before.
   *
   * @param guard what must be true
   * @throws InterruptedException if the thread is interrupted while the guard is false
   * @throws IllegalMonitorStateException if the thread does not occupy the monitor
   */
  public void waitFor(BooleanSupplier guard) throws InterruptedException {
    requireNonNull(guard, "guard");
    mutex.waitFor(guard, Deadline.INTERRUPTIBLE).orThrow();
  }

  /**
   * Lets other threads in until a guard is true or the time has passed. However the call ends, the
   * thread occupies the monitor as deeply as before.
   *
   * @param guard what must be true
   * @param time the longest time to wait
   * @param unit the unit of that time
   * @return whether the guard is true
   * @throws InterruptedException if the thread is interrupted while the guard is false
   * @throws IllegalMonitorStateException if the thread does not occupy the monitor
   */
  public boolean waitFor(BooleanSupplier guard, long time, TimeUnit unit)
      throws InterruptedException {
    requireNonNull(guard, "guard");
    return mutex.waitFor(guard, Deadline.after(unit.toNanos(time))).orThrow();
  }

  /**
   * Lets other threads in until a guard is true or the time has passed. However the call ends, the
   * thread occupies the monitor as deeply as before.
   *
   * @param guard what must be true
   * @param timeout the longest time to wait
   * @return whether the guard is true
   * @throws InterruptedException if the thread is interrupted while the guard is false
   * @throws IllegalMonitorStateException if the thread does not occupy the monitor
   */
  public boolean waitFor(BooleanSupplier guard, Duration timeout) throws InterruptedException {
    return waitFor(guard, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Lets other threads in until a guard is true. It waits through any interrupt. However the call
   * ends, the thread occupies the monitor as deeply as before.
   *
   * @param guard what must be true
   * @throws IllegalMonitorStateException if the thread does not occupy the monitor
   */
  public void waitForUninterruptibly(BooleanSupplier guard) {
    requireNonNull(guard, "guard");
    mutex.waitFor(guard, Deadline.UNINTERRUPTIBLE);
  }

  /**
   * Lets other threads in until a guard is true or the time has passed. It waits through any
   * interrupt. However the call ends, the thread occupies the monitor as deeply as before.
   *
   * @param guard what must be true
   * @param time the longest time to wait
   * @param unit the unit of that time
   * @return whether the guard is true
   * @throws IllegalMonitorStateException if the thread does not occupy the monitor
   */
  public boolean waitForUninterruptibly(BooleanSupplier guard, long time, TimeUnit unit) {
    requireNonNull(guard, "guard");
    Deadline deadline = Deadline.uninterruptiblyAfter(unit.toNanos(time));
    return mutex.waitFor(guard, deadline) == Outcome.GRANTED;
  }

  /**
   * Lets other threads in until a guard is true or the time has passed. It waits through any
   * interrupt. However the call ends, the thread occupies the monitor as deeply as before.
   *
   * @param guard what must be true
   * @param timeout the longest time to wait
   * @return whether the guard is true
   * @throws IllegalMonitorStateException if the thread does not occupy the monitor
   */
  public boolean waitForUninterruptibly(BooleanSupplier guard, Duration timeout) {
    return waitForUninterruptibly(guard, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Creates an explicit condition. A signal moves the oldest waiter into the queue for the monitor,
   * and the signaller goes on.
   *
   * @return a condition with no waiters
   */
  public TimedCondition newCondition() {
    return new ConditionQueue(mutex, this);
  }

  /**
   * {@return whether any thread waits for a guard}
   *
   * @param guard the very object that the threads were given
   */
  public boolean hasWaiters(BooleanSupplier guard) {
    return getWaitQueueLength(guard) > 0;
  }

  /**
   * {@return whether any thread waits for a signal of a condition}
   *
   * @param condition a condition of this monitor
   * @throws IllegalArgumentException if the condition belongs to something else
   * @throws IllegalMonitorStateException if the thread does not occupy the monitor
   */
  public boolean hasWaiters(Condition condition) {
    return getWaitQueueLength(condition) > 0;
  }

  /**
   * {@return an estimate of how many threads wait for a guard} It changes without the monitor
   * noticing, so it is no basis for another guard.
   *
   * @param guard the very object that the threads were given
   */
  public int getWaitQueueLength(BooleanSupplier guard) {
    return mutex.waitingFor(requireNonNull(guard, "guard"));
  }

  /**
   * {@return how many threads wait for a signal of a condition}
   *
   * @param condition a condition of this monitor
   * @throws IllegalArgumentException if the condition belongs to something else
   * @throws IllegalMonitorStateException if the thread does not occupy the monitor
   */
  public int getWaitQueueLength(Condition condition) {
    return ConditionQueue.of(mutex, condition).length();
  }

  @Override
  Mutex mutex() {
    return mutex;
  }

  @Override
  void unlock() {
    mutex.unlockThroughCallbacks();
  }
}
