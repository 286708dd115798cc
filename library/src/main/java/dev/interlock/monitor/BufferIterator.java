package dev.interlock.monitor;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * The weakly consistent iterator of a {@link BoundedBuffer}. It keeps its place by stamp, and
 * fetches one element ahead so that {@link #next} can honor {@link #hasNext}.
 */
final class BufferIterator<E> implements Iterator<E> {
  private final Monitor monitor;
  private final Slots<E> slots;
  private @Nullable E upcoming;
  private long upcomingStamp = Slots.NO_STAMP;
  private long returnedStamp = Slots.NO_STAMP;

  BufferIterator(Monitor monitor, Slots<E> slots) {
    this.monitor = monitor;
    this.slots = slots;
    advance();
  }

  @Override
  public boolean hasNext() {
    return upcoming != null;
  }

  @Override
  public E next() {
    E element = upcoming;
    if (element == null) {
      throw new NoSuchElementException();
    }
    returnedStamp = upcomingStamp;
    advance();
    return element;
  }

  private void advance() {
    monitor.enter();
    try {
      int index = slots.indexFrom(upcomingStamp + 1);
      if (index < slots.size()) {
        upcoming = slots.get(index);
        upcomingStamp = slots.stampAt(index);
      } else {
        upcoming = null;
      }
    } finally {
      monitor.leave();
    }
  }

  @Override
  public void remove() {
    if (returnedStamp == Slots.NO_STAMP) {
      throw new IllegalStateException("remove() must follow next()");
    }
    monitor.enter();
    try {
      slots.remove(returnedStamp);
      returnedStamp = Slots.NO_STAMP;
    } finally {
      monitor.leave();
    }
  }
}
