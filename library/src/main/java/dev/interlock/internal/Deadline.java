package dev.interlock.internal;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** When a waiter gives up: never, on an interrupt, or also once a time has passed. */
public final class Deadline {
  /** Never gives up. */
  public static final Deadline UNINTERRUPTIBLE = new Deadline(false, Clock.NONE, 0);

  /** Gives up on an interrupt only. */
  public static final Deadline INTERRUPTIBLE = new Deadline(true, Clock.NONE, 0);

  /** About 146 years. Capping there keeps every difference between two clock readings in range. */
  private static final long LONGEST_NANOS = Long.MAX_VALUE / 2;

  private static final long NANOS_PER_MILLI = 1_000_000;

  /** What {@link #end} is a reading of. */
  private enum Clock {
    NONE,
    NANO_TIME,
    WALL
  }

  private final boolean interruptible;
  private final Clock clock;
  private final long end;

  private Deadline(boolean interruptible, Clock clock, long end) {
    this.interruptible = interruptible;
    this.clock = clock;
    this.end = end;
  }

  /** Gives up on an interrupt, or this many nanoseconds from now. Any value is safe. */
  public static Deadline after(long nanos) {
    return new Deadline(true, Clock.NANO_TIME, endAfter(nanos));
  }

  /** Gives up this many nanoseconds from now, and not on an interrupt. Any value is safe. */
  public static Deadline uninterruptiblyAfter(long nanos) {
    return new Deadline(false, Clock.NANO_TIME, endAfter(nanos));
  }

  /**
   * Gives up on an interrupt, or when the wall clock shows this many milliseconds since the epoch,
   * however it is set meanwhile. Any value is safe.
   */
  public static Deadline at(long epochMillis) {
    return new Deadline(true, Clock.WALL, epochMillis);
  }

  private static long endAfter(long nanos) {
    return System.nanoTime() + Math.max(0, Math.min(nanos, LONGEST_NANOS));
  }

  /** Returns whether an interrupt ends the wait. */
  public boolean isInterruptible() {
    return interruptible;
  }

  /** Returns whether time ends the wait. */
  public boolean isTimed() {
    return clock != Clock.NONE;
  }

  /** Returns the time left: zero or less once it has run out, and the maximum if untimed. */
  public long remainingNanos() {
    if (clock == Clock.WALL) {
      long now = System.currentTimeMillis();
      return end <= now
          ? 0
          : Math.min(end - now, LONGEST_NANOS / NANOS_PER_MILLI) * NANOS_PER_MILLI;
    }
    return clock == Clock.NONE ? Long.MAX_VALUE : end - System.nanoTime();
  }

  /**
   * Parks once, until this deadline at the latest, and for at most a limit unless that is the
   * maximum.
   */
  void park(Object blocker, long limitNanos) {
    if (limitNanos != Long.MAX_VALUE || clock == Clock.NANO_TIME) {
      LockSupport.parkNanos(blocker, Math.min(remainingNanos(), limitNanos));
    } else if (clock == Clock.WALL) {
      LockSupport.parkUntil(blocker, end); // Ends early if the clock is set forward.
    } else {
      LockSupport.park(blocker);
    }
  }

  /** Returns why the current thread should give up now, or null if it should wait on. */
  public @Nullable Outcome reasonToGiveUp() {
    if (interruptible && Thread.currentThread().isInterrupted()) {
      return Outcome.INTERRUPTED;
    }
    return remainingNanos() <= 0 ? Outcome.TIMED_OUT : null;
  }
}
