package dev.interlock.bench.monitor;

import dev.interlock.monitor.BoundedBuffer;
import dev.interlock.monitor.Monitor;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.BooleanSupplier;

/** The contenders of {@link BufferBenchmark}. */
interface Buffer {
  void put(Object element) throws InterruptedException;

  Object take() throws InterruptedException;

  static Buffer of(String kind, int capacity, boolean fair) {
    return switch (kind) {
      case "BoundedBuffer" -> new OnQueue(new BoundedBuffer<>(capacity, fair));
      case "ArrayBlockingQueue" -> new OnQueue(new ArrayBlockingQueue<>(capacity, fair));
      case "Monitor" -> new OnMonitor(capacity, fair);
      case "Guava" -> new OnGuavaMonitor(capacity, fair);
      default -> throw new IllegalArgumentException("Unknown kind " + kind);
    };
  }

  record OnQueue(BlockingQueue<Object> queue) implements Buffer {
    @Override
    public void put(Object element) throws InterruptedException {
      queue.put(element);
    }

    @Override
    public Object take() throws InterruptedException {
      return queue.take();
    }
  }

  final class OnMonitor implements Buffer {
    private final Monitor monitor;
    private final Queue<Object> elements;
    private final BooleanSupplier hasRoom;
    private final BooleanSupplier hasElement;

    OnMonitor(int capacity, boolean fair) {
      monitor = new Monitor(fair);
      elements = new ArrayDeque<>(capacity);
      hasRoom = () -> elements.size() < capacity;
      hasElement = () -> !elements.isEmpty();
    }

    @Override
    public void put(Object element) throws InterruptedException {
      monitor.enterWhen(hasRoom);
      try {
        elements.add(element);
      } finally {
        monitor.leave();
      }
    }

    @Override
    public Object take() throws InterruptedException {
      monitor.enterWhen(hasElement);
      try {
        return elements.remove();
      } finally {
        monitor.leave();
      }
    }
  }

  final class OnGuavaMonitor implements Buffer {
    private final com.google.common.util.concurrent.Monitor monitor;
    private final Queue<Object> elements;
    private final com.google.common.util.concurrent.Monitor.Guard hasRoom;
    private final com.google.common.util.concurrent.Monitor.Guard hasElement;

    OnGuavaMonitor(int capacity, boolean fair) {
      monitor = new com.google.common.util.concurrent.Monitor(fair);
      elements = new ArrayDeque<>(capacity);
      hasRoom = monitor.newGuard(() -> elements.size() < capacity);
      hasElement = monitor.newGuard(() -> !elements.isEmpty());
    }

    @Override
    public void put(Object element) throws InterruptedException {
      monitor.enterWhen(hasRoom);
      try {
        elements.add(element);
      } finally {
        monitor.leave();
      }
    }

    @Override
    public Object take() throws InterruptedException {
      monitor.enterWhen(hasElement);
      try {
        return elements.remove();
      } finally {
        monitor.leave();
      }
    }
  }
}
