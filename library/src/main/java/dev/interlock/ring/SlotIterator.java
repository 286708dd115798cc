package dev.interlock.ring;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Walks a ring's elements from any thread, while both ends move. It reads a slot and then checks,
 * as a sequence lock's reader does, that the consumer has not claimed it: otherwise the slot may
 * already hold an element of the next lap.
 */
final class SlotIterator<E> implements Iterator<E> {
  private final RingEnd consumer;
  private final ElementRing<E> slots;
  private final long stop;
  private long position;
  private @Nullable E next;

  SlotIterator(Ring ring, ElementRing<E> slots) {
    this.consumer = ring.consumer;
    this.slots = slots;
    this.position = consumer.published();
    this.stop = ring.producer.published();
    this.next = find();
  }

  @Override
  public boolean hasNext() {
    return next != null;
  }

  @Override
  public E next() {
    E element = next;
    if (element == null) {
      throw new NoSuchElementException();
    }
    next = find();
    return element;
  }

  private @Nullable E find() {
    while (stop - position > 0) {
      E element = slots.get(position);
      long out = consumer.claimed(); // After that acquire, so it shows a claim before any reuse.
      if (out - position > 0) {
        position = out;
      } else {
        position++;
        if (element != null) { // A null can show before the claim of a bulk removal.
          return element;
        }
      }
    }
    return null;
  }
}
