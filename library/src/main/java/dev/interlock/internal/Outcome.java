package dev.interlock.internal;

import com.google.errorprone.annotations.CanIgnoreReturnValue;

/** How a wait ended. */
public enum Outcome {
  /** The waiter has what it waited for. */
  GRANTED,
  /** The waiter's time ran out. */
  TIMED_OUT,
  /**
   * The waiter was interrupted. Its interrupt status stays set until {@link #orThrow} is called.
   */
  INTERRUPTED;

  /** Returns whether the wait was granted, or turns an interrupt into its exception. */
  @CanIgnoreReturnValue
  public boolean orThrow() throws InterruptedException {
    if (this == INTERRUPTED) {
      InterruptedException interrupted = new InterruptedException();
      Thread.interrupted();
      throw interrupted;
    }
    return this == GRANTED;
  }

  /** Begins an interruptible call: throws if the thread has been interrupted already. */
  public static void throwIfInterrupted() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }
}
