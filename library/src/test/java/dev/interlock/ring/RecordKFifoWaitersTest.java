package dev.interlock.ring;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("RecordKFifo")
@SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yields.
class RecordKFifoWaitersTest {
  /**
   * An unfair queue is open to newcomers only in a waiter's first millisecond, hence the rounds.
   */
  @Tag("wake-up")
  @Test
  void aLaterLongRecordDoesNotStrandTheFirstWaitingProducer() throws InterruptedException {
    for (int round = 0; round < 100; round++) {
      RecordKFifo fifo = RecordKFifo.manyToMany(64, Waiting.PARK);
      assertTrue(fifo.offer(new byte[28]));
      assertTrue(fifo.offer(new byte[28]));
      Thread shortThenLong =
          startWaiting(
              () -> {
                fifo.putUninterruptibly(new byte[4]);
                fifo.putUninterruptibly(new byte[60]);
              });
      Thread second = startWaiting(() -> fifo.putUninterruptibly(new byte[4]));

      fifo.skip(); // Room for both short records.
      second.join(10_000);
      boolean stranded = second.isAlive();
      String state = fifo.toString();
      while (shortThenLong.isAlive() || second.isAlive()) {
        fifo.clear();
        Thread.yield();
      }
      assertFalse(stranded, "A record of 4 bytes waits for " + state + " in round " + round);
    }
  }

  private static Thread startWaiting(Runnable body) {
    Thread thread = new Thread(body);
    thread.setDaemon(true);
    thread.start();
    while (LockSupport.getBlocker(thread) == null) {
      Thread.yield();
    }
    return thread;
  }
}
