package dev.interlock.ring;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The slots of a {@link KFifo}, and its operations. Each enters a {@link RingEnd} and goes by the
 * counters, which suits either kind of end. {@link FastForwardRing} shortens those on one element.
 *
 * <p>A slot is null exactly when it is free, and an end may go by that instead. It could then catch
 * up with a bulk copy, whose stores come in any order and may be repeated. So the first slot of a
 * copy changes last, and holds that end back.
 */
sealed class ElementRing<E> permits FastForwardRing {
  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

  /** Unused slots at each end. They keep the array's length off the lines that are written. */
  private static final int MARGIN = 32;

  /** Copying from here is several times faster than storing nulls one by one. */
  private static final Object[] NULLS = new Object[1024];

  private final @Nullable Object[] array;
  private final int mask;

  /** The distance between checkpoints: the slots at which the producer looks ahead. */
  private final int stride;

  private final RingEnd producer;
  private final RingEnd consumer;

  ElementRing(Ring ring) {
    this.array = new Object[MARGIN + ring.capacity + MARGIN];
    this.mask = ring.capacity - 1;
    this.stride = Math.max(1, Math.min(ring.capacity / 4, NULLS.length));
    this.producer = ring.producer;
    this.consumer = ring.consumer;
  }

  /** Returns the fastest form that a ring's ends allow. */
  static <E> ElementRing<E> over(Ring ring) {
    return ring.producer instanceof LockFreeEnd producer
        ? new FastForwardRing<>(ring, producer)
        : new ElementRing<>(ring);
  }

  // The producer's operations.

  boolean offer(E element) {
    if (!producer.enterIfAvailable(1)) {
      return false;
    }
    addAndExit(element);
    return true;
  }

  boolean offer(E element, long nanos) throws InterruptedException {
    if (!producer.enterWhenAvailable(1, nanos)) {
      return false;
    }
    addAndExit(element);
    return true;
  }

  void put(E element) throws InterruptedException {
    producer.enterWhenAvailable(1);
    addAndExit(element);
  }

  void putUninterruptibly(E element) {
    producer.enterWhenAvailableUninterruptibly(1);
    addAndExit(element);
  }

  private void addAndExit(E element) {
    try {
      addAt(producer, producer.position(), element);
    } finally {
      producer.exit();
    }
  }

  final void addAt(RingEnd end, long position, E element) {
    set(position, element);
    end.claimOne(position);
    end.handOver(position + 1);
  }

  final int offerAll(E[] source, int offset, int length) {
    producer.enter();
    try {
      int count = producer.available(length);
      if (count == 0) {
        return 0;
      }
      for (int i = offset; i < offset + count; i++) {
        requireNonNull(source[i], "element");
      }
      setAll(producer.position(), source, offset, count);
      producer.advance(count);
      return count;
    } finally {
      producer.exit();
    }
  }

  // The consumer's operations.

  @Nullable E poll() {
    return consumer.enterIfAvailable(1) ? removeAndExit() : null;
  }

  @Nullable E poll(long nanos) throws InterruptedException {
    return consumer.enterWhenAvailable(1, nanos) ? removeAndExit() : null;
  }

  E take() throws InterruptedException {
    consumer.enterWhenAvailable(1);
    return removeAndExit();
  }

  E takeUninterruptibly() {
    consumer.enterWhenAvailableUninterruptibly(1);
    return removeAndExit();
  }

  private E removeAndExit() {
    try {
      E element = head();
      removeAt(consumer, consumer.position());
      return element;
    } finally {
      consumer.exit();
    }
  }

  final void removeAt(RingEnd end, long position) {
    end.claimOne(position); // First, so that an iterator can tell that the slot may be reused.
    set(position, null);
    end.handOver(position + 1);
  }

  /** Returns the oldest element, once the counters have shown that there is one. */
  private E head() {
    E element = get(consumer.position());
    if (element == null) {
      throw consumer.collision(null);
    }
    return element;
  }

  final @Nullable E peek() {
    consumer.enter();
    try {
      return consumer.has(1) ? head() : null; // By the counters, so that size() agrees.
    } finally {
      consumer.exit();
    }
  }

  final int pollAll(E[] target, int offset, int length) {
    consumer.enter();
    try {
      int count = consumer.available(length);
      if (count > 0) {
        getAll(consumer.position(), target, offset, count);
        discard(count);
      }
      return count;
    } finally {
      consumer.exit();
    }
  }

  final int drainTo(Collection<? super E> target, int most) {
    consumer.enter();
    try {
      int count = consumer.available(most);
      for (int i = 0; i < count; i++) {
        target.add(head());
        removeAt(consumer, consumer.position());
      }
      return count;
    } finally {
      consumer.exit();
    }
  }

  final int skip(int most) {
    consumer.enter();
    try {
      int count = consumer.available(most);
      if (count > 0) {
        discard(count);
      }
      return count;
    } finally {
      consumer.exit();
    }
  }

  private void discard(int count) {
    long position = consumer.position();
    consumer.claim(position + count);
    free(position, count);
    consumer.handOver(position + count);
  }

  // The slots, addressed by position.

  @SuppressWarnings("unchecked") // Only set() and setAll() store anything but null.
  final @Nullable E get(long position) {
    return (E) SLOT.getAcquire(array, index(position)); // Pairs with setRelease in set().
  }

  /** Fills a slot, or frees it with null. */
  private void set(long position, @Nullable E element) {
    SLOT.setRelease(array, index(position), element); // Pairs with getAcquire in get().
  }

  /**
   * Returns the next checkpoint. Slots are freed in order as far as checkpoints can tell, so once
   * its slot is free, all are from this position up to it.
   */
  final long checkpointAfter(long position) {
    return (position + stride) & -stride;
  }

  /** Fills one or more free slots. */
  private void setAll(long position, E[] source, int offset, int count) {
    int first = contiguous(position, count);
    // An iterator that is a lap behind can read these slots. Through its getAcquire it must then
    // see the consumer's claim, and the elements whole, as it would after set().
    VarHandle.releaseFence();
    System.arraycopy(source, offset + 1, array, index(position) + 1, first - 1);
    if (first < count) {
      System.arraycopy(source, offset + first, array, MARGIN, count - first);
    }
    set(position, source[offset]);
  }

  /** Copies full slots, and leaves them as they are. */
  private void getAll(long position, E[] target, int offset, int count) {
    int first = contiguous(position, count);
    System.arraycopy(array, index(position), target, offset, first);
    if (first < count) {
      System.arraycopy(array, MARGIN, target, offset + first, count - first);
    }
  }

  /** Frees slots in pieces that no checkpoint is inside. The end of the array is a checkpoint. */
  private void free(long position, int count) {
    for (int done = 0; done < count; ) {
      long start = position + done;
      int piece = (int) Math.min(count - done, checkpointAfter(start) - start);
      System.arraycopy(NULLS, 0, array, index(start) + 1, piece - 1);
      set(start, null);
      done += piece;
    }
  }

  private int contiguous(long position, int count) {
    return Math.min(count, mask + 1 - ((int) position & mask));
  }

  private int index(long position) {
    return MARGIN + ((int) position & mask);
  }
}
