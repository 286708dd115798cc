package dev.interlock.textbook;

import org.jspecify.annotations.Nullable;

/**
 * A lock whose waiters sleep, after the one in xv6, and which knows its owner.
 *
 * @see <a href="../../../../../../guide/textbook/sleep-lock.md">The manual</a>
 */
public final class SleepLock {
  private final SpinLock spin = new SpinLock();
  private final Channel freed = new Channel(spin);
  private @Nullable Thread owner;

  public void lock() {
    if (isHeldByCurrentThread()) {
      throw new IllegalMonitorStateException("this thread holds the lock already");
    }
    spin.lock();
    while (owner != null) {
      freed.sleep();
    }
    owner = Thread.currentThread();
    spin.unlock();
  }

  public void unlock() {
    checkHeld();
    spin.lock();
    owner = null;
    freed.wakeup();
    spin.unlock();
  }

  public void checkHeld() {
    if (!isHeldByCurrentThread()) {
      throw new IllegalMonitorStateException("this thread does not hold the lock");
    }
  }

  /** Needs no lock: only this thread can make the answer true, or make it false again. */
  private boolean isHeldByCurrentThread() {
    return owner == Thread.currentThread();
  }
}
