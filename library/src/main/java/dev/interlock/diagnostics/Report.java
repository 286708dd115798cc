package dev.interlock.diagnostics;

import static java.util.Objects.requireNonNull;

/** A finding of {@linkplain CheckedMode checked mode} that is not thrown. */
public final class Report {
  /** What was found. Later versions may add kinds. */
  public enum Kind {
    /** A thread takes locks in an order opposite to one seen before. Nothing need have hung. */
    LOCK_ORDER,
    /**
     * A thread will wait for ever, and cannot be told by an exception because it must not return
     * without its lock, as from a condition wait.
     */
    STUCK
  }

  private final Kind kind;
  private final String message;

  /**
   * Creates a report.
   *
   * @param kind what was found
   * @param message the text for people
   */
  public Report(Kind kind, String message) {
    this.kind = requireNonNull(kind, "kind");
    this.message = requireNonNull(message, "message");
  }

  /** {@return what was found} */
  public Kind kind() {
    return kind;
  }

  /** {@return the threads, locks and stacks involved, in words that may change in any version} */
  public String message() {
    return message;
  }

  /** {@return the message} */
  @Override
  public String toString() {
    return message;
  }
}
