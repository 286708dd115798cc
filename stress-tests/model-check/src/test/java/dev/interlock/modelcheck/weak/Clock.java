package dev.interlock.modelcheck.weak;

import java.util.Arrays;

/**
 * An immutable vector clock: up to which step the accesses of each thread are ordered before some
 * point. A thread's loads and its stores have an entry each, because a store-store fence orders
 * only the stores. A last entry does the same for the total order of volatile accesses.
 */
final class Clock {
  static final int MOST_THREADS = 4;
  static final int VOLATILES = 2 * MOST_THREADS;
  static final Clock ZERO = new Clock(new int[VOLATILES + 1]);

  private final int[] steps;

  private Clock(int[] steps) {
    this.steps = steps;
  }

  static int loadsOf(int thread) {
    return 2 * thread;
  }

  static int storesOf(int thread) {
    return 2 * thread + 1;
  }

  /** Returns whether it has reached a step. Step 0 stands for "never". */
  boolean covers(int entry, int step) {
    return step != 0 && steps[entry] >= step;
  }

  Clock with(int entry, int step) {
    int[] copy = steps.clone();
    copy[entry] = step;
    return new Clock(copy);
  }

  Clock join(Clock other) {
    int[] joined = steps;
    for (int i = 0; i < steps.length; i++) {
      if (other.steps[i] > steps[i]) {
        joined = joined == steps ? Arrays.copyOf(steps, steps.length) : joined;
        joined[i] = other.steps[i];
      }
    }
    return joined == steps ? this : new Clock(joined);
  }
}
