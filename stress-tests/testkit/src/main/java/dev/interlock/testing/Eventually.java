package dev.interlock.testing;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Waits for a state. */
public final class Eventually {
  /** How long the kit waits for what must happen. Only a failing test waits this long. */
  public static final Duration LIMIT = Duration.ofSeconds(Long.getLong("test.limit", 30));

  private Eventually() {}

  /** Returns once the condition is true, and fails if that takes longer than {@link #LIMIT}. */
  public static void eventually(BooleanSupplier condition) {
    eventually(condition, () -> "the condition never came true");
  }

  /** The same, with a message for the failure. */
  public static void eventually(BooleanSupplier condition, Supplier<String> message) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > LIMIT.toNanos()) {
        throw new Hang(message.get());
      }
      LockSupport.parkNanos(20_000);
    }
  }

  /** Lets at least this much time pass. It is for tests about time, never for ordering threads. */
  public static void letPass(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    for (long left = time.toNanos(); left > 0; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
  }
}
