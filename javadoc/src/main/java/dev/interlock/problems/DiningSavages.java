package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.monitor.Monitor;

/**
 * A tribe eats from one pot. Nobody can take a serving from an empty pot, and the cook, who sleeps
 * the rest of the time, fills it only when it is empty.
 *
 * <p>The two rules are the two guards. Nobody has to wake the cook: the monitor does, when the last
 * serving has gone.
 */
final class DiningSavages {
  static final int POTFUL = 4;

  private final Monitor pot = new Monitor();
  private int servings;

  void diner(Action serve) throws InterruptedException {
    try (Hold ladle = pot.holdWhen(() -> servings > 0)) {
      serve.run();
      servings--;
    }
  }

  void cook(Action fill) throws InterruptedException {
    try (Hold ladle = pot.holdWhen(() -> servings == 0)) {
      fill.run();
      servings = POTFUL;
    }
  }
}
