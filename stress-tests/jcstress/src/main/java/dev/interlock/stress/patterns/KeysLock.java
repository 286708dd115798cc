package dev.interlock.stress.patterns;

import dev.interlock.Hold;
import dev.interlock.lock.KeyedLock;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** One actor's keys as a lock, so that it can run the scenarios of all locks. */
@SuppressWarnings("MustBeClosedChecker") // unlock() closes.
final class KeysLock implements Lock {
  private final KeyedLock<Object> lock;
  private final List<Object> keys;
  private Hold hold;

  KeysLock(KeyedLock<Object> lock, Object... keys) {
    this.lock = lock;
    this.keys = List.of(keys);
  }

  @Override
  public void lock() {
    hold = lock.holdAllUninterruptibly(keys);
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    hold = lock.holdAll(keys);
  }

  @Override
  public boolean tryLock() {
    hold = lock.tryHoldAll(keys);
    return hold != null;
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    hold = lock.tryHoldAll(keys, time, unit);
    return hold != null;
  }

  @Override
  public void unlock() {
    hold.close();
  }

  @Override
  public Condition newCondition() {
    throw new UnsupportedOperationException();
  }
}
