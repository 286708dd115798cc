package dev.interlock.internal;

import org.jspecify.annotations.Nullable;

/** When a waiter gives up: never, on an interrupt, or also once a time has passed. */
public final class Deadline {
  /** Never gives up. */
  public static final Deadline UNINTERRUPTIBLE = new Deadline(false, false, 0);

  /** Gives up on an interrupt only. */
  public static final Deadline INTERRUPTIBLE = new Deadline(true, false, 0);

  /** About 146 years. Capping there keeps every difference between two clock readings in range. */
  private static final long LONGEST_NANOS = Long.MAX_VALUE / 2;

  private final boolean interruptible;
  private final boolean timed;
  private final long end;

  private Deadline(boolean interruptible, boolean timed, long end) {
    this.interruptible = interruptible;
    this.timed = timed;
    this.end = end;
  }

  /** Gives up on an interrupt, or this many nanoseconds from now. Any value is safe. */
  public static Deadline after(long nanos) {
    return new Deadline(true, true, endAfter(nanos));
  }

  /** Gives up this many nanoseconds from now, and not on an interrupt. Any value is safe. */
  public static Deadline uninterruptiblyAfter(long nanos) {
    return new Deadline(false, true, endAfter(nanos));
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
    return timed;
  }

  /** Returns the time left: zero or less once it has run out, and the maximum if untimed. */
  public long remainingNanos() {
    return timed ? end - System.nanoTime() : Long.MAX_VALUE;
  }

  /** Returns why the current thread should give up now, or null if it should wait on. */
  public @Nullable Outcome reasonToGiveUp() {
    if (interruptible && Thread.currentThread().isInterrupted()) {
      return Outcome.INTERRUPTED;
    }
    return remainingNanos() <= 0 ? Outcome.TIMED_OUT : null;
  }
}
