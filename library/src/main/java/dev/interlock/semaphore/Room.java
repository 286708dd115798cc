package dev.interlock.semaphore;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.interlock.internal.Deadline;
import dev.interlock.internal.JvmErrors;
import dev.interlock.internal.Outcome;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** What a {@link Lightswitch} takes for its first thread in and frees after its last one out. */
interface Room {
  /** Takes the room if that needs no waiting. */
  boolean tryTake();

  /** Takes the room unless the deadline comes first. */
  Outcome take(Deadline deadline);

  void free();

  /**
   * Takes the room if that needs only a few steps, with no waiting, no queue lock and no user code.
   * False says only that {@link #tryTake} or {@link #take} must decide.
   */
  default boolean takeQuickly() {
    return false;
  }

  /** Frees the room on the terms of {@link #takeQuickly}, and returns whether it did. */
  default boolean freeQuickly() {
    return false;
  }

  /**
   * Keeps back the callbacks that {@link #take} or {@link #free} would run, until the result is
   * {@linkplain Trampoline#close closed}. They must not run while others wait for the switch.
   */
  default @Nullable Trampoline deferCallbacks() {
    return null;
  }

  /**
   * Runs the callbacks that this thread has deferred, and that may stand between it and the room.
   */
  default void runDeferredCallbacks(Deadline deadline) {}

  /** One permit of a {@link FifoSemaphore}. */
  record OfPermits(HandOffSemaphore permits) implements Room {
    static {
      JvmErrors.initialize(Trampoline.class);
    }

    @Override
    public boolean tryTake() {
      return permits.tryAcquire(1);
    }

    @Override
    public Outcome take(Deadline deadline) {
      return permits.acquireQuickly(1) ? Outcome.GRANTED : permits.acquireSlowly(1, deadline);
    }

    @Override
    public void free() {
      permits.release(1);
    }

    @Override
    public boolean takeQuickly() {
      return permits.acquireQuickly(1);
    }

    @Override
    public boolean freeQuickly() {
      return permits.releaseQuickly(1);
    }

    @Override
    public @Nullable Trampoline deferCallbacks() {
      return Trampoline.open();
    }

    @Override
    public void runDeferredCallbacks(Deadline deadline) {
      boolean more = true;
      while (more) {
        more = permits.completeNextPending(deadline);
      }
    }
  }

  /** One permit of a JDK semaphore. */
  record OfSemaphore(Semaphore semaphore) implements Room {
    public OfSemaphore {
      requireNonNull(semaphore, "semaphore");
    }

    @Override
    public boolean tryTake() {
      // The untimed try would jump a fair semaphore's queue.
      return !(semaphore.isFair() && semaphore.hasQueuedThreads()) && semaphore.tryAcquire();
    }

    @Override
    public Outcome take(Deadline deadline) {
      try {
        if (deadline.isTimed()) {
          boolean taken = semaphore.tryAcquire(deadline.remainingNanos(), NANOSECONDS);
          return taken ? Outcome.GRANTED : Outcome.TIMED_OUT;
        } else if (deadline.isInterruptible()) {
          semaphore.acquire();
        } else {
          semaphore.acquireUninterruptibly();
        }
        return Outcome.GRANTED;
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return Outcome.INTERRUPTED;
      }
    }

    @Override
    public void free() {
      semaphore.release();
    }

    @Override
    public boolean takeQuickly() {
      return isPlainAndQuiet() && semaphore.tryAcquire();
    }

    @Override
    public boolean freeQuickly() {
      boolean quick = isPlainAndQuiet();
      if (quick) {
        semaphore.release();
      }
      return quick;
    }

    /** A subclass is user code, and a queue means an order to keep or a thread to wake. */
    private boolean isPlainAndQuiet() {
      return semaphore.getClass() == Semaphore.class && !semaphore.hasQueuedThreads();
    }
  }

  /** The user's two actions. */
  record OfActions(Runnable firstIn, Runnable lastOut) implements Room {
    public OfActions {
      requireNonNull(firstIn, "firstIn");
      requireNonNull(lastOut, "lastOut");
    }

    @Override
    public boolean tryTake() {
      firstIn.run();
      return true;
    }

    @Override
    public Outcome take(Deadline deadline) {
      firstIn.run();
      return Outcome.GRANTED;
    }

    @Override
    public void free() {
      lastOut.run();
    }
  }
}
