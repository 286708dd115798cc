package dev.interlock.monitor;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The storage of a {@link BoundedBuffer}: a circular array, not safe for threads by itself. An
 * index counts from the oldest element. The array doubles when it is full, up to a limit, and never
 * shrinks.
 *
 * <p>Each element is stamped with the number of those that were added before it. The stamp stays
 * with it when others are removed, so an iterator or a callback can find its place again whatever
 * has happened meanwhile, and nobody has to keep track of iterators.
 */
final class Slots<E> {
  /** Lower than every stamp. */
  static final long NO_STAMP = -1;

  private static final VarHandle ELEMENT = MethodHandles.arrayElementVarHandle(Object[].class);
  private static final int FIRST_LENGTH = 16;

  /** A JVM may refuse the last few lengths whatever its heap, so doubling stops here first. */
  private static final int SAFE_LENGTH = Integer.MAX_VALUE - 8;

  /** The longest that the array may get. */
  private int lengthLimit;

  /** Volatile for {@link #snapshot}, which must see what was copied into a new array. */
  private volatile @Nullable Object[] elements;

  private long[] stamps;
  private int head;
  private int size;
  private long nextStamp;

  Slots(int lengthLimit) {
    this.lengthLimit = lengthLimit;
    stamps = new long[Math.min(lengthLimit, FIRST_LENGTH)];
    elements = new Object[stamps.length];
  }

  /** For a capacity that changes: to follow it in small steps would copy the array at each. */
  void liftLengthLimit() {
    lengthLimit = Integer.MAX_VALUE;
  }

  int size() {
    return size;
  }

  /** Adds an element. There must be room. If memory runs out, nothing has changed. */
  void addLast(E element) {
    if (size == stamps.length) {
      grow();
    }
    store(slotOf(size), element, nextStamp);
    nextStamp++;
    size++;
  }

  private void store(int slot, Object element, long stamp) {
    // Publishes it; pairs with getAcquire in snapshot().
    ELEMENT.setRelease(elements, slot, element);
    stamps[slot] = stamp;
  }

  /** Moves the elements of a full array to the start of a longer one. */
  private void grow() {
    int length = (int) Math.min(2L * size, size < SAFE_LENGTH ? SAFE_LENGTH : Integer.MAX_VALUE);
    long[] longerStamps = new long[Math.min(length, lengthLimit)];
    @Nullable Object[] longer = new Object[longerStamps.length];
    unwind(stamps, longerStamps);
    unwind(elements, longer);
    // No calls from here on: a stack overflow must not leave the arrays out of step.
    stamps = longerStamps;
    elements = longer;
    head = 0;
  }

  private void unwind(Object fromArray, Object toArray) {
    System.arraycopy(fromArray, head, toArray, 0, size - head);
    System.arraycopy(fromArray, 0, toArray, size - head, head);
  }

  /** Returns the stamp that the next element will get. */
  long nextStamp() {
    return nextStamp;
  }

  /** Removes the oldest element. There must be one. */
  @CanIgnoreReturnValue
  E removeFirst() {
    E element = get(0);
    elements[head] = null;
    head = slotOf(1);
    size--;
    return element;
  }

  @SuppressWarnings("unchecked") // Only an E is ever stored.
  E get(int index) {
    return (E) requireNonNull(elements[slotOf(index)]);
  }

  long stampAt(int index) {
    return stamps[slotOf(index)];
  }

  /** Returns the index of the first element with this stamp or a later one, or else the size. */
  int indexFrom(long stamp) {
    if (size == 0 || stamp <= stampAt(0)) {
      return 0;
    }
    // Stamps rise by at least one, and by exactly one unless there was a removal in between.
    int high = (int) Math.min(size, stamp - stampAt(0));
    int low = stampAt(high - 1) < stamp ? high : 0;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (stampAt(middle) < stamp) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Removes the element with this stamp, and returns whether it was still there. */
  @CanIgnoreReturnValue
  boolean remove(long stamp) {
    int index = indexFrom(stamp);
    if (index == size || stampAt(index) != stamp) {
      return false;
    }
    if (index < size / 2) {
      for (; index > 0; index--) {
        move(index - 1, index);
      }
      removeFirst();
    } else {
      for (; index < size - 1; index++) {
        move(index + 1, index);
      }
      truncate(size - 1);
    }
    return true;
  }

  /** Moves the oldest elements to a collection, and returns how many. One that it refuses stays. */
  int moveTo(Collection<? super E> target, int limit) {
    int most = Math.min(limit, size);
    int moved = 0;
    for (; moved < most && size > 0; moved++) {
      long stamp = stampAt(0);
      target.add(get(0));
      remove(stamp); // By stamp, because the target may have used the buffer.
    }
    return moved;
  }

  boolean anyMatch(Predicate<? super E> filter) {
    return find(filter, 0, nextStamp) != NO_STAMP;
  }

  /** Removes the oldest element that the filter accepts, and returns whether it did. */
  boolean removeFirstMatch(Predicate<? super E> filter) {
    return remove(find(filter, 0, nextStamp));
  }

  /** Removes the elements that the filter accepts once it has seen all, and says if it did. */
  boolean removeMatches(Predicate<? super E> filter) {
    long end = nextStamp;
    LongStream.Builder matches = LongStream.builder();
    for (long stamp = find(filter, 0, end);
        stamp != NO_STAMP;
        stamp = find(filter, stamp + 1, end)) {
      matches.add(stamp);
    }
    long[] doomed = matches.build().toArray();
    int before = size;
    int kept = 0;
    for (int index = 0; index < before; index++) {
      if (Arrays.binarySearch(doomed, stampAt(index)) < 0) {
        move(index, kept++);
      }
    }
    truncate(kept);
    return kept < before;
  }

  /**
   * Returns the first stamp in a range whose element the filter accepts. The filter may add and
   * remove.
   */
  private long find(Predicate<? super E> filter, long from, long end) {
    int index = indexFrom(from);
    while (index < size && stampAt(index) < end) {
      long stamp = stampAt(index);
      if (filter.test(get(index))) {
        return stamp;
      }
      boolean unmoved = index < size && stampAt(index) == stamp;
      index = unmoved ? index + 1 : indexFrom(stamp + 1);
    }
    return NO_STAMP;
  }

  /** Removes all but this many of the oldest elements. */
  void truncate(int kept) {
    while (size > kept) {
      elements[slotOf(--size)] = null;
    }
  }

  /**
   * Returns the elements in a new list. This alone may race with a change. It may then miss or
   * repeat some, but each that it returns is safely published.
   */
  List<Object> snapshot() {
    @Nullable Object[] array = elements;
    long first = head; // This and the size may belong to another array.
    int count = Math.min(size, array.length);
    List<Object> snapshot = new ArrayList<>(count);
    for (int index = 0; index < count; index++) {
      // Pairs with setRelease in store().
      Object element = ELEMENT.getAcquire(array, (int) ((first + index) % array.length));
      if (element != null) {
        snapshot.add(element);
      }
    }
    return snapshot;
  }

  private void move(int from, int to) {
    store(slotOf(to), get(from), stampAt(from));
  }

  private int slotOf(int index) {
    int slot = head - stamps.length + index; // In this order it cannot overflow.
    return slot < 0 ? slot + stamps.length : slot;
  }
}
