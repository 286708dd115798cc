package dev.interlock.internal.jfr;

import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/**
 * The way to the flight recorder. Loading an event class starts much of the recorder, which takes a
 * good part of a second. So {@link WaitEvent} is not touched until someone else has started it.
 */
public final class Recorder {
  /** {@code FlightRecorder.isInitialized}, or null without {@code jdk.jfr}. */
  private static final @Nullable MethodHandle IS_INITIALIZED = find();

  static {
    try {
      if (isStarted()) {
        WaitEvent.load(); // Now, rather than in the middle of the first wait.
      }
    } catch (LinkageError e) {
      // Waits go without events.
    }
  }

  private Recorder() {}

  private static @Nullable MethodHandle find() {
    try {
      return Jfr.method("FlightRecorder", "isInitialized");
    } catch (LinkageError absent) {
      return null;
    }
  }

  /**
   * Returns whether a recording has ever been made in this JVM. Compiled, it is one volatile read.
   * It never throws.
   */
  public static boolean isStarted() {
    try {
      return IS_INITIALIZED != null && (boolean) IS_INITIALIZED.invokeExact();
    } catch (Throwable noStackOrHeap) {
      return false;
    }
  }

  /**
   * Starts timing a wait of the current thread. Returns null if no recording wants it, or if it is
   * part of a longer wait that is being timed already.
   */
  public static @Nullable Stopwatch time() {
    return isStarted() ? WaitEvent.start() : null;
  }
}
