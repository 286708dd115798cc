package dev.interlock.bench.crowd;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.monitor.Monitor;
import dev.interlock.ring.KFifo;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Condition;
import java.util.function.BooleanSupplier;

/** The blocking queues. Each has its own method references, so that no call site sees two kinds. */
final class Buffers {
  private Buffers() {}

  interface Put {
    void put(Object element) throws InterruptedException;
  }

  interface Take {
    Object take() throws InterruptedException;
  }

  record Ends(Put put, Take take) {}

  interface Drain {
    void drainTo(Queue<Object> batch, int limit) throws InterruptedException;
  }

  record BatchEnds(Put put, Drain drain) {}

  /** The JDK has no drain that waits, so its users poll for the first element. */
  static BatchEnds arrayInBatches(int capacity, boolean fair) {
    ArrayBlockingQueue<Object> queue = new ArrayBlockingQueue<>(capacity, fair);
    return new BatchEnds(
        queue::put,
        (batch, limit) -> {
          Object first = queue.poll(1, SECONDS);
          if (first != null) {
            batch.add(first);
            queue.drainTo(batch, limit - 1);
          }
        });
  }

  static BatchEnds boundedInBatches(int capacity) {
    BoundedBuffer<Object> queue = new BoundedBuffer<>(capacity);
    return new BatchEnds(queue::put, (batch, limit) -> queue.drainTo(batch, limit, 1, SECONDS));
  }

  /** Before one batch in eight, the capacity changes to between a half and the whole. */
  static BatchEnds resizedInBatches(int capacity) {
    BoundedBuffer<Object> queue = new BoundedBuffer<>(capacity);
    return new BatchEnds(
        queue::put,
        (batch, limit) -> {
          ThreadLocalRandom random = ThreadLocalRandom.current();
          if (random.nextInt(8) == 0) {
            queue.resize(capacity - random.nextInt(capacity / 2 + 1));
          }
          queue.drainTo(batch, limit, 1, SECONDS);
        });
  }

  static Ends array(int capacity, boolean fair) {
    ArrayBlockingQueue<Object> queue = new ArrayBlockingQueue<>(capacity, fair);
    return new Ends(queue::put, queue::take);
  }

  static Ends bounded(int capacity, boolean fair) {
    BoundedBuffer<Object> queue = new BoundedBuffer<>(capacity, fair);
    return new Ends(queue::put, queue::take);
  }

  static Ends ring(int capacity) {
    KFifo<Object> queue = KFifo.manyToMany(capacity);
    return new Ends(queue::put, queue::take);
  }

  static Ends onGuards(int capacity) {
    OnGuards queue = new OnGuards(capacity);
    return new Ends(queue::put, queue::take);
  }

  static Ends onConditions(int capacity) {
    OnConditions queue = new OnConditions(capacity);
    return new Ends(queue::put, queue::take);
  }

  private static final class OnGuards {
    private final Monitor monitor = new Monitor();
    private final Queue<Object> elements;
    private final BooleanSupplier hasRoom;
    private final BooleanSupplier hasElement;

    OnGuards(int capacity) {
      Queue<Object> created = new ArrayDeque<>(capacity);
      elements = created;
      hasRoom = () -> created.size() < capacity;
      hasElement = () -> !created.isEmpty();
    }

    void put(Object element) throws InterruptedException {
      monitor.enterWhen(hasRoom);
      try {
        elements.add(element);
      } finally {
        monitor.leave();
      }
    }

    Object take() throws InterruptedException {
      monitor.enterWhen(hasElement);
      try {
        return elements.remove();
      } finally {
        monitor.leave();
      }
    }
  }

  private static final class OnConditions {
    private final ReentrantSleepLock lock = new ReentrantSleepLock();
    private final Condition hasRoom = lock.newCondition();
    private final Condition hasElement = lock.newCondition();
    private final Queue<Object> elements;
    private final int capacity;

    OnConditions(int capacity) {
      elements = new ArrayDeque<>(capacity);
      this.capacity = capacity;
    }

    void put(Object element) throws InterruptedException {
      lock.lockInterruptibly();
      try {
        while (elements.size() == capacity) {
          hasRoom.await();
        }
        elements.add(element);
        hasElement.signal();
      } finally {
        lock.unlock();
      }
    }

    Object take() throws InterruptedException {
      lock.lockInterruptibly();
      try {
        while (elements.isEmpty()) {
          hasElement.await();
        }
        hasRoom.signal();
        return elements.remove();
      } finally {
        lock.unlock();
      }
    }
  }
}
