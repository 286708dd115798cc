package dev.interlock.bench;

/**
 * How long a comparison measures.
 *
 * @param rounds how often each contender is measured
 * @param warmUps the iterations of each fork that are discarded
 * @param iterations the iterations of each fork that count
 * @param millis the length of an iteration
 * @param crowdWarmUps the passes of the crowd benchmark that are discarded
 */
record Pace(int rounds, int warmUps, int iterations, int millis, int crowdWarmUps) {
  static final Pace QUICK = new Pace(1, 2, 2, 250, 1);

  /** While contending threads fill every core, the JIT takes about two seconds to settle. */
  static final Pace NORMAL = new Pace(2, 5, 2, 400, 3);

  Pace {
    if (rounds < 1) {
      throw new IllegalArgumentException("Rounds must be at least 1, not " + rounds);
    }
  }

  Pace withRounds(int count) {
    return new Pace(count, warmUps, iterations, millis, crowdWarmUps);
  }
}
