package dev.interlock.monitor;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The weakly consistent iterator of a {@link BoundedBuffer}. It keeps its place by stamp, and
 * fetches one element ahead so that {@link #next} can honor {@link #hasNext}.
 */
final class BufferIterator<E> implements Iterator<E> {
  private final GuardedMutex mutex;
  private final Slots<E> slots;
  private @Nullable E upcoming;
  private long upcomingStamp = Slots.NO_STAMP;
  private long returnedStamp = Slots.NO_STAMP;

  /** The first stamp that is left out. */
  private long endStamp = Long.MAX_VALUE;

  BufferIterator(GuardedMutex mutex, Slots<E> slots) {
    this.mutex = mutex;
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

  /** Leaves out what is added from now on, or an action that adds would keep it going for ever. */
  @Override
  public void forEachRemaining(Consumer<? super E> action) {
    requireNonNull(action, "action");
    mutex.lock();
    try {
      endStamp = Math.min(endStamp, slots.nextStamp());
    } finally {
      mutex.unlock();
    }
    Iterator.super.forEachRemaining(action);
  }

  private void advance() {
    mutex.lock();
    try {
      int index = slots.indexFrom(upcomingStamp + 1);
      if (index < slots.size() && slots.stampAt(index) < endStamp) {
        upcoming = slots.get(index);
        upcomingStamp = slots.stampAt(index);
      } else {
        upcoming = null;
      }
    } finally {
      mutex.unlock();
    }
  }

  @Override
  public void remove() {
    if (returnedStamp == Slots.NO_STAMP) {
      throw new IllegalStateException("remove() must follow next()");
    }
    mutex.lock();
    try {
      slots.remove(returnedStamp);
      returnedStamp = Slots.NO_STAMP;
    } finally {
      mutex.unlock();
    }
  }
}
