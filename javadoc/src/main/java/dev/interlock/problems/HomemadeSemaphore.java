package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.lock.SleepLock;
import java.util.concurrent.locks.Condition;

/**
 * Build a semaphore from a mutex and a condition. The catch: a thread that releases while another
 * waits must not be able to come straight back and take that permit itself.
 *
 * <p>A plain count allows just that, because the woken thread needs time to get the mutex again. So
 * count two things, as a deli counter does. Each acquire draws the next ticket, and each release
 * calls one more number. A releaser that comes back draws a later ticket than the waiter has.
 */
final class HomemadeSemaphore {
  private final SleepLock mutex = new SleepLock();
  private final Condition numberCalled = mutex.newCondition();
  private long drawn;
  private long called;

  HomemadeSemaphore(int permits) {
    called = permits;
  }

  void acquire() throws InterruptedException {
    try (Hold held = mutex.hold()) {
      long ticket = ++drawn;
      while (called < ticket) {
        numberCalled.await();
      }
    }
  }

  void release() throws InterruptedException {
    try (Hold held = mutex.hold()) {
      called++;
      numberCalled.signalAll();
    }
  }
}
