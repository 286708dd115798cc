package dev.interlock.diagnostics;

import java.io.Serial;

/**
 * Thrown in {@linkplain CheckedMode checked mode} by a wait, timed or not, for a lock that a thread
 * still held when it ended. The call has acquired nothing, and the lock stays taken. A thread that
 * is already waiting when the holder ends is told within about a second.
 *
 * <p>The message names the thread that ended, and where it took the lock.
 */
public final class AbandonedLockException extends RuntimeException {
  @Serial private static final long serialVersionUID = 1;

  /**
   * Creates an exception.
   *
   * @param message the description of the lock and its holder
   */
  public AbandonedLockException(String message) {
    super(message);
  }
}
