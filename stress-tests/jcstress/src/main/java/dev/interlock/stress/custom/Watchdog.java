package dev.interlock.stress.custom;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Ends a JVM whose test hangs, with the threads' stacks. jcstress would report only a time-out. */
final class Watchdog {
  private static final int LIMIT_SECONDS = 10;

  /** Opaque, so that it orders nothing for the class under test. */
  private static final AtomicBoolean MOVED = new AtomicBoolean();

  static {
    Thread thread = new Thread(Watchdog::watch, "watchdog");
    thread.setDaemon(true);
    thread.start();
  }

  private Watchdog() {}

  /** Says that the test goes on. The first call starts the watch. */
  static void progress() {
    if (!MOVED.getOpaque()) {
      MOVED.setOpaque(true);
    }
  }

  private static void watch() {
    try {
      // Counts looks and not time, so that a JVM that was stopped as a whole is not taken for hung.
      for (int still = 0; still < LIMIT_SECONDS; ) {
        TimeUnit.SECONDS.sleep(1);
        still = MOVED.getAndSet(false) ? 0 : still + 1;
      }
    } catch (InterruptedException e) {
      return;
    }
    StringBuilder text = new StringBuilder("A hang: no call ended for " + LIMIT_SECONDS + " s.");
    Thread.getAllStackTraces()
        .forEach(
            (thread, frames) -> {
              if (thread.getThreadGroup() == Thread.currentThread().getThreadGroup()
                  && thread != Thread.currentThread()) {
                text.append("\n" + thread.getName() + " (" + thread.getState() + ")");
                for (StackTraceElement frame : frames) {
                  text.append("\n    in ").append(frame);
                }
              }
            });
    System.err.println(text);
    Runtime.getRuntime().halt(1);
  }
}
