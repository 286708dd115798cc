package dev.interlock.bench.readwrite;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;

/** Excludes nobody and costs nothing, so no real lock can be faster under the same load. */
final class NoLock implements ReadWriteLock, Lock {
  @Override
  public Lock readLock() {
    return this;
  }

  @Override
  public Lock writeLock() {
    return this;
  }

  @Override
  public void lock() {}

  @Override
  public void lockInterruptibly() {}

  @Override
  public boolean tryLock() {
    return true;
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) {
    return true;
  }

  @Override
  public void unlock() {}

  @Override
  public Condition newCondition() {
    throw new UnsupportedOperationException("There is no lock to wait in");
  }
}
