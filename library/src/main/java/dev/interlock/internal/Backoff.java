package dev.interlock.internal;

import dev.interlock.internal.checked.Checks;
import java.util.concurrent.locks.LockSupport;

/** Pauses between the tries of a thread that must not park. */
public final class Backoff {
  private static final long CARRIER_BREAK_NANOS = 10_000;
  private static final int DOUBLINGS = 5;
  private static final int TRIES_BEFORE_YIELDING = Spinner.MULTIPROCESSOR ? 24 : 0;

  private Backoff() {}

  /** Waits without parking until the waiter is ready or gives up. */
  static Outcome spinUntilReady(Waiter waiter, Deadline deadline) {
    for (int failures = 0; failures < TRIES_BEFORE_YIELDING; failures = pause(failures)) {
      Outcome outcome = waiter.isReady() ? Outcome.GRANTED : deadline.reasonToGiveUp();
      if (outcome != null) {
        return outcome;
      }
    }
    return PoolBlocker.isNeededFor(waiter)
        ? PoolBlocker.await(waiter, deadline, /* parkOn= */ null)
        : yieldUntilReady(waiter, deadline);
  }

  /** The long part of {@link #spinUntilReady}. */
  static Outcome yieldUntilReady(Waiter waiter, Deadline deadline) {
    while (!waiter.isReady()) {
      Outcome reason = deadline.reasonToGiveUp();
      if (reason != null) {
        return reason;
      }
      if (Checks.ENABLED) {
        waiter.inspectIfDue();
      }
      if (Threads.isVirtual(waiter.thread())) {
        leaveCarrier();
      } else {
        pause(TRIES_BEFORE_YIELDING);
      }
    }
    return Outcome.GRANTED;
  }

  /**
   * Takes a virtual thread off its carrier for an instant. Virtual threads that only yield can keep
   * all carriers among themselves, and so starve the very thread that they wait for.
   */
  private static void leaveCarrier() {
    boolean interrupted = Thread.interrupted(); // A set status would make the park return at once.
    try {
      if (interrupted) {
        LockSupport.parkNanos(CARRIER_BREAK_NANOS); // Uses up the permit that an interrupt leaves.
      }
      LockSupport.parkNanos(CARRIER_BREAK_NANOS);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /**
   * Pauses for longer the more tries have failed. In the end it yields, because the thread that is
   * awaited may need this CPU.
   *
   * @param failures zero at first, and then what the last call returned
   */
  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
  public static int pause(int failures) {
    if (failures >= TRIES_BEFORE_YIELDING) {
      Thread.yield();
      return failures;
    }
    spin(1 << Math.min(failures, DOUBLINGS));
    return failures + 1;
  }

  /** Passes some tens of nanoseconds for each spin, without touching memory. */
  public static void spin(int spins) {
    for (int i = 0; i < spins; i++) {
      Thread.onSpinWait();
    }
  }
}
