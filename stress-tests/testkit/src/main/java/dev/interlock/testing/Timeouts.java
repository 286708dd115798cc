package dev.interlock.testing;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.TimeUnit;

/** The time-outs that tests pass, each as an amount with a unit and as a {@link Duration}. */
public enum Timeouts {
  MOST_NEGATIVE(Long.MIN_VALUE, TimeUnit.DAYS, Duration.ofSeconds(Long.MIN_VALUE)),
  NEGATIVE(-1, TimeUnit.NANOSECONDS, Duration.ofNanos(-1)),
  ZERO(0, TimeUnit.SECONDS, Duration.ZERO),
  /** Short enough to race whatever else is going on. */
  TINY(20, TimeUnit.MICROSECONDS, Duration.ofNanos(20_000)),
  /** Long enough to park, and short enough to wait out. */
  SHORT(4, TimeUnit.MILLISECONDS, Duration.ofMillis(4)),
  /** Never runs out in a test. */
  LONG(1, TimeUnit.HOURS, Duration.ofHours(1)),
  LONGEST(Long.MAX_VALUE, TimeUnit.DAYS, ChronoUnit.FOREVER.getDuration());

  public final long amount;
  public final TimeUnit unit;
  public final Duration duration;

  Timeouts(long amount, TimeUnit unit, Duration duration) {
    this.amount = amount;
    this.unit = unit;
    this.duration = duration;
  }

  /** Returns the time-out in nanoseconds, saturated. */
  public long nanos() {
    return unit.toNanos(amount);
  }
}
