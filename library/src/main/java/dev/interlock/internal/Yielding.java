package dev.interlock.internal;

/**
 * Yields, as long as yielding is cheap on this machine.
 *
 * <p>Among threads that wait for each other a yield is a context switch at a fraction of the price
 * of a park and an unpark. Beside a thread that computes, it gives away a whole time slice, which
 * is a thousand times dearer. So a slow yield bans yielding for the whole JVM, and the ban grows
 * each time that the first yields after it are slow again.
 *
 * <p>Threads race on these fields. A lost update only makes one ban shorter or longer.
 */
final class Yielding {
  private static final long SLOW_NANOS = 500_000;
  private static final long SHORTEST_BAN_NANOS = 4_000_000;
  private static final long LONGEST_BAN_NANOS = 1_000_000_000;

  /** A slow yield that begins this soon after a ban shows that the ban was too short. */
  private static final long PROBATION_NANOS = 10_000_000;

  private static volatile long bannedUntil = System.nanoTime();
  private static volatile long banNanos = SHORTEST_BAN_NANOS;

  private Yielding() {}

  /** Yields unless that is banned, and returns whether it did. */
  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
  static boolean tryYield(long now) {
    long lastBanEnd = bannedUntil;
    if (now - lastBanEnd < 0) {
      return false;
    }
    Thread.yield();
    long after = System.nanoTime();
    if (after - now > SLOW_NANOS && bannedUntil == lastBanEnd) {
      long ban =
          now - lastBanEnd < PROBATION_NANOS
              ? Math.min(2 * banNanos, LONGEST_BAN_NANOS)
              : SHORTEST_BAN_NANOS;
      banNanos = ban;
      bannedUntil = after + ban;
    }
    return true;
  }
}
