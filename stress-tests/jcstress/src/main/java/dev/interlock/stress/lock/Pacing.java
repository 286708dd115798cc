package dev.interlock.stress.lock;

import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Lines two actors up, so that the race under test happens in most samples instead of a few. */
public final class Pacing {
  /** A time-out that is long enough to queue, and short enough to race a {@link #jitter}. */
  public static final long RACING_NANOS = 300;

  private static final int SPINS_BEFORE_PARKING = 10_000;
  private static final int LONGEST_JITTER_NANOS = 2_000;

  private Pacing() {}

  /** Waits for the other actor to get somewhere. */
  public static void until(BooleanSupplier condition) {
    for (long spins = 0; !condition.getAsBoolean(); spins++) {
      if (spins < SPINS_BEFORE_PARKING) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(1);
      }
    }
  }

  /** Pauses for a random moment, so that samples sweep across the other actor's slow path. */
  public static void jitter() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    long end = System.nanoTime() + (random.nextInt(LONGEST_JITTER_NANOS) >> random.nextInt(4));
    while (System.nanoTime() - end < 0) {
      Thread.onSpinWait();
    }
  }

  /** Makes a call that nobody interrupts and that must not throw. */
  public static <T> T unchecked(Callable<T> call) {
    try {
      return call.call();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
