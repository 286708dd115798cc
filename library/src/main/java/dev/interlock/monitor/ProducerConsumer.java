package dev.interlock.monitor;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Ownerships;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collection;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link BoundedBuffer}: the producer and consumer, as a monitor.
 *
 * <pre>
 * put:   enter when not full;    add the element at the back;     leave
 * take:  enter when not empty;   remove the one at the front;     leave
 * </pre>
 *
 * <p><b>Admission.</b> "Not full" and "not empty" are the <em>guards</em>. A thread takes the
 * {@link GuardedMutex}, and goes on if its guard is true. If not, it sleeps behind the others that
 * wait for that guard. A shutdown makes both guards true for good.
 *
 * <p><b>Release.</b> Nobody signals: whoever leaves finds the oldest waiter whose guard is now
 * true. So every way of making room or adding an element serves the right thread, a resize too. A
 * fair buffer hands that waiter the mutex. The other kind only wakes it, and a newcomer may be
 * quicker. The waiter then keeps its place, and is handed the mutex once it has waited a
 * millisecond, and a little more for each waiter that was ahead.
 *
 * <p>Two conditions would do for correctness, but could starve a thread: one that is signalled, and
 * finds that a newcomer has been quicker, goes to the back.
 *
 * <p>A call that is interrupted fails as one that times out does, with the status still set.
 *
 * @param <E> the type of the elements
 */
final class ProducerConsumer<E> implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** In place of a time limit, which is never negative. */
  static final long FOREVER = -1;

  final transient GuardedMutex mutex;
  final transient Slots<E> slots;

  /** Set under the mutex. After a resize it may be below the size. */
  private transient volatile int capacity;

  /** Set under the mutex, and never cleared. */
  private transient volatile boolean shutDown;

  // One object each, so that all producers wait in one queue and all consumers in another.
  private final transient BooleanSupplier notFull;
  private final transient BooleanSupplier notEmpty;

  /** Whether this was read from a stream, and no buffer has taken it yet. */
  transient boolean unclaimed;

  ProducerConsumer(int capacity, boolean fair, Waiting waiting) {
    this.capacity = requirePositive(capacity);
    slots = new Slots<>(capacity);
    notFull = () -> !isFull() || shutDown;
    notEmpty = () -> !isEmpty() || shutDown;
    // A put only helps a take, and a take a put.
    mutex = new GuardedMutex("BoundedBuffer", fair, /* guardsCompete= */ false, waiting);
    mutex.reportTo(Ownerships.UNCHECKED); // Users cannot hold it, so it is in no lock order.
  }

  /** Adds an element once there is room, and returns whether it did. */
  boolean put(E element, boolean interruptible, long nanos) {
    if (!enterWhen(notFull, interruptible, nanos)) {
      return false;
    }
    try {
      if (isFull() || shutDown) {
        return false;
      }
      slots.addLast(element);
      return true;
    } finally {
      mutex.unlock();
    }
  }

  /** Removes and returns the oldest element once there is one, or returns null. */
  @Nullable E take(boolean interruptible, long nanos) {
    if (!enterWhen(notEmpty, interruptible, nanos)) {
      return null;
    }
    try {
      return isEmpty() ? null : slots.removeFirst();
    } finally {
      mutex.unlock();
    }
  }

  /** Moves the oldest elements to a collection once there is one, and returns how many. */
  int drain(Collection<? super E> target, int limit, boolean interruptible, long nanos) {
    if (!enterWhen(notEmpty, interruptible, nanos)) {
      return 0;
    }
    try {
      return slots.moveTo(target, limit);
    } finally {
      mutex.unlock();
    }
  }

  /** Changes what counts as full, and nothing else. */
  void resize(int newCapacity) {
    requirePositive(newCapacity);
    mutex.lock();
    try {
      slots.liftLengthLimit();
      capacity = newCapacity;
    } finally {
      mutex.unlock();
    }
  }

  void shutdown() {
    mutex.lock();
    try {
      shutDown = true;
    } finally {
      mutex.unlock();
    }
  }

  /**
   * Takes the mutex once the guard is true, or for a last look when the time is up, and returns
   * whether it has it. The limit is on the wait for the guard alone: a busy mutex must not make the
   * buffer look full or empty, nor cost a call its place in line.
   */
  private boolean enterWhen(BooleanSupplier guard, boolean interruptible, long nanos) {
    if (interruptible && Thread.currentThread().isInterrupted()) {
      return false;
    }
    Deadline untimed = interruptible ? Deadline.INTERRUPTIBLE : Deadline.UNINTERRUPTIBLE;
    if (nanos == FOREVER) {
      return mutex.lockWhen(guard, untimed) == Outcome.GRANTED;
    }
    return nanos == 0 ? mutex.lock(untimed) == Outcome.GRANTED : enterInTime(guard, nanos);
  }

  /** Every wait with a time limit is interruptible. */
  private boolean enterInTime(BooleanSupplier guard, long nanos) {
    if (mutex.tryLock() && mutex.keepIf(guard)) {
      return true; // Without allocating a deadline.
    }
    Outcome outcome = mutex.lockWhen(guard, Deadline.INTERRUPTIBLE, Deadline.after(nanos));
    if (outcome == Outcome.TIMED_OUT && !mutex.isFair()) {
      // Its time may have run out after it was woken. A fair mutex hands itself over instead.
      outcome = mutex.lock(Deadline.INTERRUPTIBLE);
    }
    return outcome == Outcome.GRANTED;
  }

  private boolean isFull() {
    return slots.size() >= capacity;
  }

  private boolean isEmpty() {
    return slots.size() == 0;
  }

  int remainingCapacity() {
    if (shutDown) {
      return 0;
    }
    mutex.lock();
    try {
      return isFull() ? 0 : capacity - slots.size();
    } finally {
      mutex.unlock();
    }
  }

  int capacity() {
    return capacity;
  }

  boolean isShutDown() {
    return shutDown;
  }

  private static int requirePositive(int capacity) {
    if (capacity <= 0) {
      throw new IllegalArgumentException("capacity must be positive, but is " + capacity);
    }
    return capacity;
  }

  @Serial
  private Object writeReplace() {
    return new BufferState.SerialForm(capacity, mutex.isFair(), mutex.waiting(), mutex.name());
  }

  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw new InvalidObjectException("a BoundedBuffer's state is read through its serial form");
  }
}
