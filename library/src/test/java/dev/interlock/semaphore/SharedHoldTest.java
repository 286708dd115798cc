package dev.interlock.semaphore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.interlock.Hold;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

/** Holds that any thread may close give back exactly once. */
@SuppressWarnings("MustBeClosedChecker") // Closing by hand is what is tested.
class SharedHoldTest extends ConcurrentTest {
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
}
