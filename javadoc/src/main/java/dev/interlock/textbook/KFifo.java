package dev.interlock.textbook;

import dev.interlock.textbook.machine.Shared;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Leslie Lamport's queue for one producer and one consumer, in the shape of Linux's kfifo. Each
 * counter has one writer and only goes up. The capacity is a power of two, so they may overflow.
 *
 * @see <a href="../../../../../../guide/textbook/kfifo.md">The manual</a>
 */
public final class KFifo<E> {
  private final Shared<Integer> in = new Shared<>(0);
  private final Shared<Integer> out = new Shared<>(0);
  private final List<Shared<Optional<E>>> slots = new ArrayList<>();

  public KFifo(int capacity) {
    if (capacity < 1 || Integer.bitCount(capacity) != 1) {
      throw new IllegalArgumentException("not a power of two: " + capacity);
    }
    for (int i = 0; i < capacity; i++) {
      slots.add(new Shared<>(Optional.empty()));
    }
  }

  /** Adds an item, or returns false if the ring is full. Only the producer calls it. */
  public boolean offer(E item) {
    int position = in.get();
    if (position - out.get() == slots.size()) {
      return false;
    }
    slot(position).set(Optional.of(item));
    in.set(position + 1); // Last: this gives the slot to the consumer.
    return true;
  }

  /** Removes the oldest item, if there is one. Only the consumer calls it. */
  public Optional<E> poll() {
    int position = out.get();
    if (position == in.get()) {
      return Optional.empty();
    }
    Optional<E> item = slot(position).get();
    out.set(position + 1); // Last: this gives the slot back.
    return item;
  }

  private Shared<Optional<E>> slot(int position) {
    return slots.get(position & (slots.size() - 1));
  }
}
