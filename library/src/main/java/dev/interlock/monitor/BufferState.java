package dev.interlock.monitor;

import dev.interlock.Waiting;
import dev.interlock.internal.Ownerships;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The state of a {@link BoundedBuffer}, with the monitor that protects it and its two guards.
 *
 * <p>This is what a serialization proxy replaces, and it comes back empty. A proxy for the whole
 * buffer would not do: an element that refers to its buffer would be read as referring to the
 * proxy.
 *
 * @param <E> the type of the elements
 */
final class BufferState<E> implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  final transient Monitor monitor;
  final transient Slots<E> slots;
  final transient BooleanSupplier putCanEnd;
  final transient BooleanSupplier takeCanEnd;

  /** Set inside the monitor, and never cleared. */
  transient volatile boolean shutDown;

  /** Whether this was read from a stream, and no buffer has taken it yet. */
  transient boolean unclaimed;

  BufferState(int capacity, boolean fair, Waiting waiting) {
    // A put only helps a take and a take a put, so one of each may be woken at a time.
    monitor = new Monitor(new GuardedMutex("BoundedBuffer", fair, /* rivals= */ false, waiting));
    monitor.mutex().reportTo(Ownerships.UNCHECKED);
    slots = new Slots<>(capacity);
    putCanEnd = () -> !slots.isFull() || shutDown;
    takeCanEnd = () -> slots.size() > 0 || shutDown;
  }

  @Serial
  private Object writeReplace() {
    return new SerialForm(
        slots.capacity(), monitor.isFair(), monitor.mutex().waiting(), monitor.mutex().name());
  }

  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw new InvalidObjectException("a BoundedBuffer's state is read through its serial form");
  }

  /**
   * Streams name this class and its components, so they must stay as they are.
   *
   * @param capacity how many elements fit
   * @param fair whether waiters are served in order
   * @param waiting how its threads wait
   * @param name its name, if it has one
   */
  private record SerialForm(int capacity, boolean fair, Waiting waiting, @Nullable String name)
      implements Serializable {
    SerialForm {
      if (capacity <= 0 || waiting == null) {
        throw new IllegalArgumentException("capacity " + capacity + ", waiting " + waiting);
      }
    }

    @Serial
    private Object readResolve() {
      BufferState<?> state = new BufferState<>(capacity, fair, waiting);
      state.unclaimed = true;
      if (name != null) {
        state.monitor.named(name);
      }
      return state;
    }
  }
}
