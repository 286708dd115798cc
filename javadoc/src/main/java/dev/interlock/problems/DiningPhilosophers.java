package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.lock.KeyedLock;
import java.util.List;

/**
 * Philosophers sit at a round table with one fork between each two, and need both their forks to
 * eat. If all pick up the left one and wait for the right, all starve. If each waits until both are
 * free, two neighbours can take turns and starve the one between them.
 *
 * <p>A keyed lock takes both forks or neither, which ends the deadlock. It lets neighbours pass a
 * hungry philosopher only so often, which ends the starving.
 */
final class DiningPhilosophers {
  static final int SEATS = 5;
  static final int MAX_PASSES = 2;

  private final KeyedLock<Integer> forks = new KeyedLock<>(MAX_PASSES);

  void philosopher(int seat, Action eat) throws InterruptedException {
    try (Hold both = forks.holdAll(List.of(seat, (seat + 1) % SEATS))) {
      eat.run();
    }
  }
}
