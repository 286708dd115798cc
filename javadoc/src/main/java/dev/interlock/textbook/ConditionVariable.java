package dev.interlock.textbook;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * A condition variable with a private semaphore for each waiter, the form that Andrew Birrell
 * arrived at. It has the Mesa semantics of Butler Lampson and David Redell: the signaller keeps the
 * lock, so a waiter must test again.
 *
 * @see <a href="../../../../../../guide/textbook/condition-variable.md">The manual</a>
 */
public final class ConditionVariable {
  private final SleepLock lock;
  private final Queue<WeakSemaphore> waiters = new ArrayDeque<>(); // Guarded by the lock.

  public ConditionVariable(SleepLock lock) {
    this.lock = lock;
  }

  public void await() {
    lock.checkHeld();
    WeakSemaphore mine = new WeakSemaphore(0);
    waiters.add(mine);
    lock.unlock();
    mine.acquire(); // A signal that comes first is kept here, where nobody else can take it.
    lock.lock();
  }

  public void signal() {
    lock.checkHeld();
    if (!waiters.isEmpty()) {
      waiters.remove().release();
    }
  }

  public void signalAll() {
    lock.checkHeld();
    while (!waiters.isEmpty()) {
      signal();
    }
  }
}
