package dev.interlock.ring;

import static java.util.Objects.checkFromIndexSize;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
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
 * <p>Each method says which <a href="package-summary.html#ends">end</a> may call it. Of the
 * inherited ones, {@code add} and {@code addAll} are the producer's, {@code remove()} and {@code
 * element} are the consumer's, and those that only iterate, such as {@code contains} and {@code
 * toArray}, are any thread's. For several threads on an end, use {@link #manyToMany(int)}. Elements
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
 *       end has stopped, and allocate nothing. The one exception is a call that wakes a sleeper: it
 *       takes the short lock on the list of sleepers.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>A consumer does not stay waiting while there is an element, nor a producer while there is
 *       space, beyond the <a href="package-summary.html#wake-up-delay">wake-up delay</a>.
 *   <dt id="no-starvation">No starvation
 *   <dd>A many-to-many ring serves the waiters of each end oldest first, with <a
 *       href="package-summary.html#passing">bounded passing</a>: newcomers may take an element or
 *       space ahead of a waiter for about a millisecond, plus a quarter of one for each waiter
 *       ahead of it. A thread that pins its carrier gets what the oldest waiter cannot come for.
 *   <dt id="misuse">Misuse is refused
 *   <dd>Two threads never both wait on one end of a one-to-one ring: the second gets a {@link
 *       ConcurrentModificationException}. Other overlapping calls on one end get it on a <a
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
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/ring/RingEnd.html">RingEnd.java</a>. The <a
 * href="{@docRoot}/textbook/kfifo.html">textbook</a> has its plain form.
 *
 * @param <E> the type of the elements
 */
public final class KFifo<E> extends AbstractQueue<E> implements BlockingQueue<E> {
  private static final String KIND = "KFifo";

  private final Ring ring;
  private final ElementRing<E> slots;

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
    this.slots = ElementRing.over(ring);
  }

  /**
   * Creates a ring for any number of producers and consumers, with one lock for each end.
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
    return slots.offer(requireNonNull(element, "element"));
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
    return slots.offerAll(source, offset, length);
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
    return slots.offer(requireNonNull(element, "element"), unit.toNanos(timeout));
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
    slots.put(requireNonNull(element, "element"));
  }

  /**
   * Waits for space and adds an element. An interrupt does not end the wait, and stays set.
   * Producer only.
   *
   * @param element the element
   */
  public void putUninterruptibly(E element) {
    slots.putUninterruptibly(requireNonNull(element, "element"));
  }

  /**
   * Removes the oldest element if there is one. Consumer only.
   *
   * @return the element, or null
   */
  @Override
  public @Nullable E poll() {
    return slots.poll();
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
    return slots.pollAll(target, offset, length);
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
    return slots.poll(unit.toNanos(timeout));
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
    return slots.take();
  }

  /**
   * Waits for an element and removes it. An interrupt does not end the wait, and stays set.
   * Consumer only.
   *
   * @return the oldest element
   */
  public E takeUninterruptibly() {
    return slots.takeUninterruptibly();
  }

  /**
   * Returns the oldest element without removing it. Consumer only.
   *
   * @return the element, or null if there is none
   */
  @Override
  public @Nullable E peek() {
    return slots.peek();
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
    return slots.drainTo(target, Math.max(most, 0));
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
    return slots.skip(Ring.checkedCount(most));
  }

  /** Drops the elements that are there now. The producer may go on meanwhile. Consumer only. */
  @Override
  public void clear() {
    skip(Integer.MAX_VALUE);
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
    return (ring.producer.isNamed() ? ring.label() : "") + super.toString();
  }
}
