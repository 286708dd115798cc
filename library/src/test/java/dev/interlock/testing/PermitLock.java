package dev.interlock.testing;

import com.google.errorprone.annotations.MustBeClosed;
import dev.interlock.Hold;
import dev.interlock.HoldableLock;
import dev.interlock.Waiting;
import dev.interlock.semaphore.FifoSemaphore;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A bounded semaphore's one permit as a lock, so that it can go through the tests of locks. */
public record PermitLock(FifoSemaphore semaphore) implements HoldableLock {
  public PermitLock(Waiting waiting) {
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
  @MustBeClosed
  public Hold hold() throws InterruptedException {
    return semaphore.hold();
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
  public boolean tryLock(Duration timeout) throws InterruptedException {
    return semaphore.tryAcquire(timeout);
  }

  @Override
  public void unlock() {
    try {
      semaphore.release();
    } catch (IllegalStateException overRelease) {
      throw (IllegalMonitorStateException)
          new IllegalMonitorStateException().initCause(overRelease);
    }
  }

  @Override
  public TimedCondition newCondition() {
    throw new UnsupportedOperationException("a semaphore has no conditions");
  }
}
