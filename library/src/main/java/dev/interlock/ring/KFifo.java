package dev.interlock.ring;

import static java.util.Objects.checkFromIndexSize;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Outcome;
import java.time.Duration;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue with no lock between one producer and one consumer.
 *
 * <pre>{@code
 * KFifo<String> lines = new KFifo<>(1024);
 * new Thread(() -> lines.putUninterruptibly("hello")).start();
 * System.out.println(lines.take());
 * }</pre>
 *
 * <p>Each method says which <a href="package-summary.html#sides">side</a> may call it. Of the
 * inherited ones, {@code add} and {@code addAll} are the producer's, {@code remove()} and {@code
 * element} are the consumer's, and those that only iterate, such as {@code contains} and {@code
 * toArray}, are any thread's. For several threads on a side, use {@link #manyToMany(int)}. Elements
 * may not be null.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="fifo">First in, first out
 *   <dd>Each element comes out once, in the order in which they went in.
 *   <dt id="capacity">Capacity
 *   <dd>Exactly {@link #capacity()} elements fit, and {@link #size()} is always from zero to that.
 *       If the only consumer finds the ring not empty, its next poll returns an element.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does before it adds an element happens-before what another does after it has
 *       seen or removed that element.
 *   <dt id="wait-free">Wait-free
 *   <dd>In a one-to-one ring {@link #offer(Object)} and {@link #poll()} finish wherever the other
 *       side has stopped, and allocate nothing. The one exception is a call that wakes a sleeper:
 *       it takes the short lock on the list of sleepers.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>A consumer does not stay waiting while there is an element, nor a producer while there is
 *       space, beyond the <a href="package-summary.html#wake-up-delay">wake-up delay</a>.
 *   <dt id="no-starvation">No starvation
 *   <dd>A many-to-many ring serves the waiters of each side oldest first, with <a
 *       href="package-summary.html#passing">bounded passing</a>: newcomers may take an element or
 *       space ahead of a waiter for about a millisecond, plus a quarter of one for each waiter
 *       ahead of it. A thread that pins its carrier gets what the oldest waiter cannot come for.
 *   <dt id="misuse">Misuse is refused
 *   <dd>Two threads never both wait on one side of a one-to-one ring: the second gets a {@link
 *       ConcurrentModificationException}. Other overlapping calls on one side get it on a <a
 *       href="package-summary.html#misuse">best effort</a>.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A call that times out or is interrupted has added or removed nothing.
 * </dl>
 *
 * <h2>Differences from {@link java.util.concurrent.ArrayBlockingQueue}</h2>
 *
 * <ul>
 *   <li>Elements leave only at the head. {@link #remove(Object)}, {@link #removeAll}, {@link
 *       #retainAll}, {@link #removeIf} and the iterator's {@code remove} throw {@link
 *       UnsupportedOperationException}. A {@code ThreadPoolExecutor} needs them, so give it another
 *       queue.
 *   <li>The capacity is a power of two.
 *   <li>Adding to a one-to-one ring is a release, not a full fence: a thread that offers and then
 *       reads a flag of its own can miss one that sets the flag and then polls.
 *   <li>There is no fair form, and it is not serializable.
 * </ul>
 *
 * @param <E> the type of the elements
 */
public final class KFifo<E> extends AbstractQueue<E> implements BlockingQueue<E> {
  private static final String KIND = "KFifo";

  private final Ring ring;
  private final Side producer;
  private final Side consumer;
  private final ElementSlots<E> slots;

  /**
   * Creates a ring for one producer and one consumer.
   *
   * @param capacity from 1 to 2<sup>30</sup>; it is rounded up to a power of two
   */
  public KFifo(int capacity) {
    this(capacity, Waiting.ADAPTIVE);
  }

  /**
   * Creates a ring for one producer and one consumer.
   *
   * @param capacity from 1 to 2<sup>30</sup>; it is rounded up to a power of two
   * @param waiting how threads wait
   */
  public KFifo(int capacity, Waiting waiting) {
    this(Ring.oneToOne(KIND, capacity, waiting));
  }

  KFifo(Ring ring) {
    this.ring = ring;
    this.producer = ring.producer;
    this.consumer = ring.consumer;
    this.slots = new ElementSlots<>(ring.capacity);
  }

  /**
   * Creates a ring for any number of producers and consumers, with one lock for each side.
   *
   * @param <E> the type of the elements
   * @param capacity from 1 to 2<sup>30</sup>; it is rounded up to a power of two
   * @return the ring
   */
  public static <E> KFifo<E> manyToMany(int capacity) {
    return manyToMany(capacity, Waiting.ADAPTIVE);
  }

  /**
   * Creates a ring as {@link #manyToMany(int)} does.
   *
   * @param <E> the type of the elements
   * @param capacity from 1 to 2<sup>30</sup>; it is rounded up to a power of two
   * @param waiting how threads wait
   * @return the ring
   */
  public static <E> KFifo<E> manyToMany(int capacity, Waiting waiting) {
    return new KFifo<>(Ring.manyToMany(KIND, capacity, waiting));
  }

  /**
   * Gives the ring a name, which shows in {@link #toString} and in messages. Any thread.
   *
   * @param name the name
   * @return this ring
   */
  @CanIgnoreReturnValue
  public KFifo<E> named(String name) {
    ring.setName(name);
    return this;
  }

  /**
   * Adds an element if there is space. Producer only.
   *
   * @param element the element
   * @return whether it was added
   */
  @Override
  public boolean offer(E element) {
    requireNonNull(element, "element");
    Side side = producer;
    if (side.isOpen()) {
      return tryAdd(side, element);
    }
    if (!side.enterIfAvailable(1)) {
      return false;
    }
    addAndExit(element);
    return true;
  }

  private boolean tryAdd(Side side, E element) {
    long position = side.position();
    if (side.limit - position <= 0 && !findFreeSlots(position)) {
      return false;
    }
    addAt(side, position, element);
    return true;
  }

  private boolean findFreeSlots(long position) {
    long checkpoint = slots.checkpointAfter(position);
    if (slots.get(checkpoint) == null) {
      producer.limit = checkpoint;
      return true;
    }
    return slots.get(position) == null;
  }

  /**
   * Adds as many elements from an array as fit, with no other between them. Producer only.
   *
   * <p>Until the call returns, {@link #poll()} can yield some of them while {@link #size}, {@link
   * #peek} and the bulk removals do not yet see the rest.
   *
   * @param source the elements
   * @param offset the index of the first
   * @param length how many to add at most
   * @return how many were added
   * @throws NullPointerException if one of those that fit is null; then none is added
   * @throws IndexOutOfBoundsException if the range is not within the array
   */
  public int offer(E[] source, int offset, int length) {
    checkFromIndexSize(offset, length, source.length);
    producer.enter();
    try {
      int count = producer.available(length);
      if (count == 0) {
        return 0;
      }
      for (int i = offset; i < offset + count; i++) {
        requireNonNull(source[i], "element");
      }
      slots.setAll(producer.position(), source, offset, count);
      producer.advance(count);
      return count;
    } finally {
      producer.exit();
    }
  }

  /**
   * Waits for space and adds an element, unless that takes too long. Producer only.
   *
   * @param element the element
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return whether it was added
   * @throws InterruptedException if the thread is interrupted before it has added the element
   */
  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    requireNonNull(element, "element");
    long nanos = unit.toNanos(timeout);
    Outcome.throwIfInterrupted();
    if (offerQuickly(element)) {
      return true;
    }
    if (!producer.enterWhenAvailable(1, nanos)) {
      return false;
    }
    addAndExit(element);
    return true;
  }

  /**
   * Waits for space and adds an element, unless that takes too long. Producer only.
   *
   * @param element the element
   * @param timeout the longest time to wait
   * @return whether it was added
   * @throws InterruptedException if the thread is interrupted before it has added the element
   */
  public boolean offer(E element, Duration timeout) throws InterruptedException {
    return offer(element, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Waits for space and adds an element. Producer only.
   *
   * @param element the element
   * @throws InterruptedException if the thread is interrupted before it has added the element
   */
  @Override
  public void put(E element) throws InterruptedException {
    requireNonNull(element, "element");
    Outcome.throwIfInterrupted();
    if (!offerQuickly(element)) {
      producer.enterWhenAvailable(1);
      addAndExit(element);
    }
  }

  /**
   * Waits for space and adds an element. An interrupt does not end the wait, and stays set.
   * Producer only.
   *
   * @param element the element
   */
  public void putUninterruptibly(E element) {
    requireNonNull(element, "element");
    if (!offerQuickly(element)) {
      producer.enterWhenAvailableUninterruptibly(1);
      addAndExit(element);
    }
  }

  /** The first try of a call that may wait. It leaves a lock to the path that heeds interrupts. */
  private boolean offerQuickly(E element) {
    return producer.isOpen() && offer(element);
  }

  private void addAndExit(E element) {
    try {
      addAt(producer, producer.position(), element);
    } finally {
      producer.exit();
    }
  }

  private void addAt(Side side, long position, E element) {
    slots.set(position, element);
    side.claimOne(position);
    side.handOver(position + 1);
  }

  /**
   * Removes the oldest element if there is one. Consumer only.
   *
   * @return the element, or null
   */
  @Override
  public @Nullable E poll() {
    Side side = consumer;
    if (side.isOpen()) {
      return tryRemove(side);
    }
    return side.enterIfAvailable(1) ? removeAndExit() : null;
  }

  private @Nullable E tryRemove(Side side) {
    long position = side.position();
    E element = slots.get(position);
    if (element != null) {
      removeAt(side, position);
    }
    return element;
  }

  /**
   * Moves the oldest elements into an array, as many as there are and as fit. Consumer only.
   *
   * @param target where to put them
   * @param offset the index for the first
   * @param length how many to move at most
   * @return how many were moved
   * @throws ArrayStoreException if the array cannot hold one of them; then none is removed
   * @throws IndexOutOfBoundsException if the range is not within the array
   */
  public int poll(E[] target, int offset, int length) {
    checkFromIndexSize(offset, length, target.length);
    consumer.enter();
    try {
      int count = consumer.available(length);
      if (count > 0) {
        slots.getAll(consumer.position(), target, offset, count);
        discard(count);
      }
      return count;
    } finally {
      consumer.exit();
    }
  }

  /**
   * Waits for an element and removes it, unless that takes too long. Consumer only.
   *
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return the oldest element, or null if the time ran out
   * @throws InterruptedException if the thread is interrupted before it has an element
   */
  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    Outcome.throwIfInterrupted();
    E element = pollQuickly();
    return element == null && consumer.enterWhenAvailable(1, nanos) ? removeAndExit() : element;
  }

  /**
   * Waits for an element and removes it, unless that takes too long. Consumer only.
   *
   * @param timeout the longest time to wait
   * @return the oldest element, or null if the time ran out
   * @throws InterruptedException if the thread is interrupted before it has an element
   */
  public @Nullable E poll(Duration timeout) throws InterruptedException {
    return poll(NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Waits for an element and removes it. Consumer only.
   *
   * @return the oldest element
   * @throws InterruptedException if the thread is interrupted before it has an element
   */
  @Override
  public E take() throws InterruptedException {
    Outcome.throwIfInterrupted();
    E element = pollQuickly();
    if (element != null) {
      return element;
    }
    consumer.enterWhenAvailable(1);
    return removeAndExit();
  }

  /**
   * Waits for an element and removes it. An interrupt does not end the wait, and stays set.
   * Consumer only.
   *
   * @return the oldest element
   */
  public E takeUninterruptibly() {
    E element = pollQuickly();
    if (element != null) {
      return element;
    }
    consumer.enterWhenAvailableUninterruptibly(1);
    return removeAndExit();
  }

  /** See {@link #offerQuickly}. */
  private @Nullable E pollQuickly() {
    return consumer.isOpen() ? poll() : null;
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

  private void removeAt(Side side, long position) {
    side.claimOne(position); // First, so that an iterator can tell that the slot may be reused.
    slots.set(position, null);
    side.handOver(position + 1);
  }

  /** Returns the oldest element, once the counters have shown that there is one. */
  private E head() {
    E element = slots.get(consumer.position());
    if (element == null) {
      throw consumer.collision(null);
    }
    return element;
  }

  /**
   * Returns the oldest element without removing it. Consumer only.
   *
   * @return the element, or null if there is none
   */
  @Override
  public @Nullable E peek() {
    consumer.enter();
    try {
      return consumer.has(1) ? head() : null; // By the counters, so that size() agrees.
    } finally {
      consumer.exit();
    }
  }

  /**
   * Moves all the elements that are there now into a collection, as {@link #drainTo(Collection,
   * int)} does. Consumer only.
   *
   * @param target where to add them
   * @return how many were moved
   */
  @CanIgnoreReturnValue
  @Override
  public int drainTo(Collection<? super E> target) {
    return drainTo(target, Integer.MAX_VALUE);
  }

  /**
   * Moves the oldest elements into a collection. Consumer only.
   *
   * <p>If the collection throws, the element that it refused and all later ones stay in the ring.
   * In a many-to-many ring the other consumers wait while it adds, even past their time-outs. It
   * must not call this ring's consumer methods.
   *
   * @param target where to add them
   * @param most how many to move at most
   * @return how many were moved
   */
  @CanIgnoreReturnValue
  @Override
  public int drainTo(Collection<? super E> target, int most) {
    if (requireNonNull(target, "target") == this) {
      throw new IllegalArgumentException(ring.label() + " cannot be drained into itself");
    }
    consumer.enter();
    try {
      int count = consumer.available(Math.max(most, 0));
      for (int i = 0; i < count; i++) {
        target.add(head());
        removeAt(consumer, consumer.position());
      }
      return count;
    } finally {
      consumer.exit();
    }
  }

  /**
   * Drops the oldest elements. Consumer only.
   *
   * @param most how many to drop at most
   * @return how many were dropped
   * @throws IllegalArgumentException if the number is negative
   */
  @CanIgnoreReturnValue
  public int skip(int most) {
    Ring.checkedCount(most);
    consumer.enter();
    try {
      int count = consumer.available(most);
      discard(count);
      return count;
    } finally {
      consumer.exit();
    }
  }

  /** Drops the elements that are there now. The producer may go on meanwhile. Consumer only. */
  @Override
  public void clear() {
    skip(Integer.MAX_VALUE);
  }

  private void discard(int count) {
    if (count > 0) {
      long position = consumer.position();
      consumer.claim(position + count);
      slots.free(position, count);
      consumer.handOver(position + count);
    }
  }

  /**
   * Returns how many elements fit. Any thread.
   *
   * @return a power of two
   */
  public int capacity() {
    return ring.capacity;
  }

  /**
   * Returns how many elements there are. Any thread.
   *
   * @return a size that the ring had during the call
   */
  @Override
  public int size() {
    return ring.size();
  }

  /**
   * Returns the free space. Any thread.
   *
   * @return the capacity less the size
   */
  @Override
  public int remainingCapacity() {
    return ring.free();
  }

  /**
   * Returns a weakly consistent iterator, oldest first, which cannot remove. It yields the elements
   * that are there now, less any that are taken before it reaches them. Any thread.
   *
   * @return the iterator
   */
  @Override
  public Iterator<E> iterator() {
    return new SlotIterator<>(ring, slots);
  }

  /**
   * Returns a weakly consistent spliterator, oldest first. Any thread.
   *
   * @return the spliterator
   */
  @Override
  public Spliterator<E> spliterator() {
    return Spliterators.spliterator(
        this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
  }

  /**
   * Not supported: elements leave only at the head.
   *
   * @param element ignored
   * @return never
   * @throws UnsupportedOperationException always
   */
  @Override
  public boolean remove(@Nullable Object element) {
    throw onlyAtTheHead();
  }

  /**
   * Not supported: elements leave only at the head.
   *
   * @param elements ignored
   * @return never
   * @throws UnsupportedOperationException always
   */
  @Override
  public boolean removeAll(Collection<?> elements) {
    throw onlyAtTheHead();
  }

  /**
   * Not supported: elements leave only at the head.
   *
   * @param elements ignored
   * @return never
   * @throws UnsupportedOperationException always
   */
  @Override
  public boolean retainAll(Collection<?> elements) {
    throw onlyAtTheHead();
  }

  /**
   * Not supported: elements leave only at the head.
   *
   * @param filter ignored
   * @return never
   * @throws UnsupportedOperationException always
   */
  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    throw onlyAtTheHead();
  }

  private UnsupportedOperationException onlyAtTheHead() {
    return new UnsupportedOperationException(
        "Elements leave " + ring.label() + " only at the head");
  }

  /**
   * Lists the elements as any collection does, after the name if there is one. Any thread.
   *
   * @return for example {@code [a, b]} or {@code KFifo "lines"[a, b]}
   */
  @Override
  public String toString() {
    return (producer.isNamed() ? ring.label() : "") + super.toString();
  }
}
