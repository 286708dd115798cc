package dev.interlock.monitor;

import dev.interlock.testing.Timeouts;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The ways to end up inside a monitor by waiting for a guard. */
enum GuardForm {
  HOLD_WHEN,
  ENTER_WHEN,
  ENTER_WHEN_TIMED,
  ENTER_WHEN_DURATION,
  ENTER_WHEN_UNINTERRUPTIBLY,
  ENTER_WHEN_UNINTERRUPTIBLY_TIMED,
  ENTER_WHEN_UNINTERRUPTIBLY_DURATION,
  WAIT_FOR,
  WAIT_FOR_TIMED,
  WAIT_FOR_DURATION,
  WAIT_FOR_UNINTERRUPTIBLY,
  WAIT_FOR_UNINTERRUPTIBLY_TIMED,
  WAIT_FOR_UNINTERRUPTIBLY_DURATION;

  static List<GuardForm> timed() {
    return Arrays.stream(values()).filter(GuardForm::isTimed).toList();
  }

  static List<GuardForm> interruptible() {
    return Arrays.stream(values()).filter(GuardForm::isInterruptible).toList();
  }

  static List<GuardForm> uninterruptible() {
    return Arrays.stream(values()).filter(form -> !form.isInterruptible()).toList();
  }

  boolean isTimed() {
    return name().endsWith("TIMED") || name().endsWith("DURATION");
  }

  boolean isInterruptible() {
    return !name().contains("UNINTERRUPTIBLY");
  }

  /** Enters with a time-out that never runs out. */
  boolean enter(Monitor monitor, BooleanSupplier guard) throws InterruptedException {
    return enter(monitor, guard, Timeouts.LONG);
  }

  /** Returns true with one more entry, or else fails with as many as before. */
  boolean enter(Monitor monitor, BooleanSupplier guard, Timeouts timeout)
      throws InterruptedException {
    if (!name().startsWith("WAIT_FOR")) {
      return call(monitor, guard, timeout);
    }
    monitor.enter();
    boolean satisfied = false;
    try {
      satisfied = call(monitor, guard, timeout);
      return satisfied;
    } finally {
      if (!satisfied) {
        monitor.leave(); // Throws unless the wait has brought the monitor back.
      }
    }
  }

  @SuppressWarnings("MustBeClosedChecker") // The caller leaves, as for the other forms.
  private boolean call(Monitor monitor, BooleanSupplier guard, Timeouts timeout)
      throws InterruptedException {
    return switch (this) {
      case HOLD_WHEN -> monitor.holdWhen(guard) != null;
      case ENTER_WHEN -> {
        monitor.enterWhen(guard);
        yield true;
      }
      case ENTER_WHEN_TIMED -> monitor.enterWhen(guard, timeout.amount, timeout.unit);
      case ENTER_WHEN_DURATION -> monitor.enterWhen(guard, timeout.duration);
      case ENTER_WHEN_UNINTERRUPTIBLY -> {
        monitor.enterWhenUninterruptibly(guard);
        yield true;
      }
      case ENTER_WHEN_UNINTERRUPTIBLY_TIMED ->
          monitor.enterWhenUninterruptibly(guard, timeout.amount, timeout.unit);
      case ENTER_WHEN_UNINTERRUPTIBLY_DURATION ->
          monitor.enterWhenUninterruptibly(guard, timeout.duration);
      case WAIT_FOR -> {
        monitor.waitFor(guard);
        yield true;
      }
      case WAIT_FOR_TIMED -> monitor.waitFor(guard, timeout.amount, timeout.unit);
      case WAIT_FOR_DURATION -> monitor.waitFor(guard, timeout.duration);
      case WAIT_FOR_UNINTERRUPTIBLY -> {
        monitor.waitForUninterruptibly(guard);
        yield true;
      }
      case WAIT_FOR_UNINTERRUPTIBLY_TIMED ->
          monitor.waitForUninterruptibly(guard, timeout.amount, timeout.unit);
      case WAIT_FOR_UNINTERRUPTIBLY_DURATION ->
          monitor.waitForUninterruptibly(guard, timeout.duration);
    };
  }
}
