package dev.interlock.soak;

import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A short burst of work, after which all workers meet. Later traffic would rescue a waiter whose
 * wake-up was lost, so the more often traffic ends, the more such waiters are found.
 *
 * @param number differs from that of every other round
 * @param steps how many steps each worker must complete
 * @param storm for how many of its tries each worker disturbs and may give up; 0 in a calm round
 * @param dawdling one in how many chances to dawdle a worker takes
 * @param greedy whether workers go on until the slowest has completed its steps
 */
record Round(long number, int steps, int storm, int dawdling, boolean greedy) {
  private static final AtomicLong NUMBERS = new AtomicLong();

  static Round random(SplittableRandom random, int maxSteps, boolean calm, boolean mayBeGreedy) {
    int steps = 1 + random.nextInt(maxSteps);
    return new Round(
        NUMBERS.incrementAndGet(),
        steps,
        calm ? 0 : 1 + random.nextInt(2 * steps),
        1 << random.nextInt(8),
        mayBeGreedy && random.nextInt(8) == 0);
  }

  boolean calm() {
    return storm == 0;
  }
}
