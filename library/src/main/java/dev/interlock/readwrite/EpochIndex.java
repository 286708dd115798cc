package dev.interlock.readwrite;

import static java.util.Objects.requireNonNull;

import dev.interlock.readwrite.EpochReclamation.Epoch;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the epochs of an {@link Rcu}, and finds one by its number in a single step.
 *
 * <p>An epoch's slot is the low bits of its number. Numbers rise, and skip those whose slot is
 * taken, so no two collide, nor can they once the array has doubled. It is at most half full, so at
 * most every other number is skipped. Change it under the queue lock of its {@link
 * EpochReclamation}.
 */
final class EpochIndex<T> {
  private static final int FIRST_CAPACITY = 4;

  private volatile @Nullable Epoch<T>[] slots = newSlots(FIRST_CAPACITY);
  private int size;
  private long lastNumber;

  /** Gives an epoch a number above all earlier ones. If memory runs out, nothing has changed. */
  void add(Epoch<T> epoch) {
    if (2 * size == slots.length) {
      resize(2 * slots.length);
    } else if (size == 1 && slots.length > FIRST_CAPACITY) {
      resize(FIRST_CAPACITY);
    }
    @Nullable Epoch<T>[] array = slots;
    long number = lastNumber + 1;
    while (array[slotOf(number, array)] != null) {
      number++;
    }
    array[slotOf(number, array)] = epoch;
    epoch.number = number;
    lastNumber = number;
    size++;
  }

  void remove(Epoch<T> epoch) {
    @Nullable Epoch<T>[] array = slots;
    array[slotOf(epoch.number, array)] = null;
    size--;
  }

  /**
   * Returns an epoch that the caller is reading. That needs no queue lock, since it cannot leave.
   */
  Epoch<T> get(long number) {
    @Nullable Epoch<T>[] array = slots;
    return requireNonNull(array[slotOf(number, array)]);
  }

  private void resize(int capacity) {
    @Nullable Epoch<T>[] array = newSlots(capacity);
    for (Epoch<T> epoch : slots) {
      if (epoch != null) {
        array[slotOf(epoch.number, array)] = epoch;
      }
    }
    slots = array;
  }

  private static int slotOf(long number, @Nullable Object[] array) {
    return (int) number & (array.length - 1);
  }

  @SuppressWarnings("unchecked") // It is empty.
  private static <T> @Nullable Epoch<T>[] newSlots(int capacity) {
    return (Epoch<T>[]) new Epoch<?>[capacity];
  }
}
