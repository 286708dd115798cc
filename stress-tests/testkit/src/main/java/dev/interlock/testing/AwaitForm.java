package dev.interlock.testing;

import dev.interlock.HoldableLock.TimedCondition;
import java.time.Duration;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/** The ways to wait for a condition. */
public enum AwaitForm {
  AWAIT,
  UNINTERRUPTIBLY,
  NANOS,
  TIMED,
  UNTIL,
  DURATION;

  /** Returns the forms that this condition has. */
  public static List<AwaitForm> of(Condition condition) {
    return Arrays.stream(values())
        .filter(form -> form != DURATION || condition instanceof TimedCondition)
        .toList();
  }

  /** Waits once, with a time-out that never runs out. */
  public boolean await(Condition condition) throws InterruptedException {
    return await(condition, Timeouts.LONG);
  }

  /** Waits once, and returns false if the time ran out. Only the timed forms use the time-out. */
  @SuppressWarnings("WaitNotInLoop") // One wait is what is under test.
  public boolean await(Condition condition, Timeouts timeout) throws InterruptedException {
    return switch (this) {
      case AWAIT -> {
        condition.await();
        yield true;
      }
      case UNINTERRUPTIBLY -> {
        condition.awaitUninterruptibly();
        yield true;
      }
      case NANOS -> condition.awaitNanos(timeout.nanos()) > 0;
      case TIMED -> condition.await(timeout.amount, timeout.unit);
      case UNTIL -> condition.awaitUntil(deadline(timeout));
      case DURATION -> ((TimedCondition) condition).await(timeout.duration);
    };
  }

  /** Waits once in a timed form, and returns false if the time ran out. */
  @SuppressWarnings({"WaitNotInLoop", "JavaUtilDate"}) // One wait is what is under test.
  public boolean await(Condition condition, Duration limit) throws InterruptedException {
    return switch (this) {
      case AWAIT, UNINTERRUPTIBLY -> throw new IllegalStateException(this + " is not timed");
      case NANOS -> condition.awaitNanos(limit.toNanos()) > 0;
      case TIMED -> condition.await(limit.toNanos(), TimeUnit.NANOSECONDS);
      case UNTIL ->
          condition.awaitUntil(new Date(System.currentTimeMillis() + limit.toMillis() + 1));
      case DURATION -> ((TimedCondition) condition).await(limit);
    };
  }

  public boolean isInterruptible() {
    return this != UNINTERRUPTIBLY;
  }

  public boolean isTimed() {
    return this != AWAIT && this != UNINTERRUPTIBLY;
  }

  @SuppressWarnings("JavaUtilDate") // Condition takes a Date.
  private static Date deadline(Timeouts timeout) {
    long millis = timeout.unit.toMillis(timeout.amount);
    return switch (timeout) {
      case MOST_NEGATIVE, LONGEST -> new Date(millis);
      // The clock counts whole milliseconds, and part of this one has gone.
      case SHORT -> new Date(System.currentTimeMillis() + millis + 1);
      default -> new Date(System.currentTimeMillis() + millis);
    };
  }
}
