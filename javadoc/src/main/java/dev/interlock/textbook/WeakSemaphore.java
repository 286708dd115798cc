package dev.interlock.textbook;

/**
 * Edsger Dijkstra's semaphore. A release goes to a waiter if there is one, so the releaser cannot
 * take it back. It is weak because it may go to any waiter.
 *
 * @see <a href="../../../../../../guide/textbook/weak-semaphore.md">The manual</a>
 */
public final class WeakSemaphore {
  private final SpinLock spin = new SpinLock();
  private final Channel waiters = new Channel(spin);
  private int permits;

  public WeakSemaphore(int permits) {
    if (permits < 0) {
      throw new IllegalArgumentException("negative permits: " + permits);
    }
    this.permits = permits;
  }

  /** Dijkstra's P. */
  public void acquire() {
    spin.lock();
    if (permits > 0) {
      permits--;
    } else {
      waiters.sleep(); // No loop: to be woken is to be given the permit.
    }
    spin.unlock();
  }

  /** Dijkstra's V. */
  public void release() {
    spin.lock();
    if (!waiters.wakeupOne()) {
      permits++;
    }
    spin.unlock();
  }
}
