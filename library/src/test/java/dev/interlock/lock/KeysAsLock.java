package dev.interlock.lock;

import dev.interlock.Hold;
import dev.interlock.HoldableLock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Some keys of a {@link KeyedLock} as a lock. One key uses the forms for one key. */
@SuppressWarnings("MustBeClosedChecker") // unlock() closes.
final class KeysAsLock implements HoldableLock {
  private final KeyedLock<String> lock;
  private final List<String> keys;
  private final String first;
  private final boolean single;
  private volatile Hold latest;

  KeysAsLock(KeyedLock<String> lock, String... keys) {
    this.lock = lock;
    this.keys = List.of(keys);
    this.first = keys[0];
    this.single = keys.length == 1;
  }

  @Override
  public void lock() {
    keep(single ? lock.holdUninterruptibly(first) : lock.holdAllUninterruptibly(keys));
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    keep(single ? lock.hold(first) : lock.holdAll(keys));
  }

  @Override
  public boolean tryLock() {
    return keep(single ? lock.tryHold(first) : lock.tryHoldAll(keys));
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return keep(single ? lock.tryHold(first, time, unit) : lock.tryHoldAll(keys, time, unit));
  }

  @Override
  public boolean tryLock(Duration timeout) throws InterruptedException {
    return keep(single ? lock.tryHold(first, timeout) : lock.tryHoldAll(keys, timeout));
  }

  @Override
  public void unlock() {
    if (!lock.isLocked(first)) {
      throw new IllegalMonitorStateException("there is no hold to close");
    }
    latest.close();
  }

  @Override
  public TimedCondition newCondition() {
    throw new UnsupportedOperationException();
  }

  @Override
  public String toString() {
    return lock.toString();
  }

  private boolean keep(Hold hold) {
    if (hold != null) {
      latest = hold;
    }
    return hold != null;
  }
}
