package dev.interlock.textbook;

import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;

/**
 * Edsger Dijkstra's producer and consumer: one semaphore counts the items, and another the spaces.
 *
 * @see <a href="../../../../../../guide/textbook/bounded-buffer.md">The manual</a>
 */
public final class BoundedBuffer<E> {
  private final WeakSemaphore mutex = new WeakSemaphore(1);
  private final WeakSemaphore items = new WeakSemaphore(0);
  private final WeakSemaphore spaces;
  private final Queue<E> queue = new ArrayDeque<>();

  public BoundedBuffer(int capacity) {
    if (capacity < 1) {
      throw new IllegalArgumentException("too small a capacity: " + capacity);
    }
    spaces = new WeakSemaphore(capacity);
  }

  public void put(E item) {
    Objects.requireNonNull(item);
    spaces.acquire(); // Before the mutex: to wait while holding it would keep the consumers out.
    mutex.acquire();
    queue.add(item);
    mutex.release();
    items.release();
  }

  public E take() {
    items.acquire();
    mutex.acquire();
    E item = queue.remove();
    mutex.release();
    spaces.release();
    return item;
  }
}
