package dev.interlock.problems;

import dev.interlock.monitor.BoundedBuffer;

/**
 * Producers make items and consumers use them, each at their own pace, with a buffer of fixed size
 * between them. Every item must be used exactly once.
 *
 * <p>The buffer does the waiting at both ends. What remains is how to stop: after a shutdown the
 * consumers empty the buffer, and only then are they turned away.
 */
final class ProducerConsumer<T> {
  private final BoundedBuffer<T> buffer;

  ProducerConsumer(int capacity) {
    buffer = new BoundedBuffer<>(capacity);
  }

  void produce(T item) throws InterruptedException {
    buffer.put(item);
  }

  /** Says that the producers have all finished. */
  void finish() {
    buffer.shutdown();
  }

  void consumer(Action.With<T> use) throws InterruptedException {
    try {
      while (true) {
        use.run(buffer.take());
      }
    } catch (BoundedBuffer.ShutdownException drained) {
      // Every item has been taken, and no more will come.
    }
  }
}
