package dev.interlock.ring;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The storage of a ring of objects, addressed by position.
 *
 * <p>A slot is null exactly when it is free, so it tells its own state. A side that moves one
 * element therefore need not read the other side's counter, which would take a cache line from that
 * side each time (the idea of the FastForward queue). The counters follow the slots, so whatever
 * they allow the slots allow too.
 *
 * <p>A side that goes by the slots could catch up with a bulk copy, whose stores come in any order
 * and may be repeated. So the first slot of a copy changes last, and holds that side back.
 */
final class ElementSlots<E> {
  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

  /** Unused slots at each end. They keep the array's length off the lines that are written. */
  private static final int MARGIN = 32;

  /** Copying from here is several times faster than storing nulls one by one. */
  private static final Object[] NULLS = new Object[1024];

  private final @Nullable Object[] array;
  private final int mask;

  /** The distance between checkpoints: the slots at which the producer looks ahead. */
  private final int stride;

  ElementSlots(int capacity) {
    this.array = new Object[MARGIN + capacity + MARGIN];
    this.mask = capacity - 1;
    this.stride = Math.max(1, Math.min(capacity / 4, NULLS.length));
  }

  @SuppressWarnings("unchecked") // Only set() and setAll() store anything but null.
  @Nullable E get(long position) {
    return (E) SLOT.getAcquire(array, index(position)); // Pairs with setRelease in set().
  }

  /** Fills a slot, or frees it with null. */
  void set(long position, @Nullable E element) {
    SLOT.setRelease(array, index(position), element); // Pairs with getAcquire in get().
  }

  /**
   * Returns the next checkpoint. Slots are freed in order as far as checkpoints can tell, so once
   * its slot is free, all are from this position up to it.
   */
  long checkpointAfter(long position) {
    return (position + stride) & -stride;
  }

  /** Fills one or more free slots. */
  void setAll(long position, E[] source, int offset, int count) {
    int first = contiguous(position, count);
    // An iterator that is a lap behind can read these slots. Through its getAcquire it must then
    // see
    // the consumer's claim, and the elements whole, as it would after set().
    VarHandle.releaseFence();
    System.arraycopy(source, offset + 1, array, index(position) + 1, first - 1);
    if (first < count) {
      System.arraycopy(source, offset + first, array, MARGIN, count - first);
    }
    set(position, source[offset]);
  }

  /** Copies full slots, and leaves them as they are. */
  void getAll(long position, E[] target, int offset, int count) {
    int first = contiguous(position, count);
    System.arraycopy(array, index(position), target, offset, first);
    if (first < count) {
      System.arraycopy(array, MARGIN, target, offset + first, count - first);
    }
  }

  /** Frees slots in pieces that no checkpoint is inside. The end of the array is a checkpoint. */
  void free(long position, int count) {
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
