package dev.interlock;

import java.util.concurrent.locks.Lock;

/** One hold on a lock. */
final class LockHold implements Hold {
  private final Lock lock;
  private boolean closed;

  LockHold(Lock lock) {
    this.lock = lock;
  }

  @Override
  public void close() {
    if (!closed) {
      lock.unlock(); // Comes first, so that a refused close leaves the hold open.
      closed = true;
    }
  }
}
