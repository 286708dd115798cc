package dev.interlock.testing;

import java.util.Random;

/** A seed for a randomized test. It is printed; repeat a run with {@code -Dtest.seed=N}. */
public record Seeded(long seed) {
  /** Picks a seed, and prints it beside the name of the test. */
  public static Seeded forTest(String name) {
    long seed = Long.getLong("test.seed", new Random().nextLong());
    System.out.println(name + ": -Dtest.seed=" + seed);
    return new Seeded(seed);
  }

  /** Returns the generator with this number. Give each thread its own. */
  public Random random(int stream) {
    return new Random(seed + stream * 0x9E3779B97F4A7C15L);
  }
}
