package dev.interlock.semaphore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.interlock.Hold;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.util.List;
import java.util.concurrent.Semaphore;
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
