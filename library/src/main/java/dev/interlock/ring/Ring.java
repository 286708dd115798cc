package dev.interlock.ring;

import dev.interlock.Waiting;

/** The two ends of a ring, without its storage. {@link RingEnd} has the algorithm. */
final class Ring {
  static final int LARGEST_CAPACITY = 1 << 30;

  final int capacity;
  final RingEnd producer;
  final RingEnd consumer;

  /**
   * Creates an empty ring.
   *
   * @param kind the simple name of the public class that it serves
   * @param least the capacity before it is rounded up
   * @param start where both positions begin; tests start them near overflow
   */
  Ring(String kind, int least, boolean manyToMany, Waiting waiting, long start) {
    if (least < 1 || least > LARGEST_CAPACITY) {
      throw new IllegalArgumentException(
          "The capacity of a " + kind + " must be from 1 to " + LARGEST_CAPACITY + ": " + least);
    }
    this.capacity = Integer.highestOneBit(2 * least - 1);
    this.producer =
        manyToMany
            ? new LockedEnd(kind, capacity, waiting, start, /* producer= */ null)
            : new LockFreeEnd(kind, capacity, waiting, start, /* producer= */ null);
    this.consumer = producer.other();
  }

  static Ring oneToOne(String kind, int least, Waiting waiting) {
    return new Ring(kind, least, /* manyToMany= */ false, waiting, 0);
  }

  static Ring manyToMany(String kind, int least, Waiting waiting) {
    return new Ring(kind, least, /* manyToMany= */ true, waiting, 0);
  }

  static int checkedCount(int count) {
    if (count < 0) {
      throw new IllegalArgumentException("The count is negative: " + count);
    }
    return count;
  }

  /** Returns a size that the ring had during the call: the consumer stood still around the read. */
  int size() {
    long out = consumer.published();
    while (true) {
      long in = producer.published();
      long outAfter = consumer.published();
      if (outAfter == out) {
        return (int) Math.max(0, Math.min(in - out, capacity)); // See FastForwardRing.
      }
      out = outAfter;
    }
  }

  int free() {
    return capacity - size();
  }

  void setName(String name) {
    producer.setName(name);
  }

  String label() {
    return producer.label();
  }
}
