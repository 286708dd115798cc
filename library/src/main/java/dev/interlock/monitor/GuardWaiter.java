package dev.interlock.monitor;

import dev.interlock.internal.Mutex;
import dev.interlock.internal.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * A thread's place in the queue of a guard, from when it finds the guard false until it passes or
 * gives up. The thread may be woken in vain several times meanwhile, and a {@link Waiter} serves
 * only once, so it parks on a new {@link #entrant} each time and never on this.
 */
final class GuardWaiter extends Waiter {
  final GuardQueues.Queue queue;

  /** Whether it waits in the middle of its critical section, and so must return with the mutex. */
  final boolean inside;

  /** When its wait began. */
  final long since = System.nanoTime();

  /** Its present sleep, which is granted together with the mutex. */
  Mutex.Entrant entrant;

  /** How many began to wait before it, for any guard. */
  long ticket;

  /** When newcomers must stop passing it. */
  long due;

  /** Whether it has been woken in vain. */
  boolean passed;

  /** What the guard threw when another thread evaluated it for this one. */
  private @Nullable Throwable failure;

  GuardWaiter(GuardQueues.Queue queue, boolean inside, GuardedMutex mutex) {
    this.queue = queue;
    this.inside = inside;
    this.entrant = mutex.newEntrantFor(this);
  }

  /**
   * Evaluates the guard in another thread, and returns whether to wake this: to pass or to fail.
   */
  boolean canGoOn() {
    try {
      return failure != null || queue.guard.getAsBoolean();
    } catch (VirtualMachineError e) {
      return true; // The fault may be the evaluating thread's, so let the waiter try for itself.
    } catch (Throwable thrown) {
      failure = thrown;
      return true;
    }
  }

  /** Evaluates the guard in the waiter's own thread, or throws what it threw in another. */
  boolean evaluate() {
    if (failure != null) {
      GuardWaiter.<RuntimeException>rethrow(failure);
    }
    return queue.guard.getAsBoolean();
  }

  /** Throws even a checked exception, which another language may have let through. */
  @SuppressWarnings("unchecked") // The cast is erased, which is the point.
  private static <T extends Throwable> void rethrow(Throwable failure) throws T {
    throw (T) failure;
  }
}
