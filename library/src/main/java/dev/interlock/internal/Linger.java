package dev.interlock.internal;

import java.util.function.BooleanSupplier;

/**
 * How a thread spaces the tries that it makes before it queues. Each number is a pause, in spins of
 * some tens of nanoseconds, that is followed by one try.
 */
public enum Linger {
  /** For a lock whose queue is itself a cheap place to stand back. */
  BRIEFLY(1, 2, 4),

  /** For a state in one cache line, which is cheap to pass to and fro. */
  STEADILY(1, 2, 4, 8, 16, 32),

  /**
   * For a state in several cache lines. If the quick tries fail, the other thread is left alone for
   * a few microseconds, in which it gets more done than the two would side by side.
   */
  THEN_STAND_BACK(1, 2, 4, 128);

  @SuppressWarnings("ImmutableEnumChecker") // Never written.
  private final int[] pauses;

  Linger(int... pauses) {
    this.pauses = pauses;
  }

  /** Makes the tries, and returns whether one succeeded. */
  boolean tryEach(BooleanSupplier attempt) {
    for (int pause : pauses) {
      Backoff.spin(pause);
      if (attempt.getAsBoolean()) {
        return true;
      }
    }
    return false;
  }
}
