package dev.interlock.internal.jfr;

import org.jspecify.annotations.Nullable;

/** The event of a wait in progress, as a type that loads without starting the recorder. */
public interface Stopwatch {
  /** Ends the wait, and returns whether it was long enough to {@link #record}. */
  boolean stop();

  /** Writes the event. */
  void record(String synchronizer, String mode, @Nullable Thread owner, String outcome);
}
