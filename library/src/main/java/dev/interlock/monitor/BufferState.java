package dev.interlock.monitor;

import dev.interlock.Waiting;
import java.io.IOException;
import java.io.InvalidClassException;
import java.io.InvalidObjectException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The state of a {@link BoundedBuffer} as a stream holds it: the settings, and then the contents.
 *
 * <p>The serialization proxy replaces only the {@link ProducerConsumer}, which comes back empty. A
 * proxy for the whole buffer would not do: an element that refers to its buffer would be read as
 * referring to the proxy.
 */
final class BufferState {
  private BufferState() {}

  /**
   * Streams name this class and its components, so they must stay as they are.
   *
   * @param capacity how many elements fit
   * @param fair whether waiters are served in order
   * @param waiting how its threads wait
   * @param name its name, if it has one
   */
  record SerialForm(int capacity, boolean fair, Waiting waiting, @Nullable String name)
      implements Serializable {
    SerialForm {
      if (capacity <= 0 || waiting == null) {
        throw new IllegalArgumentException("capacity " + capacity + ", waiting " + waiting);
      }
    }

    @Serial
    private Object readResolve() {
      ProducerConsumer<?> state = new ProducerConsumer<>(capacity, fair, waiting);
      state.unclaimed = true;
      if (name != null) {
        state.mutex.setName(name);
      }
      return state;
    }
  }

  /** Reads the contents of a buffer into the empty state that the stream has just given it. */
  @SuppressWarnings("unchecked") // As for every collection, the stream is trusted with the type.
  static <E> void readContents(ObjectInputStream in, @Nullable ProducerConsumer<E> state)
      throws IOException, ClassNotFoundException {
    if (state == null || !state.unclaimed) {
      throw new InvalidObjectException("a BoundedBuffer has no state of its own");
    }
    state.unclaimed = false;
    boolean shutDown = in.readBoolean();
    int size = in.readInt();
    if (size < 0) {
      throw new InvalidObjectException(state.mutex.label() + " cannot have " + size + " elements");
    }
    askFilter(in.getObjectInputFilter(), size);
    int capacity = state.capacity();
    boolean shrunk = size > capacity;
    if (shrunk) {
      state.resize(size); // It allocates nothing, so a false size costs nothing.
    }
    for (int left = size; left > 0; left--) {
      E element = (E) in.readObject();
      if (element == null || !state.put(element, /* interruptible= */ false, 0)) {
        throw new InvalidObjectException(state.mutex.label() + " has a null element, or too many");
      }
    }
    if (shrunk) {
      state.resize(capacity);
    }
    if (shutDown) {
      state.shutdown();
    }
  }

  /** The stream holds no array, so a filter's limit on arrays would not apply otherwise. */
  private static void askFilter(@Nullable ObjectInputFilter filter, int size)
      throws InvalidClassException {
    if (filter != null) {
      ObjectInputFilter.Status status = filter.checkInput(new StorageRequest(size));
      if (status == null || status == ObjectInputFilter.Status.REJECTED) {
        throw new InvalidClassException("the filter refuses a BoundedBuffer of " + size);
      }
    }
  }

  /** Shows a filter the storage that a buffer is about to fill. */
  private record StorageRequest(long arrayLength) implements ObjectInputFilter.FilterInfo {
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
}
