package dev.interlock.internal;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.internal.checked.Wait;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One wait of one thread. It ends once, as granted or as cancelled, and is never used again.
 *
 * <p>A subclass adds what the thread asks for and what it is given. Whatever the granter writes
 * before {@link Synchronizer#grant} is visible to the thread when its wait returns.
 */
public class Waiter {
  /** Null if no thread waits. */
  final @Nullable Thread thread;

  volatile boolean granted;

  /**
   * Whether the thread needs an unpark. It sets this and then looks at {@link #isReady} once more
   * before it parks; a waker makes it ready and then looks at this. All four accesses are volatile,
   * so at least one of the two sees the other, and no wake-up is lost.
   */
  volatile boolean parking;

  /** See {@link #markAsEvent}. Only the waiting thread touches it. */
  boolean forEvent;

  /**
   * When it will give up the wait that it is in. Releases read it in a race, which can only put off
   * a reservation until the write of {@link #parking} publishes it.
   */
  @Nullable Deadline deadline;

  /** This wait in the books of checked mode, while it lasts. */
  volatile @Nullable Wait booking;

  // Written under the synchronizer's queue lock.
  @Nullable WaitQueue<?> home;
  @Nullable Waiter previous;
  @Nullable Waiter next;
  @Nullable Waiter nextToWake;
  int queuedAhead;

  /**
   * Creates a wait for the current thread. Do that before changing any state: if the heap or the
   * stack is too full for the wait and its undoing, this is where it shows.
   */
  public Waiter() {
    JvmErrors.reserveStack();
    thread = Thread.currentThread();
  }

  /**
   * Creates a place in a further queue, for a wait that the current thread has just created.
   * Nothing parks on it, and that wait has reserved the stack for both.
   */
  protected Waiter(Waiter wait) {
    thread = wait.thread;
  }

  /**
   * Creates a place in a queue that no thread waits in. Its synchronizer passes the grant on.
   *
   * @param noThread null
   */
  protected Waiter(@Nullable Void noThread) {
    thread = null;
  }

  /**
   * Says that this is a wait for an event, such as a signal, an element or a partner, which a task
   * that has not started yet may bring. A {@code ForkJoinPool} then starts a stand-in for a worker
   * that waits. A wait for a lock or a permit is not one: it would only add contenders. The waiting
   * thread calls this before it waits.
   */
  public final void markAsEvent() {
    forEvent = true;
  }

  /** Returns the thread that waits. */
  public final Thread thread() {
    return requireNonNull(thread);
  }

  /** Returns whether the wait has been granted. */
  public final boolean isGranted() {
    return granted;
  }

  /** Makes the thread look at {@link #isReady} again. Call it after the change it should see. */
  public final void wake() {
    if (parking) {
      parking = false;
      LockSupport.unpark(thread);
    }
  }

  /** See {@link Wait#inspectIfDue}. */
  @CanIgnoreReturnValue
  final boolean inspectIfDue() {
    Wait wait = booking;
    return wait != null && wait.inspectIfDue();
  }

  final long nanosToInspection() {
    Wait wait = booking;
    return wait == null ? Long.MAX_VALUE : wait.nanosToInspection();
  }

  /**
   * Returns whether the wait is over. The waiting thread calls this again and again, outside the
   * queue lock, until it is true once. A waiter that helps itself instead of being handed something
   * does that here.
   */
  protected boolean isReady() {
    return granted;
  }

  /**
   * Stands in for {@link #isReady} in the tightest spin, and may say false where that would not. A
   * waiter overrides it if looking so often would slow down the thread that it waits for.
   */
  protected boolean peekReady() {
    return isReady();
  }

  /** Returns about how many turns come before this one. It is a hint for how long to stay awake. */
  protected int turnsAhead() {
    return queuedAhead;
  }

  /** Returns whether spinning could pay because nobody is ahead. It is a hint, and may be stale. */
  protected boolean isNext() {
    return previous == null;
  }

  /**
   * Returns what thread dumps should show the thread waiting for, given the synchronizer that it
   * waits in. It is called before each park.
   */
  protected Object blocker(Object synchronizer) {
    return synchronizer;
  }

  /**
   * Returns the longest time to park before looking again; the maximum means no limit. Only a
   * waiter whose waker skips the fence needs one. It is called before each park.
   */
  protected long parkLimitNanos() {
    return Long.MAX_VALUE;
  }
}
