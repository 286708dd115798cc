package dev.interlock.bench;

/**
 * How long a comparison measures.
 *
 * @param rounds the forks for each contender
 * @param warmUps the iterations of each fork that are discarded
 * @param iterations the iterations of each fork that count
 * @param millis the length of an iteration
 */
record Pace(int rounds, int warmUps, int iterations, int millis) {
  static final Pace QUICK = new Pace(1, 2, 2, 250);

  /** While contending threads fill every core, the JIT takes about two seconds to settle. */
  static final Pace NORMAL = new Pace(3, 5, 2, 500);

  Pace {
    if (rounds < 1) {
      throw new IllegalArgumentException("Rounds must be at least 1, not " + rounds);
    }
  }

  Pace withRounds(int count) {
    return new Pace(count, warmUps, iterations, millis);
  }
}
