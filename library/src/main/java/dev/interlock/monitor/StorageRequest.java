package dev.interlock.monitor;

import java.io.InvalidClassException;
import java.io.ObjectInputFilter;
import org.jspecify.annotations.Nullable;

/**
 * Shows a stream's filter the storage that a {@link BoundedBuffer} is about to fill. The stream
 * holds no array, so a limit on arrays would not apply otherwise.
 */
record StorageRequest(long arrayLength) implements ObjectInputFilter.FilterInfo {
  /** Throws if there is a filter and it refuses an array of this length. */
  static void check(@Nullable ObjectInputFilter filter, int length) throws InvalidClassException {
    if (filter != null) {
      ObjectInputFilter.Status status = filter.checkInput(new StorageRequest(length));
      if (status == null || status == ObjectInputFilter.Status.REJECTED) {
        throw new InvalidClassException("the filter refuses a BoundedBuffer of " + length);
      }
    }
  }

  /** The array of stamps, since a filter that lists its classes need not list this one. */
  @Override
  public Class<?> serialClass() {
    return long[].class;
  }

  // The stream checks these itself, at each element, and does not tell them.

  @Override
  public long depth() {
    return 1;
  }

  @Override
  public long references() {
    return 0;
  }

  @Override
  public long streamBytes() {
    return 0;
  }
}
