package dev.interlock.modelcheck.lincheck;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * What every bounded queue of numbers does, one call at a time. A ring's bulk calls are left out:
 * they move what fitted when they looked, which is not one atomic step.
 */
public final class QueueModel {
  static final int CAPACITY = 2;

  private final Deque<Integer> elements = new ArrayDeque<>();
  private int capacity = CAPACITY;

  public boolean offer(int element) {
    return elements.size() < capacity && elements.add(element);
  }

  public Integer poll() {
    return elements.poll();
  }

  public List<Integer> drain() {
    List<Integer> all = new ArrayList<>(elements);
    elements.clear();
    return all;
  }

  public Integer peek() {
    return elements.peek();
  }

  public int skip() {
    return poll() == null ? 0 : 1;
  }

  public boolean remove(int element) {
    return elements.remove(element);
  }

  public void resize(int newCapacity) {
    capacity = newCapacity;
  }

  public int remainingCapacity() {
    return Math.max(0, capacity - elements.size());
  }

  public int size() {
    return elements.size();
  }
}
