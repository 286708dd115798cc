package dev.interlock.semaphore;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;

/** Holds that any thread may close give back exactly once. */
@SuppressWarnings("MustBeClosedChecker") // Closing by hand is what is tested.
class UnownedHoldTest extends ConcurrentTest {
  @Test
  void twoThreadsThatCloseOneHoldUnlockOnce() throws InterruptedException {
    Semaphore lastOutMayEnd = new Semaphore(0);
    Lightswitch lightswitch = Lightswitch.of(() -> {}, lastOutMayEnd::acquireUninterruptibly);
    Hold hold = lightswitch.hold();
    Call<Void> first = a.queue(hold::close);
    try {
      b.run(hold::close);
    } finally {
      lastOutMayEnd.release();
    }
    first.join();
    assertEquals(0, lightswitch.getOccupancy());
  }

  @Test
  void everyFormsHoldGivesBackWhatItTookInAnyThread() {
    FifoSemaphore semaphore = FifoSemaphore.bounded(5);
    Duration time = Duration.ofDays(1);
    checkHolds(
        () -> 5 - semaphore.availablePermits(),
        1,
        List.of(
            semaphore::holdUninterruptibly,
            semaphore::tryHold,
            () -> semaphore.tryHold(time),
            () -> semaphore.tryHold(2, DAYS),
            () -> semaphore.holdAsync().join()));
    checkHolds(
        () -> 5 - semaphore.availablePermits(),
        3,
        List.of(
            () -> semaphore.holdUninterruptibly(3),
            () -> semaphore.tryHold(3),
            () -> semaphore.tryHold(3, time),
            () -> semaphore.tryHold(3, 2, DAYS),
            () -> semaphore.holdAsync(3).join(),
            () -> semaphore.holdAsync(3, Runnable::run).join()));
    Lightswitch lightswitch = Lightswitch.over(semaphore);
    checkHolds(
        lightswitch::getOccupancy,
        1,
        List.of(
            lightswitch::holdUninterruptibly,
            lightswitch::tryHold,
            () -> lightswitch.tryHold(time),
            () -> lightswitch.tryHold(2, DAYS)));
  }

  private void checkHolds(LongSupplier taken, int amount, List<Callable<Hold>> forms) {
    for (Callable<Hold> form : forms) {
      Hold hold = a.get(form);
      assertEquals(amount, taken.getAsLong());
      b.run(hold::close);
      assertEquals(0, taken.getAsLong());
      a.run(hold::close);
      assertEquals(0, taken.getAsLong());
    }
  }

  @Test
  void aTryThatFailsReturnsNull() throws InterruptedException {
    FifoSemaphore semaphore = new FifoSemaphore(0);
    Lightswitch lightswitch = Lightswitch.over(semaphore);
    assertNull(semaphore.tryHold());
    assertNull(semaphore.tryHold(Duration.ofNanos(1)));
    assertNull(lightswitch.tryHold());
    assertNull(lightswitch.tryHold(Duration.ofNanos(1)));
  }

  @Test
  void anUninterruptibleHoldWaitsOnAndKeepsTheInterrupt() {
    FifoSemaphore semaphore = new FifoSemaphore(0);
    Call<Hold> permit = a.queueGet(semaphore::holdUninterruptibly);
    Call<Hold> inside = b.queueGet(Lightswitch.over(semaphore)::holdUninterruptibly);
    a.interrupt();
    b.interrupt();
    permit.assertStillWaiting();
    semaphore.release();
    permit.join().close();
    inside.join().close();
    assertTrue(permit.leftInterrupted() && inside.leftInterrupted());
  }

  @Test
  void aRefusedCloseLeavesTheHoldOpen() throws InterruptedException {
    FifoSemaphore semaphore = FifoSemaphore.bounded(1);
    Hold hold = semaphore.hold();
    semaphore.release();
    assertThrows(IllegalStateException.class, hold::close);
    semaphore.acquire();
    hold.close();
    assertEquals(1, semaphore.availablePermits());
  }

  @Test
  void anotherThreadsCloseGivesBackThatHoldAndNoOther() {
    FifoSemaphore semaphore = FifoSemaphore.bounded(5);
    Lightswitch lightswitch = Lightswitch.over(new FifoSemaphore(1));
    Hold permits = a.get(() -> semaphore.hold(2));
    Hold inside = a.get(lightswitch::hold);
    b.run(semaphore::acquire);
    b.run(lightswitch::lock);
    for (Actor closer : List.of(b, a, b)) {
      closer.run(permits::close);
      closer.run(inside::close);
      assertEquals(4, semaphore.availablePermits());
      assertEquals(1, lightswitch.getOccupancy());
    }
  }
}
