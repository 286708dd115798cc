package dev.interlock.internal;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.checked.Checks;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The waiting core: parking, time-outs, interrupts, and the race between a grant and a
 * cancellation. A subclass adds a state, one or more {@link WaitQueue}s and a rule for whom to
 * admit.
 *
 * <p>The queues are protected by the <em>queue lock</em>, a spin lock that is held for a few
 * instructions. Nothing waits under it, and no user code runs under it, not even {@code equals}.
 *
 * <pre>{@code
 * Waiter waiter = new Waiter();            lockQueue();
 * lockQueue();                             try {
 * try {                                      Waiter next = queue.poll();
 *   // Look at the state again, then:        if (next != null) {
 *   queue.add(waiter);                         grant(next);
 * } finally {                                }
 *   unlockQueue();                         } finally {
 * }                                          unlockQueue(); // Wakes it.
 * return await(waiter, deadline);          }
 * }</pre>
 *
 * <p>A waiter that gives up takes the queue lock too. Either it finds that it has been granted, and
 * then it has succeeded after all, or it withdraws, and then no granter can find it. That is the
 * whole race.
 *
 * <p>Waiters park on this object, so a subclass that sets the exclusive owner shows in thread dumps
 * and in the JVM's deadlock detection.
 */
@SuppressWarnings("serial") // Serializable by inheritance only: public classes write proxies.
public abstract class Synchronizer extends AbstractOwnableSynchronizer {
  private static final VarHandle QUEUE_LOCKED =
      Handles.field(MethodHandles.lookup(), "queueLocked", boolean.class);

  /** A field, because the first use of a literal takes heap. */
  private static final String REGAIN = "regain";

  static {
    JvmErrors.prepareTheCore();
  }

  private final Spinner spinner;

  /**
   * The kind, a {@link Named}, or the synchronizer that this is {@linkplain #labelAs labelled as}.
   * It is one field to keep an idle lock small.
   */
  private volatile Object title;

  private volatile boolean queueLocked;

  /**
   * Parked waiters granted under the queue lock, latest first, linked through {@code nextToWake}.
   */
  private @Nullable Waiter toWake;

  private record Named(String kind, String name) {}

  /**
   * Creates a synchronizer.
   *
   * @param kind the simple name of the public class that it serves
   */
  protected Synchronizer(String kind, Waiting waiting) {
    JvmErrors.prepare(getClass());
    this.title = kind;
    this.spinner = new Spinner(waiting);
  }

  /**
   * Takes a waiter that gave up out of its queue, and grants whomever it was blocking. It is called
   * under the queue lock, and only for a waiter that has not been granted. It may instead grant the
   * waiter what was being kept for it.
   */
  protected abstract void withdraw(Waiter waiter);

  /**
   * Wakes whoever must now look for itself, after a {@link #withdraw}. It runs outside the queue
   * lock.
   */
  protected void afterWithdrawal() {}

