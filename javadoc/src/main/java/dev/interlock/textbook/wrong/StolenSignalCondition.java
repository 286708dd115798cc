package dev.interlock.textbook.wrong;

import dev.interlock.textbook.SleepLock;
import dev.interlock.textbook.WeakSemaphore;

/**
 * Wrong: a {@link dev.interlock.textbook.ConditionVariable} whose waiters share one semaphore. A
 * later waiter can take the signal of an earlier one.
 *
 * @see <a href="../../../../../../../guide/textbook/wrong-attempts.md">The manual</a>
 */
public final class StolenSignalCondition {
  private final SleepLock lock;
  private final WeakSemaphore signals = new WeakSemaphore(0);
  private int waiters;

  public StolenSignalCondition(SleepLock lock) {
    this.lock = lock;
  }

  public void await() {
    waiters++;
    lock.unlock();
    signals.acquire(); // Wrong: the permit may be meant for a thread that has yet to get here.
    lock.lock();
  }

  public void signal() {
    if (waiters > 0) {
      waiters--;
      signals.release();
    }
  }
}
