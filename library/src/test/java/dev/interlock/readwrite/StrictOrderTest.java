package dev.interlock.readwrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

/** Stops a writer in the few instructions that a race between real threads seldom hits. */
class StrictOrderTest extends ConcurrentTest {
  private final Semaphore goOn = new Semaphore(0);

  /** A rule that favours writers, and whose first admission waits for the test. */
  @SuppressWarnings("serial") // Never serialized.
  private final class Pausing extends StrictOrder {
    Pausing() {
      super(new PhaseFairReadWriteLock(), "Pausing", /* readersPass= */ false, Waiting.PARK);
    }

    @Override
    void admit() {
      goOn.acquireUninterruptibly();
      goOn.release();
      if (!tryHandToWriter()) {
        thaw(writers.isEmpty() ? OPEN : BARRED);
      }
    }

    @Override
    void thaw(int word) {
      setState(writers.isEmpty() ? word : word | FROZEN);
    }

    @Override
    void releaseWrite() {
      admit();
    }

    @Override
    boolean waiterKeepsOut(boolean reader) {
      return !writers.isEmpty();
    }

    @Override
    boolean keepsOut(Ticket writer, Ticket reader) {
      return true;
    }
  }

  @Test
  void aWriterKeepsReadersOutFromTheMomentThatItShowsInTheQueue() {
    Pausing lock = new Pausing();
    assertTrue(a.get(lock::tryLockRead));
    Call<Void> writer =
        b.start(() -> lock.lock(Deadline.UNINTERRUPTIBLE)).until(goOn::hasQueuedThreads);
    try {
      assertEquals(1, lock.queueLength());
      assertFalse(c.get(lock::tryLockRead));
    } finally {
      goOn.release();
    }
    a.run(lock::unlockRead);
    writer.join();
  }
}
