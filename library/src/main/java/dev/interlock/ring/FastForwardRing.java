package dev.interlock.ring;

import dev.interlock.internal.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * A one-to-one {@link KFifo}'s calls on one element, after the FastForward queue.
 *
 * <p>A slot tells its own state: the producer may fill one that is null, and the consumer may empty
 * one that is not. So neither reads the other's counter, which would take a cache line from that
 * end each time. The counters follow the slots, so whatever they allow the slots allow too. A call
 * that must wait does so by the counters.
 */
final class FastForwardRing<E> extends ElementRing<E> {
  private final LockFreeEnd producer;
  private final LockFreeEnd consumer;

  FastForwardRing(Ring ring, LockFreeEnd producer) {
    super(ring);
    this.producer = producer;
    this.consumer = producer.other();
  }

  @Override
  boolean offer(E element) {
    LockFreeEnd end = producer;
    end.enterUnmarked();
    try {
      long position = end.position();
      if (end.limit - position <= 0 && !findFreeSlots(position)) {
        return false;
      }
      addAt(end, position, element);
      return true;
    } finally {
      end.exitUnmarked();
    }
  }

  /** Looks far ahead first, so that the producer need not look at each slot. */
  private boolean findFreeSlots(long position) {
    long checkpoint = checkpointAfter(position);
    if (get(checkpoint) == null) {
      producer.limit = checkpoint;
      return true;
    }
    return get(position) == null;
  }

  @Override
  boolean offer(E element, long nanos) throws InterruptedException {
    Outcome.throwIfInterrupted();
    return offer(element) || super.offer(element, nanos);
  }

  @Override
  void put(E element) throws InterruptedException {
    Outcome.throwIfInterrupted();
    if (!offer(element)) {
      super.put(element);
    }
  }

  @Override
  void putUninterruptibly(E element) {
    if (!offer(element)) {
      super.putUninterruptibly(element);
    }
  }

  @Override
  @Nullable E poll() {
    LockFreeEnd end = consumer;
    end.enterUnmarked();
    try {
      long position = end.position();
      E element = get(position);
      if (element != null) {
        removeAt(end, position);
      }
      return element;
    } finally {
      end.exitUnmarked();
    }
  }

  @Override
  @Nullable E poll(long nanos) throws InterruptedException {
    Outcome.throwIfInterrupted();
    E element = poll();
    return element != null ? element : super.poll(nanos);
  }

  @Override
  E take() throws InterruptedException {
    Outcome.throwIfInterrupted();
    E element = poll();
    return element != null ? element : super.take();
  }

  @Override
  E takeUninterruptibly() {
    E element = poll();
    return element != null ? element : super.takeUninterruptibly();
  }
}
