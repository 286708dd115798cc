package dev.interlock.ring;

import static java.util.Objects.checkFromIndexSize;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A ring of byte records of any length, with no lock between one producer and one consumer.
 *
 * <pre>{@code
 * RecordKFifo packets = new RecordKFifo(64 * 1024);
 * new Thread(() -> packets.putUninterruptibly(new byte[] {1, 2, 3})).start();
 * System.out.println(packets.take().length);
 * }</pre>
 *
 * <p>A record takes up its length plus a header of four bytes, and nothing is lost to alignment or
 * at the end of the storage. The capacity, the size and the free space all count bytes, headers
 * included.
 *
 * <p>Each method says which <a href="package-summary.html#ends">end</a> may call it. For several
 * threads on an end, use {@link #manyToMany(int)}; there, short records can overtake a long one
 * that waits for space, or wait behind it. A range that is not within its array throws {@link
 * IndexOutOfBoundsException}, and a read-only target {@link IllegalArgumentException}.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="fifo">First in, first out
 *   <dd>Each record comes out once, in the order in which they went in.
 *   <dt id="whole-records">Whole records
 *   <dd>A record is written and read whole or not at all, and may be empty. A target that is too
 *       small for the next record throws {@link IllegalArgumentException} and leaves it in place;
 *       {@link #nextLength()} tells what it needs.
 *   <dt id="capacity">Capacity
 *   <dd>A record fits whenever it and its header are no more than the free space. One that is
 *       longer than {@link #maxRecordLength()} throws {@link IllegalArgumentException} at once.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does before it adds a record happens-before what another does after it has
 *       read that record.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>A consumer does not stay waiting while there is a record, nor the first waiting producer
 *       while its record fits, beyond the <a href="package-summary.html#wake-up-delay">wake-up
 *       delay</a>.
 *   <dt id="no-starvation">No starvation
 *   <dd>A many-to-many ring serves the waiters of each end oldest first, with <a
 *       href="package-summary.html#passing">bounded passing</a>. The exception is an {@code offer}
 *       without a time-out: while a long record waits for more space, it adds any record that fits.
 *   <dt id="misuse">Misuse is refused
 *   <dd>Two threads never both wait on one end of a one-to-one ring: the second gets a {@link
 *       java.util.ConcurrentModificationException}. Other overlapping calls on one end get it on a
 *       <a href="package-summary.html#misuse">best effort</a>.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A call that times out or is interrupted has added or removed nothing.
 * </dl>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/ring/RingEnd.html">RingEnd.java</a>. The <a
 * href="{@docRoot}/textbook/kfifo.html">textbook</a> has its plain form.
 */
public final class RecordKFifo extends AbstractByteRing {
  private static final String KIND = "RecordKFifo";

  /** The header is the length. It is published with its record, so it proves the record whole. */
  private static final int HEADER = Integer.BYTES;

  private static final int NO_RECORD = -1;

  /**
   * Creates a ring for one producer and one consumer.
   *
   * @param capacity from 1 to 2<sup>30</sup> bytes; it is rounded up to a power of two, at least 4
   */
  public RecordKFifo(int capacity) {
    this(capacity, Waiting.ADAPTIVE);
  }

  /**
   * Creates a ring for one producer and one consumer.
   *
   * @param capacity from 1 to 2<sup>30</sup> bytes; it is rounded up to a power of two, at least 4
   * @param waiting how threads wait
   */
  public RecordKFifo(int capacity, Waiting waiting) {
    this(Ring.oneToOne(KIND, withRoomForAHeader(capacity), waiting));
  }

  RecordKFifo(Ring ring) {
    super(ring, ByteBuffer.allocate(ring.capacity));
  }

  /**
   * Creates a ring for any number of producers and consumers, with one lock for each end.
   *
   * @param capacity from 1 to 2<sup>30</sup> bytes; it is rounded up to a power of two, at least 4
   * @return the ring
   */
  public static RecordKFifo manyToMany(int capacity) {
    return manyToMany(capacity, Waiting.ADAPTIVE);
  }

  /**
   * Creates a ring as {@link #manyToMany(int)} does.
   *
   * @param capacity from 1 to 2<sup>30</sup> bytes; it is rounded up to a power of two, at least 4
   * @param waiting how threads wait
   * @return the ring
   */
  public static RecordKFifo manyToMany(int capacity, Waiting waiting) {
    return new RecordKFifo(Ring.manyToMany(KIND, withRoomForAHeader(capacity), waiting));
  }

  private static int withRoomForAHeader(int capacity) {
    return capacity > 0 ? Math.max(capacity, HEADER) : capacity;
  }

  /**
   * Gives the ring a name, which shows in {@link #toString} and in messages. Any thread.
   *
   * @param name the name
   * @return this ring
   */
  @CanIgnoreReturnValue
  public RecordKFifo named(String name) {
    ring.setName(name);
    return this;
  }

  /**
   * Adds a record if it fits. Producer only.
   *
   * @param record the record
   * @return whether it was added
   */
  public boolean offer(byte[] record) {
    return offer(record, 0, record.length);
  }

  /**
   * Adds part of an array as one record, if it fits. Producer only.
   *
   * @param source the array
   * @param offset the index of the record's first byte
   * @param length the record's length
   * @return whether it was added
   */
  public boolean offer(byte[] source, int offset, int length) {
    checkFromIndexSize(offset, length, source.length);
    if (!producer.enterIfAvailable(spaceFor(length))) {
      return false;
    }
    addAndExit(source, offset, length);
    return true;
  }

  /**
   * Adds a buffer's remaining bytes as one record, if it fits, and then moves the buffer's position
   * to its limit. Producer only.
   *
   * @param record the record
   * @return whether it was added
   */
  public boolean offer(ByteBuffer record) {
    int length = record.remaining();
    if (!producer.enterIfAvailable(spaceFor(length))) {
      return false;
    }
    addAndExit(record, length);
    return true;
  }

  /**
   * Waits for space and adds a record, unless that takes too long. Producer only.
   *
   * @param record the record
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return whether it was added
   * @throws InterruptedException if the thread is interrupted before it has added the record
   */
  public boolean offer(byte[] record, long timeout, TimeUnit unit) throws InterruptedException {
    if (!producer.enterWhenAvailable(spaceFor(record.length), unit.toNanos(timeout))) {
      return false;
    }
    addAndExit(record, 0, record.length);
    return true;
  }

  /**
   * Waits for space and adds a record, unless that takes too long. Producer only.
   *
   * @param record the record
   * @param timeout the longest time to wait
   * @return whether it was added
   * @throws InterruptedException if the thread is interrupted before it has added the record
   */
  public boolean offer(byte[] record, Duration timeout) throws InterruptedException {
    return offer(record, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Waits for space and adds a record. Producer only.
   *
   * @param record the record
   * @throws InterruptedException if the thread is interrupted before it has added the record
   */
  public void put(byte[] record) throws InterruptedException {
    producer.enterWhenAvailable(spaceFor(record.length));
    addAndExit(record, 0, record.length);
  }

  /**
   * Waits for space, adds a buffer's remaining bytes as one record, and moves the buffer's position
   * to its limit. Producer only.
   *
   * @param record the record
   * @throws InterruptedException if the thread is interrupted before it has added the record
   */
  public void put(ByteBuffer record) throws InterruptedException {
    int length = record.remaining();
    producer.enterWhenAvailable(spaceFor(length));
    addAndExit(record, length);
  }

  /**
   * Waits for space and adds a record. An interrupt does not end the wait, and stays set. Producer
   * only.
   *
   * @param record the record
   */
  public void putUninterruptibly(byte[] record) {
    producer.enterWhenAvailableUninterruptibly(spaceFor(record.length));
    addAndExit(record, 0, record.length);
  }

  private int spaceFor(int length) {
    if (length > maxRecordLength()) {
      throw new IllegalArgumentException("A record of " + length + " bytes can never fit " + this);
    }
    return HEADER + length;
  }

  private void addAndExit(byte[] source, int offset, int length) {
    try {
      long position = producer.position();
      slots.writeInt(position, length);
      slots.write(position + HEADER, source, offset, length);
      producer.advance(HEADER + length);
    } finally {
      producer.exit();
    }
  }

  private void addAndExit(ByteBuffer source, int length) {
    try {
      long position = producer.position();
      slots.writeInt(position, length);
      slots.write(position + HEADER, source, length);
      producer.advance(HEADER + length);
    } finally {
      producer.exit();
    }
  }

  /**
   * Removes the oldest record if there is one. Consumer only.
   *
   * @return the record in a new array, or null
   */
  public byte @Nullable [] poll() {
    return consumer.enterIfAvailable(HEADER) ? readAndExit(/* remove= */ true) : null;
  }

  /**
   * Moves the oldest record into an array. Consumer only.
   *
   * @param target the array
   * @param offset the index for the record's first byte
   * @param length the room in the array
   * @return the record's length, or -1 if there is no record
   */
  public int poll(byte[] target, int offset, int length) {
    return read(target, offset, length, /* remove= */ true);
  }

  /**
   * Moves the oldest record into a buffer, and moves its position on. Consumer only.
   *
   * @param target the buffer
   * @return the record's length, or -1 if there is no record
   */
  public int poll(ByteBuffer target) {
    ByteSlots.requireWritable(target);
    return consumer.enterIfAvailable(HEADER) ? readAndExit(target, /* remove= */ true) : NO_RECORD;
  }

  /**
   * Waits for a record and removes it, unless that takes too long. Consumer only.
   *
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return the oldest record in a new array, or null if the time ran out
   * @throws InterruptedException if the thread is interrupted before it has a record
   */
  public byte @Nullable [] poll(long timeout, TimeUnit unit) throws InterruptedException {
    return consumer.enterWhenAvailable(HEADER, unit.toNanos(timeout))
        ? readAndExit(/* remove= */ true)
        : null;
  }

  /**
   * Waits for a record and removes it, unless that takes too long. Consumer only.
   *
   * @param timeout the longest time to wait
   * @return the oldest record in a new array, or null if the time ran out
   * @throws InterruptedException if the thread is interrupted before it has a record
   */
  public byte @Nullable [] poll(Duration timeout) throws InterruptedException {
    return poll(NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * Waits for a record and removes it. Consumer only.
   *
   * @return the oldest record in a new array
   * @throws InterruptedException if the thread is interrupted before it has a record
   */
  public byte[] take() throws InterruptedException {
    consumer.enterWhenAvailable(HEADER);
    return readAndExit(/* remove= */ true);
  }

  /**
   * Waits for a record, moves it into a buffer, and moves its position on. Consumer only.
   *
   * @param target the buffer
   * @return the record's length
   * @throws InterruptedException if the thread is interrupted before it has a record
   */
  @CanIgnoreReturnValue
  public int take(ByteBuffer target) throws InterruptedException {
    ByteSlots.requireWritable(target);
    consumer.enterWhenAvailable(HEADER);
    return readAndExit(target, /* remove= */ true);
  }

  /**
   * Waits for a record and removes it. An interrupt does not end the wait, and stays set. Consumer
   * only.
   *
   * @return the oldest record in a new array
   */
  public byte[] takeUninterruptibly() {
    consumer.enterWhenAvailableUninterruptibly(HEADER);
    return readAndExit(/* remove= */ true);
  }

  /**
   * Copies the oldest record without removing it. Consumer only.
   *
   * @return the record in a new array, or null if there is none
   */
  public byte @Nullable [] peek() {
    return consumer.enterIfAvailable(HEADER) ? readAndExit(/* remove= */ false) : null;
  }

  /**
   * Copies the oldest record into an array without removing it. Consumer only.
   *
   * @param target the array
   * @param offset the index for the record's first byte
   * @param length the room in the array
   * @return the record's length, or -1 if there is no record
   */
  public int peek(byte[] target, int offset, int length) {
    return read(target, offset, length, /* remove= */ false);
  }

  /**
   * Copies the oldest record into a buffer without removing it, and moves the buffer's position on.
   * Consumer only.
   *
   * @param target the buffer
   * @return the record's length, or -1 if there is no record
   */
  public int peek(ByteBuffer target) {
    ByteSlots.requireWritable(target);
    return consumer.enterIfAvailable(HEADER) ? readAndExit(target, /* remove= */ false) : NO_RECORD;
  }

  /**
   * Returns the length of the oldest record. Consumer only; with several consumers, another may
   * take that record first.
   *
   * @return the length, or -1 if there is no record
   */
  public int nextLength() {
    consumer.enter();
    try {
      return consumer.has(HEADER) ? slots.readInt(consumer.position()) : NO_RECORD;
    } finally {
      consumer.exit();
    }
  }

  /**
   * Drops the oldest record. Consumer only.
   *
   * @return whether there was one
   */
  @CanIgnoreReturnValue
  public boolean skip() {
    if (!consumer.enterIfAvailable(HEADER)) {
      return false;
    }
    try {
      consumer.advance(HEADER + slots.readInt(consumer.position()));
      return true;
    } finally {
      consumer.exit();
    }
  }

  private int read(byte[] target, int offset, int room, boolean remove) {
    checkFromIndexSize(offset, room, target.length);
    if (!consumer.enterIfAvailable(HEADER)) {
      return NO_RECORD;
    }
    try {
      int length = lengthWithin(room);
      slots.read(consumer.position() + HEADER, target, offset, length);
      return finishReading(length, remove);
    } finally {
      consumer.exit();
    }
  }

  private int readAndExit(ByteBuffer target, boolean remove) {
    try {
      int length = lengthWithin(target.remaining());
      slots.read(consumer.position() + HEADER, target, length);
      return finishReading(length, remove);
    } finally {
      consumer.exit();
    }
  }

  private byte[] readAndExit(boolean remove) {
    try {
      byte[] record = new byte[slots.readInt(consumer.position())];
      slots.read(consumer.position() + HEADER, record, 0, record.length);
      finishReading(record.length, remove);
      return record;
    } finally {
      consumer.exit();
    }
  }

  private int lengthWithin(int room) {
    int length = slots.readInt(consumer.position());
    if (length > room) {
      throw new IllegalArgumentException(
          "The next record of " + ring.label() + " has " + length + " bytes, the target " + room);
    }
    return length;
  }

  @CanIgnoreReturnValue
  private int finishReading(int length, boolean remove) {
    if (remove) {
      consumer.advance(HEADER + length);
    }
    return length;
  }

  /**
   * Returns the length of the longest record that can ever fit. Any thread.
   *
   * @return the capacity less one header
   */
  public int maxRecordLength() {
    return ring.capacity - HEADER;
  }
}
