package dev.interlock.diagnostics;

import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import java.util.stream.Stream;

/** Tells when a thread is well inside a wait, whether it parks or spins. */
final class Waits {
  private Waits() {}

  /** Begins the call, and returns once checked mode and the recorder have seen it wait. */
  static Call<Void> begin(Actor actor, Action action) {
    return actor.start(action).until(() -> isWaiting(actor.thread()));
  }

  private static boolean isWaiting(Thread thread) {
    return Stream.of(thread.getStackTrace())
        .map(frame -> frame.getClassName() + "." + frame.getMethodName())
        .anyMatch(
            method ->
                method.endsWith(".Synchronizer.park")
                    || method.endsWith(".Backoff.spinUntilReady"));
  }
}
