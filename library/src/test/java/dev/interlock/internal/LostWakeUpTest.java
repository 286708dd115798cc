package dev.interlock.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.Waiting;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Stages races in the waiting core whose windows are too narrow for a random test to hit. */
class LostWakeUpTest extends ConcurrentTest {
  @Test
  void aChangeJustAfterTheLastLookIsSeenBeforeParking() {
    Outcome outcome =
        a.get(() -> Synchronizer.park(new OvertakenWaiter(), Deadline.INTERRUPTIBLE, this));
    assertEquals(Outcome.GRANTED, outcome);
  }

  @Test
  void aSignalGoesToTheNextWaiterIfTheOneItChoseGivesUp() {
    Mutex mutex = new Mutex("Mutex", /* reentrant= */ false, /* fair= */ true, Waiting.PARK);
    ConditionQueue condition = new ConditionQueue(mutex, mutex);
    Call<Void> quitter = a.queue(() -> awaitOnce(mutex, condition));
    Call<Void> stayer = b.queue(() -> awaitOnce(mutex, condition));
    c.run(mutex::lock);

    Call<Void> signal;
    mutex.lockQueue();
    try {
      signal = c.start(condition::signal);
      signal.until(
          () ->
              Stream.of(c.thread().getStackTrace())
                  .anyMatch(frame -> frame.getMethodName().equals("lockQueue")));
      mutex.enqueue(
          condition.poll()); // What a waiter that gives up does, if it wins the queue lock.
    } finally {
      mutex.unlockQueue();
    }
    signal.join();
    c.run(mutex::unlock);
    quitter.join();
    stayer.join();
  }

  @SuppressWarnings("WaitNotInLoop") // The test is about a single wait.
  private static void awaitOnce(Mutex mutex, ConditionQueue condition) throws InterruptedException {
    mutex.lock();
    try {
      condition.await();
    } finally {
      mutex.unlock();
    }
  }

  /** What it waits for happens right after its first look, when a wake has nobody to unpark. */
  private static final class OvertakenWaiter extends Waiter {
    private boolean changed;

    @Override
    protected boolean isReady() {
      if (changed) {
        return true;
      }
      changed = true;
      wake();
      return false;
    }
  }
}
