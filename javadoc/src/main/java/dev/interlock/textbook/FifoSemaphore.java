package dev.interlock.textbook;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * A semaphore that serves its queue in order. Each waiter has what Dijkstra called a private
 * semaphore, which has nobody else to pick.
 *
 * @see <a href="../../../../../../guide/textbook/fifo-semaphore.md">The manual</a>
 */
public final class FifoSemaphore {
  private final WeakSemaphore mutex = new WeakSemaphore(1);
  private final Queue<WeakSemaphore> queue = new ArrayDeque<>();
  private int permits;

  public FifoSemaphore(int permits) {
    if (permits < 0) {
      throw new IllegalArgumentException("negative permits: " + permits);
    }
    this.permits = permits;
  }

  public void acquire() {
    mutex.acquire();
    if (permits > 0) {
      permits--;
      mutex.release();
    } else {
      WeakSemaphore mine = new WeakSemaphore(0);
      queue.add(mine);
      mutex.release();
      mine.acquire(); // A release that comes first is kept as a permit.
    }
  }

  public void release() {
    mutex.acquire();
    if (queue.isEmpty()) {
      permits++;
    } else {
      queue.remove().release();
    }
    mutex.release();
  }
}
