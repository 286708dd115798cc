package dev.interlock.bench.crowd;

import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.monitor.Monitor;
import dev.interlock.ring.KFifo;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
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
