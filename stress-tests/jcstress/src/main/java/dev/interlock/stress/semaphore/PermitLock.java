package dev.interlock.stress.semaphore;

import dev.interlock.Waiting;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** One permit of a semaphore as a lock, so that a semaphore can run the lock scenarios. */
record PermitLock(FifoSemaphore semaphore) implements Lock {
  /** Makes a lock of a new semaphore. It is bounded, so a doubled permit throws. */
  PermitLock(Waiting waiting) {
    this(FifoSemaphore.bounded(1, waiting));
  }

  @Override
  public void lock() {
    semaphore.acquireUninterruptibly();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    semaphore.acquire();
  }

  @Override
  public boolean tryLock() {
    return semaphore.tryAcquire();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return semaphore.tryAcquire(time, unit);
  }

  @Override
  public void unlock() {
    semaphore.release();
  }

  @Override
  public Condition newCondition() {
    throw new UnsupportedOperationException("a semaphore has no conditions");
  }
}
