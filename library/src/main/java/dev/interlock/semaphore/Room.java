package dev.interlock.semaphore;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import java.util.concurrent.Semaphore;

/** What a {@link Lightswitch} takes for its first thread in and frees after its last one out. */
interface Room {
  /** Takes the room if that needs no waiting. */
  boolean tryTake();

  /** Takes the room unless the deadline comes first. */
  Outcome take(Deadline deadline);

  void free();

  /** One permit of a {@link FifoSemaphore}. */
  record OfPermits(Permits permits) implements Room {
    @Override
    public boolean tryTake() {
      return permits.tryTake(1);
    }

    @Override
    public Outcome take(Deadline deadline) {
      return permits.takeQuickly(1) ? Outcome.GRANTED : permits.take(1, deadline);
    }

    @Override
    public void free() {
      permits.give(1);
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
