package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.pause;

import dev.interlock.Waiting;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** What the scenarios vary by the seed, and how they poll. */
final class Choices {
  private Choices() {}

  /** Mostly the one that parks at once, since a spin outlasts any stale value. */
  static Waiting anyWaiting() {
    return oneOf(Waiting.PARK, Waiting.PARK, Waiting.PARK, Waiting.ADAPTIVE, Waiting.SPIN);
  }

  static boolean either() {
    return oneOf(false, true);
  }

  static Duration shortTime() {
    return Duration.ofNanos(oneOf(50_000, 3_000_000));
  }

  /** Polls, which orders nothing beyond what the condition does. */
  static void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      pause();
    }
  }

  /** Gives the other threads time to reach a wait. */
  static void pauseOften() {
    for (int i = 0; i < 12; i++) {
      pause();
    }
  }
}
