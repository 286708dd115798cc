package dev.interlock.monitor;

import static dev.interlock.monitor.ProducerConsumer.FOREVER;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Outcome;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.time.Duration;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.StringJoiner;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The producer-consumer monitor: a blocking queue of exact capacity for any number of threads. It
 * replaces {@link java.util.concurrent.ArrayBlockingQueue}, and it can be resized and shut down.
 *
 * <pre>{@code
 * BoundedBuffer<String> lines = new BoundedBuffer<>(100);
 * new Thread(() -> {
 *   lines.putUninterruptibly("first");
 *   lines.putUninterruptibly("last");
 *   lines.shutdown();
 * }).start();
 *
 * try {
 *   while (true) {
 *     System.out.println(lines.take());
 *   }
 * } catch (BoundedBuffer.ShutdownException drained) {
 *   System.out.println("that was all");
 * }
 * }</pre>
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="fifo">First in, first out
 *   <dd>Each element comes out once, in the order the elements went in.
 *   <dt id="capacity">Exact capacity
 *   <dd>As many elements fit as were asked for, and no more.
 *   <dt id="resize">Resizing loses nothing
 *   <dd>{@link #resize} takes effect in one step. Growing lets in as many waiting producers as now
 *       fit. Shrinking drops no element: none goes in until there are fewer than the new capacity,
 *       and {@link #remainingCapacity} is never negative.
 *   <dt id="batch">A batch waits only for its first element
 *   <dd>A {@linkplain #drainTo(Collection, int, Duration) timed drain} waits as any consumer does.
 *       It then takes what is there, up to its limit, and no other thread comes in between.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does before it adds an element happens-before what another does after it has
 *       seen or removed that element.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No producer stays waiting while there is room, and no consumer while there is an element.
 *   <dt id="no-starvation">No starvation
 *   <dd>A newcomer may take room or an element ahead of a waiting producer or consumer. But while
 *       room and elements keep coming, a waiter gets its turn within about a millisecond plus a
 *       quarter of a millisecond for each waiter ahead, besides the time that they take to wake and
 *       to use the buffer.
 *   <dt id="pinning">Works on pinned carriers
 *   <dd>Unless the buffer is fair, a <a href="../package-summary.html#pinned">pinned</a> thread
 *       gets room or an element even if the oldest waiter has no carrier.
 *   <dt id="fairness">Waiters in order, when fair
 *   <dd>Waiting producers are served in the order they came, and so are waiting consumers. No call
 *       passes them, not even {@link #offer(Object)} or {@link #poll()}. So a fair buffer can stall
 *       on <a href="../package-summary.html#pinned">pinned carriers</a>.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A call that times out or is interrupted moves no element and holds nobody up.
 *   <dt id="shutdown">Shutdown
 *   <dd>After {@link #shutdown}, nothing more goes in, what is in can still come out, and no call
 *       waits for room or for an element.
 *   <dt id="iteration">Weakly consistent iteration
 *   <dd>An iterator returns, once and in order, every element that is there from its creation until
 *       it is reached, and may return later ones. Its {@code remove} takes out the very element
 *       that it returned last, or nothing if that has gone. {@link #forEach}, {@code
 *       forEachRemaining}, {@link #removeIf} and {@link #drainTo} leave out the elements that are
 *       added after they begin, so they always end.
 * </dl>
 *
 * <h2>Differences from {@link java.util.concurrent.ArrayBlockingQueue}</h2>
 *
 * <ul>
 *   <li>The default buffer starves nobody: a waiting thread that a newcomer passes keeps its place.
 *   <li>The storage grows with use and never shrinks, so a large capacity costs nothing until it is
 *       used. A call that adds more than the buffer has ever held may allocate. If that throws
 *       {@link OutOfMemoryError}, the element is not in and nothing else has changed.
 *   <li>Each slot takes eight more bytes. In return, iterators cost the other methods nothing.
 *   <li>{@link #forEach} and {@code forEachRemaining} do not keep other threads out while the
 *       action runs.
 *   <li>The class is final. {@link #toString} never waits, and begins with the name if there is
 *       one.
 * </ul>
 *
 * <p>Do not shut down the queue of a running {@link java.util.concurrent.ThreadPoolExecutor}, whose
 * workers expect {@link #take} to wait. Shut down the executor.
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/monitor/ProducerConsumer.html">ProducerConsumer.java</a>.
 * The <a href="{@docRoot}/textbook/bounded-buffer.html">textbook</a> has its plain form.
 *
 * @param <E> the type of the elements, which are never null
 */
public final class BoundedBuffer<E> extends AbstractQueue<E>
    implements BlockingQueue<E>, Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** Written as the capacity, the fairness, the way of waiting and the name. */
  private final ProducerConsumer<E> state;

  /**
   * Creates an empty buffer that lets newcomers pass a waiting thread.
   *
   * @param capacity how many elements fit
   * @throws IllegalArgumentException if the capacity is not positive
   */
  public BoundedBuffer(int capacity) {
    this(capacity, false);
  }

  /**
   * Creates an empty buffer.
   *
   * @param capacity how many elements fit
   * @param fair whether threads are served strictly first in, first out
   * @throws IllegalArgumentException if the capacity is not positive
   */
  public BoundedBuffer(int capacity, boolean fair) {
    this(capacity, fair, Waiting.ADAPTIVE);
  }

  /**
   * Creates an empty buffer that lets newcomers pass a waiting thread.
   *
   * @param capacity how many elements fit
   * @param waiting how threads wait
   * @throws IllegalArgumentException if the capacity is not positive
   */
  public BoundedBuffer(int capacity, Waiting waiting) {
    this(capacity, false, waiting);
  }

  /**
   * Creates an empty buffer.
   *
   * @param capacity how many elements fit
   * @param fair whether threads are served strictly first in, first out
   * @param waiting how threads wait
   * @throws IllegalArgumentException if the capacity is not positive
   */
  public BoundedBuffer(int capacity, boolean fair, Waiting waiting) {
    state = new ProducerConsumer<>(capacity, fair, waiting);
  }

  /**
   * Creates a buffer with elements in it.
   *
   * @param capacity how many elements fit
   * @param fair whether threads are served strictly first in, first out
   * @param initial the elements, in the order of its iterator
   * @throws IllegalArgumentException if the capacity is not positive or the elements do not fit
   */
  public BoundedBuffer(int capacity, boolean fair, Collection<? extends E> initial) {
    this(capacity, fair);
    for (E element : initial) {
      if (!offer(element)) {
        throw new IllegalArgumentException(
            initial.size() + " elements do not fit a capacity of " + capacity);
      }
    }
  }

  /**
   * Gives the buffer a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this buffer
   */
  @CanIgnoreReturnValue
  public BoundedBuffer<E> named(String name) {
    state.mutex.setName(name);
    return this;
  }

  /**
   * Adds an element, waiting for room.
   *
   * @param element the element
   * @throws InterruptedException if the thread is interrupted before the element is in
   * @throws ShutdownException if the buffer is shut down before the element is in
   */
  @Override
  public void put(E element) throws InterruptedException {
    requireNonNull(element, "element");
    if (!state.put(element, /* interruptible= */ true, FOREVER)) {
      Outcome.throwIfInterrupted();
      throw shutdownException();
    }
  }

  /**
   * Adds an element, waiting for room through any interrupt.
   *
   * @param element the element
   * @throws ShutdownException if the buffer is shut down before the element is in
   */
  public void putUninterruptibly(E element) {
    requireNonNull(element, "element");
    if (!state.put(element, /* interruptible= */ false, FOREVER)) {
      throw shutdownException();
    }
  }

  /**
   * Adds an element for which there must be room.
   *
   * @param element the element
   * @return true
   * @throws IllegalStateException if the buffer is full
   * @throws ShutdownException if the buffer is shut down
   */
  @Override
  @CanIgnoreReturnValue
  public boolean add(E element) {
    if (offer(element)) {
      return true;
    }
    throw isShutdown()
        ? shutdownException()
        : new IllegalStateException(label() + " is full, at a capacity of " + capacity());
  }

  /**
   * Adds an element if there is room.
   *
   * @param element the element
   * @return false if the buffer is full or shut down
   */
  @Override
  public boolean offer(E element) {
    requireNonNull(element, "element");
    return state.put(element, /* interruptible= */ false, 0);
  }

  /**
   * Adds an element, waiting a limited time for room.
   *
   * @param element the element
   * @param time the longest time to wait
   * @param unit the unit of that time
   * @return false if the time ran out or the buffer is shut down
   * @throws InterruptedException if the thread is interrupted before the element is in
   */
  @Override
  public boolean offer(E element, long time, TimeUnit unit) throws InterruptedException {
    requireNonNull(element, "element");
    boolean added = state.put(element, /* interruptible= */ true, nanos(time, unit));
    if (!added) {
      Outcome.throwIfInterrupted();
    }
    return added;
  }

  /**
   * Adds an element, waiting a limited time for room.
   *
   * @param element the element
   * @param timeout the longest time to wait
   * @return false if the time ran out or the buffer is shut down
   * @throws InterruptedException if the thread is interrupted before the element is in
   */
  public boolean offer(E element, Duration timeout) throws InterruptedException {
    return offer(element, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Removes the oldest element, waiting for one.
   *
   * @return the element
   * @throws InterruptedException if the thread is interrupted before it has an element
   * @throws ShutdownException if the buffer is shut down and empty
   */
  @Override
  public E take() throws InterruptedException {
    E element = state.take(/* interruptible= */ true, FOREVER);
    if (element == null) {
      Outcome.throwIfInterrupted();
      throw shutdownException();
    }
    return element;
  }

  /**
   * Removes the oldest element, waiting for one through any interrupt.
   *
   * @return the element
   * @throws ShutdownException if the buffer is shut down and empty
   */
  public E takeUninterruptibly() {
    E element = state.take(/* interruptible= */ false, FOREVER);
    if (element == null) {
      throw shutdownException();
    }
    return element;
  }

  @Override
  public @Nullable E poll() {
    return state.take(/* interruptible= */ false, 0);
  }

  /**
   * Removes the oldest element, waiting a limited time for one.
   *
   * @param time the longest time to wait
   * @param unit the unit of that time
   * @return the element, or null if the time ran out or the buffer is shut down and empty
   * @throws InterruptedException if the thread is interrupted before it has an element
   */
  @Override
  public @Nullable E poll(long time, TimeUnit unit) throws InterruptedException {
    E element = state.take(/* interruptible= */ true, nanos(time, unit));
    if (element == null) {
      Outcome.throwIfInterrupted();
    }
    return element;
  }

  /**
   * Removes the oldest element, waiting a limited time for one.
   *
   * @param timeout the longest time to wait
   * @return the element, or null if the time ran out or the buffer is shut down and empty
   * @throws InterruptedException if the thread is interrupted before it has an element
   */
  public @Nullable E poll(Duration timeout) throws InterruptedException {
    return poll(NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  private static long nanos(long time, TimeUnit unit) {
    return Math.max(0, unit.toNanos(time));
  }

  /**
   * Refuses all further elements, for good. Producers that wait fail, and so do consumers once
   * nothing is left. A second call does nothing.
   */
  public void shutdown() {
    state.shutdown();
  }

  /** {@return whether the buffer has been shut down} It may still have elements. */
  public boolean isShutdown() {
    return state.isShutDown();
  }

  /**
   * Changes the capacity. Growing wakes producers that wait. Shrinking drops nothing and frees no
   * storage, so {@link #size} may exceed the capacity until consumers have caught up. A buffer that
   * is shut down stays so.
   *
   * @param capacity how many elements fit from now on
   * @throws IllegalArgumentException if the capacity is not positive
   */
  public void resize(int capacity) {
    state.resize(capacity);
  }

  /** {@return how many elements fit} After a {@link #resize}, more than that may still be in. */
  public int capacity() {
    return state.capacity();
  }

  /**
   * {@return how many more elements would go in without waiting} It is never negative, and after a
   * shutdown it is zero.
   */
  @Override
  public int remainingCapacity() {
    return state.remainingCapacity();
  }

  @Override
  public int size() {
    state.mutex.lock();
    try {
      return state.slots.size();
    } finally {
      state.mutex.unlock();
    }
  }

  @Override
  public @Nullable E peek() {
    state.mutex.lock();
    try {
      return state.slots.size() == 0 ? null : state.slots.get(0);
    } finally {
      state.mutex.unlock();
    }
  }

  @Override
  @CanIgnoreReturnValue
  public int drainTo(Collection<? super E> target) {
    return drainTo(target, Integer.MAX_VALUE);
  }

  /**
   * Moves the oldest elements to a collection. If that throws, the element that it refused stays in
   * the buffer, and those before it have moved.
   *
   * @param target where the elements go
   * @param limit the most elements to move
   * @return how many were moved
   * @throws IllegalArgumentException if the target is this buffer
   */
  @Override
  @CanIgnoreReturnValue
  public int drainTo(Collection<? super E> target, int limit) {
    requireOther(target);
    return state.drain(target, limit, /* interruptible= */ false, 0);
  }

  /**
   * Waits a limited time for an element, and then moves the oldest elements to a collection. It
   * does not wait for more. If the collection throws, the element that it refused stays in the
   * buffer, and those before it have moved.
   *
   * @param target where the elements go
   * @param limit the most elements to move; with zero or less, the call waits for none
   * @param time the longest time to wait
   * @param unit the unit of that time
   * @return how many were moved, which is none if the time ran out or the buffer is shut down and
   *     empty
   * @throws InterruptedException if the thread is interrupted before it has moved an element
   * @throws IllegalArgumentException if the target is this buffer
   */
  @CanIgnoreReturnValue
  public int drainTo(Collection<? super E> target, int limit, long time, TimeUnit unit)
      throws InterruptedException {
    requireOther(target);
    long nanos = nanos(time, unit);
    int moved = state.drain(target, limit, /* interruptible= */ true, limit > 0 ? nanos : 0);
    if (moved == 0) {
      Outcome.throwIfInterrupted();
    }
    return moved;
  }

  /**
   * Waits a limited time for an element, and then moves the oldest elements to a collection. It
   * does not wait for more. If the collection throws, the element that it refused stays in the
   * buffer, and those before it have moved.
   *
   * @param target where the elements go
   * @param limit the most elements to move; with zero or less, the call waits for none
   * @param timeout the longest time to wait
   * @return how many were moved, which is none if the time ran out or the buffer is shut down and
   *     empty
   * @throws InterruptedException if the thread is interrupted before it has moved an element
   * @throws IllegalArgumentException if the target is this buffer
   */
  @CanIgnoreReturnValue
  public int drainTo(Collection<? super E> target, int limit, Duration timeout)
      throws InterruptedException {
    return drainTo(target, limit, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  private void requireOther(Collection<?> target) {
    if (requireNonNull(target, "target") == this) {
      throw new IllegalArgumentException(label() + " cannot be drained into itself");
    }
  }

  @Override
  public boolean contains(@Nullable Object wanted) {
    return wanted != null && inside(() -> state.slots.anyMatch(wanted::equals));
  }

  @Override
  @CanIgnoreReturnValue
  public boolean remove(@Nullable Object unwanted) {
    return unwanted != null && inside(() -> state.slots.removeFirstMatch(unwanted::equals));
  }

  /**
   * Removes the elements that a filter accepts, all in one step. If the filter throws, none is
   * removed.
   *
   * @param filter accepts the elements to remove
   * @return whether any was removed
   */
  @Override
  @CanIgnoreReturnValue
  public boolean removeIf(Predicate<? super E> filter) {
    requireNonNull(filter, "filter");
    return inside(() -> state.slots.removeMatches(filter));
  }

  @Override
  @CanIgnoreReturnValue
  public boolean removeAll(Collection<?> unwanted) {
    return removeIf(unwanted::contains);
  }

  @Override
  @CanIgnoreReturnValue
  public boolean retainAll(Collection<?> wanted) {
    return removeIf(Predicate.not(wanted::contains));
  }

  @Override
  public void clear() {
    state.mutex.lock();
    try {
      state.slots.truncate(0);
    } finally {
      state.mutex.unlock();
    }
  }

  @Override
  public Object[] toArray() {
    return snapshot().toArray();
  }

  @Override
  public <T extends @Nullable Object> T[] toArray(T[] array) {
    return snapshot().toArray(array);
  }

  private List<Object> snapshot() {
    return inside(state.slots::snapshot);
  }

  @Override
  public Iterator<E> iterator() {
    return new BufferIterator<>(state.mutex, state.slots);
  }

  /**
   * Runs an action for each element that is there from now until it is reached, oldest first. The
   * action and other threads may use the buffer meanwhile.
   *
   * @param action the action
   */
  @Override
  public void forEach(Consumer<? super E> action) {
    iterator().forEachRemaining(action);
  }

  @Override
  public Spliterator<E> spliterator() {
    return Spliterators.spliterator(
        this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
  }

  /**
   * {@return the name, if there is one, and the elements} It never waits, so while other threads
   * use the buffer, the list may miss or repeat some.
   */
  @Override
  public String toString() {
    boolean named = state.mutex.name() != null;
    StringJoiner text = new StringJoiner(", ", named ? label() + "[" : "[", "]");
    for (Object element : state.slots.snapshot()) {
      text.add(element == this ? "(this Collection)" : element.toString());
    }
    return text.toString();
  }

  private <T> T inside(Supplier<T> body) {
    state.mutex.lock();
    try {
      return body.get();
    } finally {
      state.mutex.unlock();
    }
  }

  private String label() {
    return state.mutex.label();
  }

  private ShutdownException shutdownException() {
    return new ShutdownException(label() + " is shut down");
  }

  /**
   * Writes the buffer.
   *
   * @serialData whether the buffer is shut down, the number of elements, which may exceed the
   *     capacity, and each of them
   * @param out the stream
   * @throws IOException if the stream fails, or an element is not serializable
   */
  @Serial
  private void writeObject(ObjectOutputStream out) throws IOException {
    boolean shutDown = isShutdown(); // Read first: if it is true, no element comes later.
    List<Object> elements = snapshot();
    out.defaultWriteObject();
    out.writeBoolean(shutDown);
    out.writeInt(elements.size());
    for (Object element : elements) {
      out.writeObject(element);
    }
  }

  /**
   * Reads the buffer. It is usable before the first element is read, which may refer to it. The
   * stream's filter is asked for an array as long as the number of elements.
   *
   * @param in the stream
   * @throws IOException if the stream fails or does not describe a buffer
   * @throws ClassNotFoundException if an element's class is missing
   */
  @Serial
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    try {
      in.defaultReadObject();
    } catch (ClassCastException e) {
      throw new InvalidObjectException("a BoundedBuffer has the wrong state: " + e.getMessage());
    }
    BufferState.readContents(in, state);
  }

  /** Says that a buffer is shut down: to a producer at once, and to a consumer when it is empty. */
  public static final class ShutdownException extends IllegalStateException {
    @Serial private static final long serialVersionUID = 1;

    private ShutdownException(String message) {
      super(message);
    }
  }
}
