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
  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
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
        Thread.yield();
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
   * Pauses for longer the more tries have failed, while another thread takes a few steps that it is
   * sure to finish. In the end it yields, because that thread may need this CPU. It is fit for a
   * release or a try: the yield is never reported as blocking, and never fails the call.
   *
   * @param failures zero at first, and then what the last call returned
   */
  public static int pause(int failures) {
    if (failures >= TRIES_BEFORE_YIELDING) {
      yieldIfAllowed();
      return failures;
    }
    spin(1 << Math.min(failures, DOUBLINGS));
    return failures + 1;
  }

  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
  private static void yieldIfAllowed() {
    try {
      // A virtual thread would give up its carrier, perhaps with a lock in hand.
      if (Threads.isVirtual(Thread.currentThread()) || BlockHoundProbe.isInstalled()) {
        spin(1 << DOUBLINGS);
      } else {
        Thread.yield();
      }
    } catch (RuntimeException | Error e) {
      // An agent forbade it, or the stack or the heap is full. The caller may be half-way through a
      // release, and loses only speed by going on.
    }
  }

  /**
   * Passes some tens of nanoseconds for each spin, without touching shared memory. Like {@link
   * #pause}, it is fit for a release or a try.
   */
  public static void spin(int spins) {
    try {
      for (int i = 0; i < spins; i++) {
        if (BlockHoundProbe.IN_SIGHT) {
          long unused = System.nanoTime(); // Takes about as long, and is not reported.
        } else {
          Thread.onSpinWait();
        }
      }
    } catch (RuntimeException | Error e) {
      // See yieldIfAllowed().
    }
  }
}
