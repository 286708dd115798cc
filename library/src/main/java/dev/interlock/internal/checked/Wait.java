package dev.interlock.internal.checked;

import dev.interlock.diagnostics.AbandonedLockException;
import dev.interlock.diagnostics.DeadlockException;
import dev.interlock.diagnostics.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One wait of one thread for locks, all of which it needs. It is booked once, after the thread has
 * queued.
 *
 * <p>The thread inspects its own wait before it first sleeps, and then on a timer. The timer finds
 * what no arriving thread can: a holder that ends, and a cycle that is closed by a change in a
 * queue or by a wait that cannot throw.
 */
public abstract class Wait {
  private static final long FIRST_INTERVAL_NANOS = 50_000_000;
  private static final long LONGEST_INTERVAL_NANOS = 1_000_000_000;

  /** What can end a wait, besides a grant. */
  public enum Escape {
    /** Its time-out, so it is never stuck. */
    TIME_OUT,
    /** An interrupt, or an exception from here. */
    INTERRUPT,
    /** Only an exception from here. */
    EXCEPTION,
    /** Nothing: the thread has given the lock up for a while, and must have it back to return. */
    NONE
  }

  final Holder holder = Holder.current();
  final List<Resource> resources;
  final Access access;
  final Escape escape;

  /** Whether it ends without help from another thread, so that it is never stuck. */
  private final boolean endsByItself;

  // What the thread has given up for this wait. A writer gives up its read hold too.
  private @Nullable Holding exclusiveGivenUp;
  private @Nullable Holding sharedGivenUp;

  private final long began = System.nanoTime();

  /** Whether its first inspection is over. Until then the thread has not gone to sleep. */
  private volatile boolean inspected;

  private long nextInspection = began;
  private long interval = FIRST_INTERVAL_NANOS;

  /** Creates a wait of the current thread. */
  protected Wait(List<Resource> resources, Access access, Escape escape) {
    this.resources = resources;
    this.access = access;
    this.escape = holder.mustNotFail ? Escape.NONE : escape;
    this.endsByItself = escape == Escape.TIME_OUT || isForAKey();
  }

  /** Returns whether only checked mode's own call of a key led here. Its own thread asks. */
  private boolean isForAKey() {
    return holder.askingKey && escape != Escape.NONE;
  }

  /**
   * Returns the queued waits that this one cannot pass. Once a wait is in the result, this one must
   * not be granted until that one has ended or a holder in its way has let go. Any thread may call
   * it.
   */
  protected abstract List<Wait> ahead();

  /** Books the wait. A thread never holds what it waits for, so any such holding is suspended. */
  public final void begin() {
    if (resources.size() == 1) { // Only a single lock is ever given up for a wait.
      exclusiveGivenUp = suspend(resources.get(0).ownExclusive());
      sharedGivenUp = suspend(resources.get(0).ownShared());
    }
    holder.waiting = this;
  }

  private static @Nullable Holding suspend(@Nullable Holding holding) {
    if (holding != null) {
      holding.resource.unlink(holding);
    }
    return holding;
  }

  /** Strikes out the wait, and puts back what was suspended. It allocates nothing. */
  public final void end() {
    holder.waiting = null;
    if (exclusiveGivenUp != null) {
      exclusiveGivenUp.resource.link(exclusiveGivenUp);
    }
    if (sharedGivenUp != null) {
      sharedGivenUp.resource.link(sharedGivenUp);
    }
  }

  /** Returns the longest time that the thread may sleep before it calls {@link #inspectIfDue}. */
  public final long nanosToInspection() {
    return isBooked() ? Math.max(1, nextInspection - System.nanoTime()) : Long.MAX_VALUE;
  }

  /**
   * Looks whether the wait can ever end, if it is time to, and returns whether it looked. Looking
   * may run user code, which may use up the thread's permit to run on from a park.
   *
   * @throws DeadlockException if it is part of a cycle
   * @throws AbandonedLockException if a holder has ended
   */
  public final boolean inspectIfDue() {
    long now = System.nanoTime();
    if (!isBooked() || now - nextInspection < 0) {
      return false;
    }
    nextInspection = now + interval;
    interval = Math.min(2 * interval, LONGEST_INTERVAL_NANOS);
    try {
      inspect();
    } catch (VirtualMachineError | LinkageError e) {
      if (escape != Escape.NONE) {
        throw e;
      }
      // Out of stack or heap, and the thread may not leave. The next inspection may do better.
    }
    inspected = true;
    return true;
  }

  private void inspect() {
    if (isForAKey()) {
      throw new IllegalStateException("checked mode does not wait to print or compare a key");
    }
    Holding abandoned = findAbandoned();
    if (abandoned != null) {
      holder.waiting = null; // Before any user code runs.
      String message = describeAbandoned(abandoned);
      if (escape != Escape.NONE) {
        throw new AbandonedLockException(message);
      }
      reportStuck(message);
    } else if (holdsAnything()) {
      // Every cycle has a thread that holds something, so the many that do not need not search.
      String message = Cycle.claim(this);
      if (message != null) {
        if (escape != Escape.NONE) {
          throw new DeadlockException(message);
        }
        reportStuck(message);
      }
    }
  }

  private void reportStuck(String message) {
    holder.report(new Report(Report.Kind.STUCK, message), /* mayFail= */ false);
  }

  private @Nullable Holding findAbandoned() {
    for (Resource resource : resources) {
      for (Holding holding : resource.inTheWayOf(access)) {
        // In this order: it may have let go since the list was made, and then ended.
        if (!holding.holder.thread.isAlive() && holding.inForce) {
          return holding;
        }
      }
    }
    return null;
  }

  private String describeAbandoned(Holding holding) {
    return Text.of(holder.thread)
        + (escape == Escape.NONE ? " must take back " : " waits for ")
        + access.prefix
        + holding.resource.label()
        + ", but "
        + Text.of(holding.holder.thread)
        + " has ended\n  holding "
        + holding.describe()
        + ", taken"
        + holding.site()
        + "\n";
  }

  private boolean isBooked() {
    return holder.waiting == this;
  }

  /** Returns whether the thread is in this wait, and nothing that has happened yet will end it. */
  final boolean isStuck() {
    // The status is read first, because the thread clears it after it has struck out the wait.
    boolean leaving = endsByItself || (escape == Escape.INTERRUPT && holder.thread.isInterrupted());
    return !leaving && isBooked();
  }

  /** Returns whether the thread would find a cycle by itself, and break it. */
  final boolean canBreakCycle() {
    return escape != Escape.NONE && holdsAnything();
  }

  /**
   * Returns whether another wait began later, and is about to break the cycles that it has closed.
   * None is left to a thread that has gone to sleep: it may get no carrier to look again.
   */
  final boolean leavesCyclesTo(Wait other) {
    return !other.inspected && other.began - began > 0 && other.canBreakCycle();
  }

  private boolean holdsAnything() {
    Holding holding = holder.newest;
    while (holding != null && !holding.inForce) {
      holding = holding.older;
    }
    return holding != null;
  }
}