  /**
   * Says what a waiter waits for. Its own thread asks, outside the queue lock, and only for a
   * recording or in checked mode.
   */
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of("wait");
  }

  /**
   * Returns the queued waiters that must leave before this one can be granted, for as long as no
   * holder lets go. Checked mode asks, from any thread and outside the queue lock.
   */
  protected List<Waiter> barring(Waiter waiter) {
    return List.of();
  }

  /** Takes the queue lock, which is not reentrant. */
  public final void lockQueue() {
    if (!tryLockQueue()) {
      contendForQueue();
    }
  }

  private boolean tryLockQueue() {
    return QUEUE_LOCKED.compareAndSet(this, false, true);
  }

  private void contendForQueue() {
    int failures = 0;
    do {
      failures = Backoff.pause(failures);
    } while (queueLocked || !tryLockQueue());
  }

  /** Frees the queue lock, and then wakes the waiters that were granted under it, in that order. */
  public final void unlockQueue() {
    Waiter latest = toWake;
    toWake = null;
    try {
      // Publishes the queues; pairs with compareAndSet in tryLockQueue().
      QUEUE_LOCKED.setRelease(this, false);
    } catch (StackOverflowError e) {
      queueLocked = false; // Needs no stack.
    }
    Waiter granted = null;
    while (latest != null) { // Reverses the list.
      Waiter earlier = latest.nextToWake;
      latest.nextToWake = granted;
      granted = latest;
      latest = earlier;
    }
    while (granted != null) {
      Waiter following = granted.nextToWake;
      granted.nextToWake = null;
      granted.wake();
      granted = following;
    }
  }

  /**
   * Ends a wait in success. Call it under the queue lock, once, for a waiter that is in no queue.
   */
  public final void grant(Waiter waiter) {
    waiter.granted = true;
    if (waiter.parking) {
      waiter.nextToWake = toWake;
      toWake = waiter;
    }
  }

  /** Empties a queue by granting all its waiters. Call it under the queue lock. */
  public final void grantAll(WaitQueue<?> queue) {
    for (Waiter waiter = queue.poll(); waiter != null; waiter = queue.poll()) {
      grant(waiter);
    }
  }

  /** Makes one try that needs no queue, for whatever the subclass means by the request. */
  protected boolean tryFastPath(int request) {
    return false;
  }

  /** Returns {@link #tryFastPath} as something to repeat; see {@link JvmErrors} on lambdas. */
  protected final BooleanSupplier fastPath(int request) {
    return () -> tryFastPath(request);
  }

  /**
   * Repeats a fast path a few times before the caller queues, and returns whether it succeeded. Two
   * threads that collide for an instant then need no queue at all. Call it only while nobody is
   * queued. It takes a bounded number of steps, so it leaves an order of service as fair as it was.
   */
  public final boolean retryBriefly(BooleanSupplier attempt) {
    return spinner.retryBriefly(attempt);
  }

  /**
   * Spins for a microsecond or two, where that can pay, and returns whether a test passed. Unlike a
   * full wait it allocates nothing.
   */
  protected final boolean spinUntil(LongPredicate test, long argument) {
    return spinner.spinBriefly(test, argument);
  }

  final Spinner spinner() {
    return spinner;
  }

  /**
   * Waits until a queued waiter is ready, and withdraws it if it gives up first. The thread's
   * interrupt status is set afterwards if it was set before or meanwhile.
   */
  @CanIgnoreReturnValue
  public final Outcome await(Waiter waiter, Deadline deadline) {
    return await(waiter, deadline, /* spinFirst= */ true);
  }

  /**
   * The first half of {@link #await}, for a waiter that spins before it queues. Returns true once
   * it is ready, or false when it should queue and call {@link #awaitParked}.
   */
  public final boolean spin(Waiter waiter, Deadline deadline) {
    return spinner.spin(waiter, deadline);
  }

  /** The second half of {@link #await}. */
  @CanIgnoreReturnValue
  public final Outcome awaitParked(Waiter waiter, Deadline deadline) {
    return await(waiter, deadline, /* spinFirst= */ false);
  }

  private Outcome await(Waiter waiter, Deadline deadline, boolean spinFirst) {
    waiter.deadline = deadline;
    Trace trace = Trace.begin(this, waiter, deadline);
    Outcome outcome = null;
    try {
      outcome =
          spinFirst && spin(waiter, deadline) ? Outcome.GRANTED : park(waiter, deadline, this);
      if (outcome != Outcome.GRANTED && !cancel(waiter)) {
        outcome = Outcome.GRANTED;
      }
    } catch (RuntimeException | Error e) {
      // The stack or the heap ran out, or checked mode found the wait hopeless. A waiter left in
      // the queue would swallow a later grant.
      if (outcome != null || cancel(waiter)) {
        throw e;
      }
      outcome = Outcome.GRANTED;
    } finally {
      Trace.end(trace, outcome);
    }
    return outcome;
  }

  /** Withdraws a waiter unless it has been granted, and returns whether it did. */
  public final boolean cancel(Waiter waiter) {
    boolean left;
    lockQueue();
    try {
      if (waiter.granted) {
        return false;
      }
      withdraw(waiter);
      left = !waiter.granted;
    } finally {
      unlockQueue();
    }
    afterWithdrawal();
    return left;
  }

  /**
   * Waits until a queued waiter is ready, whatever happens: for a thread that may not leave without
   * its lock. It rides out a full heap, which can fail a virtual thread's park.
   */
  public final void awaitRegardless(Waiter waiter) {
    waiter.deadline = null;
    waiter.forEvent = false; // Whatever it waited for before, now it is a lock.
    Trace trace = Trace.beginRegaining(this, waiter, REGAIN);
    Outcome outcome = null;
    try {
      while (outcome == null) {
        try {
          outcome =
              spinner.spin(waiter, Deadline.UNINTERRUPTIBLE)
                  ? Outcome.GRANTED
                  : park(waiter, Deadline.UNINTERRUPTIBLE, this);
        } catch (OutOfMemoryError e) {
          Thread.onSpinWait();
        }
      }
    } finally {
      Trace.end(trace, outcome);
    }
  }

  /** Parks until the waiter is ready or gives up. One that gives up is still in its queue. */
  @CanIgnoreReturnValue
  static Outcome park(Waiter waiter, Deadline deadline, Object blocker) {
    return PoolBlocker.isNeededFor(waiter)
        ? PoolBlocker.await(waiter, deadline, blocker)
        : parkUntilReady(waiter, deadline, blocker);
  }

  static Outcome parkUntilReady(Waiter waiter, Deadline deadline, Object blocker) {
    boolean interrupted = false;
    try {
      while (!waiter.isReady()) {
        Outcome reason = deadline.reasonToGiveUp();
        if (reason != null) {
          return reason;
        }
        if (Checks.ENABLED && waiter.inspectIfDue()) {
          continue;
        }
        if (!waiter.parking) {
          waiter.parking = true; // From here on a waker unparks. Look once more first.
          continue;
        }
        if (!deadline.isInterruptible()) {
          interrupted |= Thread.interrupted(); // A set status would make every park return at once.
        }
        long limit = waiter.parkLimitNanos();
        if (Checks.ENABLED) {
          limit = Math.min(limit, waiter.nanosToInspection());
        }
        deadline.park(waiter.blocker(blocker), limit);
      }
      return Outcome.GRANTED;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /**
   * Returns the threads in one of this synchronizer's queues, front first. It takes the queue lock.
   */
  public final List<Thread> threadsIn(WaitQueue<?> queue) {
    lockQueue();
    try {
      return queue.threads();
    } finally {
      unlockQueue();
    }
  }

  /** Returns how this synchronizer's threads wait. */
  public final Waiting waiting() {
    return spinner.waiting();
  }

  /** Returns the name that the user gave, or null. */
  public final @Nullable String name() {
    return title instanceof Named named ? named.name() : null;
  }

  /** Sets the name. */
  public final void setName(String name) {
    title = new Named(kind(), requireNonNull(name, "name"));
  }

  /** Makes this go by another's label, for a public class that is made of several. */
  public final void labelAs(Synchronizer other) {
    title = other;
  }

  private String kind() {
    Object seen = title;
    if (seen instanceof Synchronizer other) {
      return other.kind();
    }
    return seen instanceof Named named ? named.kind() : (String) seen;
  }

  /**
   * Identifies the synchronizer in messages: {@code SleepLock "accounts"} or {@code SleepLock@1f}.
   */
  public final String label() {
    if (title instanceof Synchronizer other) {
      return other.label();
    }
    String given = name();
    return given == null
        ? kind() + "@" + Integer.toHexString(System.identityHashCode(this))
        : kind() + " \"" + given + "\"";
  }
}
