package dev.interlock.diagnostics;

import java.io.Serial;

/**
 * Thrown in {@linkplain CheckedMode checked mode} by a wait that is part of a cycle of threads,
 * each waiting for the next. The call has acquired nothing, and the thread still holds what it
 * held. The others go on once it lets go of that.
 *
 * <p>The message lists each thread, what it holds, where it took that, and what it waits for. A
 * timed wait ends by itself, so it never counts as part of a cycle.
 */
public final class DeadlockException extends RuntimeException {
  @Serial private static final long serialVersionUID = 1;

  /**
   * Creates an exception.
   *
   * @param message the description of the cycle
   */
  public DeadlockException(String message) {
    super(message);
  }
}
