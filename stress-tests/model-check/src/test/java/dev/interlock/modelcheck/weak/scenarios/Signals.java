package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.fork;
import static dev.interlock.modelcheck.weak.Run.join;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** Passes data through a condition of a lock. */
final class Signals {
  private Signals() {}

  /** One waiter stays. Another may give up, and must not swallow the signal that it then misses. */
  @SuppressWarnings("WaitNotInLoop") // The quitter waits once.
  static void reachAWaiterThatStays(Lock lock) {
    Condition condition = lock.newCondition();
    Data ready = new Data();
    Thread stayer =
        fork(
            () -> {
              lock.lock();
              try {
                while (ready.value == 0) {
                  condition.awaitUninterruptibly();
                }
              } finally {
                lock.unlock();
              }
            });
    Thread quitter =
        fork(
            () -> {
              lock.lock();
              try {
                if (ready.value == 0 && condition.await(shortTime().toNanos(), NANOSECONDS)) {
                  condition.signal();
                }
              } catch (InterruptedException gaveUp) {
                assertTrue(ready.value <= 1); // A race, unless it has the lock again.
              } finally {
                lock.unlock();
              }
            });
    pause();
    lock.lock();
    try {
      ready.value = 1;
      condition.signal();
    } finally {
      lock.unlock();
    }
    quitter.interrupt();
    join(stayer);
  }
}
