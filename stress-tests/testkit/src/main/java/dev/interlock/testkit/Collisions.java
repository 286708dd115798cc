package dev.interlock.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.testing.Cast;
import dev.interlock.testing.Eventually;
import dev.interlock.testing.Seeded;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Two threads meet, ask for a lock at nearly the same instant, and meet again, round after round.
 *
 * <p>That finds a gap of a few instructions, such as the one between a test and a set. It also
 * finds a lost wake-up, which under steady traffic the next unlock would make good: here there is
 * no next unlock until both threads have been through.
 */
final class Collisions {
  /** Rounds in which both threads were running. The others, on a busy machine, show little. */
  private static final int CLOSE_ROUNDS = 20_000;

  private static final boolean ONE_CPU = Runtime.getRuntime().availableProcessors() == 1;

  /** A meeting is close if it takes no longer than a wake-up. */
  private static final long CLOSE_NANOS = 200_000;

  /** Several time slices: on a busy machine, threads that park sooner never run side by side. */
  private static final long SPIN_NANOS = ONE_CPU ? 0 : 50_000_000;

  private final AtomicInteger arrivals = new AtomicInteger();
  private final AtomicInteger inside = new AtomicInteger();
  private final long start = System.nanoTime();
  private final long longestNanos;
  private volatile int lastRound = Integer.MAX_VALUE;
  private volatile boolean over;
  private int entries;
  private int closeRounds;

  private Collisions(Duration limit) {
    // Well within the time that counts as a hang, and brief on one CPU, where no round is close.
    longestNanos = Math.min(limit.toNanos(), Eventually.LIMIT.toNanos() / (ONE_CPU ? 100 : 3));
  }

  /**
   * Runs the rounds with one thread on each lock, and fails the test if they were inside together.
   * Unless the race was cut short on purpose, too few close rounds skip the test: a wrong lock must
   * not pass because the machine was busy.
   */
  static void run(Cast cast, Lock first, Lock second, @Nullable Duration shortened) {
    Seeded seeded = Seeded.forTest("twoThreadsThatAskAtTheSameInstantGoInOneByOne");
    Collisions collisions = new Collisions(shortened == null ? Eventually.LIMIT : shortened);
    try {
      cast.inParallel(
          2,
          index -> collisions.play(index == 0 ? first : second, index == 0, seeded.random(index)));
    } finally {
      collisions.over = true;
    }
    assertEquals(2 * collisions.lastRound, collisions.entries, "increments made under the lock");
    assumeTrue(
        shortened != null || collisions.closeRounds >= CLOSE_ROUNDS,
        "no verdict: the threads ran side by side in %d rounds of the %d needed"
            .formatted(collisions.closeRounds, CLOSE_ROUNDS));
  }

  private void play(Lock lock, boolean leads, Random random) {
    int close = 0;
    for (int round = 1; round <= lastRound; round++) {
      // Said before the meeting, so that the other thread knows it before its next round.
      if (leads && (close >= CLOSE_ROUNDS || System.nanoTime() - start > longestNanos)) {
        closeRounds = close;
        lastRound = round;
      }
      int before = random.nextInt(1 << random.nextInt(5));
      int within = random.nextInt(1 << random.nextInt(7));
      close += meet(round) ? 1 : 0;
      if (over) {
        return; // One more unlock would wake a thread that hangs, before its stack is taken.
      }
      pause(before);
      pass(lock, within);
    }
  }

  @SuppressWarnings(
      "LockNotBeforeTry") // Once two are inside, an unlock might hide that by throwing.
  private void pass(Lock lock, int spins) {
    lock.lock();
    if (inside.getAndIncrement() != 0) {
      throw new AssertionError("two threads held the lock at once");
    }
    int seen = entries;
    pause(spins);
    entries = seen + 1;
    inside.decrementAndGet();
    lock.unlock();
  }

  /** Waits for the other thread to begin this round, and tells whether it came at once. */
  private boolean meet(int round) {
    long since = System.nanoTime();
    long waited = 0;
    arrivals.incrementAndGet();
    for (int spins = 1; arrivals.get() < 2 * round && !over; spins++) {
      if (waited > SPIN_NANOS) {
        LockSupport.parkNanos(1);
      } else if (spins % 256 == 0) {
        waited = System.nanoTime() - since;
      }
    }
    return !ONE_CPU && waited < CLOSE_NANOS;
  }

  private static void pause(int spins) {
    for (int i = 0; i < spins; i++) {
      Thread.onSpinWait();
    }
  }
}
