package dev.interlock.internal.jfr;

import jdk.jfr.FlightRecorder;
import org.jspecify.annotations.Nullable;

/**
 * The way to the flight recorder. Loading an event class starts much of the recorder, which takes a
 * good part of a second. So {@link WaitEvent} is not touched until someone else has started it.
 */
public final class Recorder {
  private static final boolean PRESENT = isPresent();

  private Recorder() {}

  private static boolean isPresent() {
    try {
      if (FlightRecorder.isInitialized()) {
        WaitEvent.load(); // Now, rather than in the middle of the first wait.
      }
      return true;
    } catch (LinkageError absent) {
      return false;
    }
  }

  /** Returns whether a recording has ever been made in this JVM. It is one volatile read. */
  public static boolean isStarted() {
    return PRESENT && FlightRecorder.isInitialized();
  }

  /**
   * Starts timing a wait of the current thread. Returns null if no recording wants it, or if it is
   * part of a longer wait that is being timed already.
   */
  public static @Nullable Stopwatch time() {
    return isStarted() ? WaitEvent.start() : null;
  }
}
