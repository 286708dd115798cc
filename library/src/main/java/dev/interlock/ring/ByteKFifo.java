package dev.interlock.ring;

import static java.util.Objects.checkFromIndexSize;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.MustBeClosed;
import dev.interlock.Waiting;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;

/**
 * A ring of bytes with no lock between one producer and one consumer.
 *
 * <pre>{@code
 * ByteKFifo pipe = new ByteKFifo(64 * 1024);
 * new Thread(() -> {
 *   try (PrintStream out = new PrintStream(pipe.outputStream())) {
 *     out.println("hello");
 *   }
 * }).start();
 * pipe.inputStream().transferTo(System.out);
 * }</pre>
 *
 * <p>There are three ways in and out, and they can be mixed. {@code offer} and {@code poll} copy
 * what fits and never wait. A {@link Region} lends out the ring's own storage. The stream and
 * channel views block, and can be closed; closing concerns only the views.
 *
 * <p>Each method says which <a href="package-summary.html#ends">end</a> may call it. For several
 * threads on an end, use {@link #manyToMany(int)}. A range that is not within its array throws
 * {@link IndexOutOfBoundsException}, and a read-only target {@link IllegalArgumentException}.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="fifo">First in, first out
 *   <dd>Each byte comes out once, in the order in which they went in, however many pass through.
 *   <dt id="capacity">Capacity
 *   <dd>Exactly {@link #capacity()} bytes fit, and {@link #size()} is always from zero to that.
 *       Wrapped storage is not touched beyond its first {@code capacity()} bytes.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does before it adds bytes happens-before what another does after it has read
 *       them.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>A reader does not stay waiting while there are bytes, nor a writer while there is space,
 *       beyond the <a href="package-summary.html#wake-up-delay">wake-up delay</a>.
 *   <dt id="close">Closing
 *   <dd>Any thread may close either end, which fails the calls that wait on that end. Once the
 *       writing end is closed, readers get every byte that was written and then the end of the
 *       stream. Once the reading end is closed, present and later writes fail.
 *   <dt id="whole-writes">Whole writes
 *   <dd>Calls on the views of one end take turns, even in a one-to-one ring, so the bytes of one
 *       write are never mixed with another's.
 *   <dt id="no-starvation">No starvation
 *   <dd>In a many-to-many ring, other calls take bytes or space ahead of a view that waits only
 *       with <a href="package-summary.html#passing">bounded passing</a>. Calls on the views of its
 *       own end wait for it to finish, even if it is a virtual thread without a carrier.
 *   <dt id="misuse">Misuse is refused
 *   <dd>In a one-to-one ring, a call that overlaps another on its end, or an open region, gets a
 *       {@link java.util.ConcurrentModificationException} on a <a
 *       href="package-summary.html#misuse">best effort</a>. Two calls on views are no misuse.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>An interrupt ends a view's wait, loses no byte and stays set. A stream throws {@link
 *       java.io.InterruptedIOException}, which counts the bytes moved, and stays open. A channel
 *       closes its end and throws {@link java.nio.channels.ClosedByInterruptException}, even if it
 *       need not wait. As on any stream, {@code readAllBytes}, {@code readNBytes(int)}, {@code
 *       skip} and {@code transferTo} do not return or count what they had read before they threw.
 * </dl>
 *
 * <h2>Differences from {@link java.io.PipedInputStream} and {@link java.io.PipedOutputStream}</h2>
 *
 * <ul>
 *   <li>A write wakes the reader, so there is no need to flush.
 *   <li>The ends belong to no thread. The death of a thread that used one does not break the pipe,
 *       so close the end in a {@code finally} or a try-with-resources.
 *   <li>An interrupted call leaves the interrupt status set.
 *   <li>{@code available()} throws once the reading end is closed.
 * </ul>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/ring/RingEnd.html">RingEnd.java</a>. The <a
 * href="{@docRoot}/textbook/kfifo.html">textbook</a> has its plain form.
 */
public final class ByteKFifo extends AbstractByteRing {
  static final String KIND = "ByteKFifo";

  private final BytePipe pipe;

  /**
   * Creates a ring for one producer and one consumer.
   *
   * @param capacity from 1 to 2<sup>30</sup> bytes; it is rounded up to a power of two
   */
  public ByteKFifo(int capacity) {
    this(capacity, Waiting.ADAPTIVE);
  }

  /**
   * Creates a ring for one producer and one consumer.
   *
   * @param capacity from 1 to 2<sup>30</sup> bytes; it is rounded up to a power of two
   * @param waiting how threads wait
   */
  public ByteKFifo(int capacity, Waiting waiting) {
    this(Ring.oneToOne(KIND, capacity, waiting));
  }

  ByteKFifo(Ring ring) {
    this(ring, ByteBuffer.allocate(ring.capacity));
  }

  private ByteKFifo(Ring ring, ByteBuffer storage) {
    super(ring, storage);
    this.pipe = new BytePipe(this, ring);
  }

  /**
   * Creates a ring for any number of producers and consumers, with one lock for each end.
   *
   * @param capacity from 1 to 2<sup>30</sup> bytes; it is rounded up to a power of two
   * @return the ring
   */
  public static ByteKFifo manyToMany(int capacity) {
    return manyToMany(capacity, Waiting.ADAPTIVE);
  }

  /**
   * Creates a ring as {@link #manyToMany(int)} does.
   *
   * @param capacity from 1 to 2<sup>30</sup> bytes; it is rounded up to a power of two
   * @param waiting how threads wait
   * @return the ring
   */
  public static ByteKFifo manyToMany(int capacity, Waiting waiting) {
    return new ByteKFifo(Ring.manyToMany(KIND, capacity, waiting));
  }

  /**
   * Creates an empty one-to-one ring in the caller's array.
   *
   * @param storage at least one byte; its length is rounded <em>down</em> to a power of two
   * @return the ring
   */
  public static ByteKFifo wrap(byte[] storage) {
    return wrap(ByteBuffer.wrap(storage));
  }

  /**
   * Creates an empty one-to-one ring in the remaining bytes of the caller's buffer, which may be
   * direct. The buffer's position and limit are neither changed nor looked at again.
   *
   * @param storage at least one writable byte; their number is rounded <em>down</em> to a power of
   *     two
   * @return the ring
   */
  public static ByteKFifo wrap(ByteBuffer storage) {
    return wrap(storage, Waiting.ADAPTIVE);
  }

  /**
   * Creates a ring as {@link #wrap(ByteBuffer)} does.
   *
   * @param storage the buffer
   * @param waiting how threads wait
   * @return the ring
   */
  public static ByteKFifo wrap(ByteBuffer storage, Waiting waiting) {
    return new ByteKFifo(Ring.oneToOne(KIND, capacityIn(storage), waiting), storage);
  }

  /**
   * Creates a ring as {@link #wrap(ByteBuffer)} does, for any number of producers and consumers.
   *
   * @param storage the buffer
   * @param waiting how threads wait
   * @return the ring
   */
  public static ByteKFifo wrapManyToMany(ByteBuffer storage, Waiting waiting) {
    return new ByteKFifo(Ring.manyToMany(KIND, capacityIn(storage), waiting), storage);
  }

  private static int capacityIn(ByteBuffer storage) {
    ByteSlots.requireWritable(storage);
    return Integer.highestOneBit(storage.remaining());
  }

  /**
   * Gives the ring a name, which shows in {@link #toString} and in messages. Any thread.
   *
   * @param name the name
   * @return this ring
   */
  @CanIgnoreReturnValue
  public ByteKFifo named(String name) {
    ring.setName(name);
    return this;
  }

  /**
   * Adds as many bytes from an array as fit. Producer only.
   *
   * @param source the bytes
   * @param offset the index of the first
   * @param length how many to add at most
   * @return how many were added
   */
  public int offer(byte[] source, int offset, int length) {
    checkFromIndexSize(offset, length, source.length);
    producer.enter();
    try {
      int count = producer.available(length);
      if (count > 0) {
        slots.write(producer.position(), source, offset, count);
        producer.advance(count);
      }
      return count;
    } finally {
      producer.exit();
    }
  }

  /**
   * Adds as many of a buffer's remaining bytes as fit, and moves its position on. Producer only.
   *
   * @param source the bytes
   * @return how many were added
   */
  public int offer(ByteBuffer source) {
    producer.enter();
    try {
      return fill(source);
    } finally {
      producer.exit();
    }
  }

  /** Adds as many bytes as fit, for a thread that has entered the producer's end. */
  int fill(ByteBuffer source) {
    int count = producer.available(source.remaining());
    if (count > 0) {
      slots.write(producer.position(), source, count);
      producer.advance(count);
    }
    return count;
  }

  /**
   * Moves the oldest bytes into an array, as many as there are and as fit. Consumer only.
   *
   * @param target where to put them
   * @param offset the index for the first
   * @param length how many to move at most
   * @return how many were moved
   */
  public int poll(byte[] target, int offset, int length) {
    return read(target, offset, length, /* remove= */ true);
  }

  /**
   * Moves the oldest bytes into a buffer, as many as there are and as fit, and moves its position
   * on. Consumer only.
   *
   * @param target where to put them
   * @return how many were moved
   */
  public int poll(ByteBuffer target) {
    return read(target, /* remove= */ true);
  }

  /**
   * Copies as {@link #poll(byte[], int, int)} does, but leaves the bytes in place. Consumer only.
   *
   * @param target where to put them
   * @param offset the index for the first
   * @param length how many to copy at most
   * @return how many were copied
   */
  public int peek(byte[] target, int offset, int length) {
    return read(target, offset, length, /* remove= */ false);
  }

  /**
   * Copies as {@link #poll(ByteBuffer)} does, but leaves the bytes in place. Consumer only.
   *
   * @param target where to put them
   * @return how many were copied
   */
  public int peek(ByteBuffer target) {
    return read(target, /* remove= */ false);
  }

  private int read(byte[] target, int offset, int length, boolean remove) {
    checkFromIndexSize(offset, length, target.length);
    consumer.enter();
    try {
      int count = consumer.available(length);
      slots.read(consumer.position(), target, offset, count);
      if (remove && count > 0) {
        consumer.advance(count);
      }
      return count;
    } finally {
      consumer.exit();
    }
  }

  private int read(ByteBuffer target, boolean remove) {
    ByteSlots.requireWritable(target);
    consumer.enter();
    try {
      return copyOut(target, remove);
    } finally {
      consumer.exit();
    }
  }

  /** Copies as many bytes as there are, for a thread that has entered the consumer's end. */
  int copyOut(ByteBuffer target, boolean remove) {
    int count = consumer.available(target.remaining());
    slots.read(consumer.position(), target, count);
    if (remove && count > 0) {
      consumer.advance(count);
    }
    return count;
  }

  /**
   * Drops the oldest bytes. Consumer only.
   *
   * @param most how many to drop at most
   * @return how many were dropped
   * @throws IllegalArgumentException if the number is negative
   */
  @CanIgnoreReturnValue
  public int skip(int most) {
    return consumer.skip(Ring.checkedCount(most));
  }

  /**
   * Lends out the free bytes that come before the end of the storage, to be filled in place. There
   * are none only if the ring is full. Producer only.
   *
   * @return the region, which this thread must close
   */
  @MustBeClosed
  public Region writableRegion() {
    return lend(producer, /* readOnly= */ false);
  }

  /**
   * Lends out the oldest bytes, up to the end of the storage, to be read in place. There are none
   * only if the ring is empty. Consumer only.
   *
   * @return the region, which this thread must close
   */
  @MustBeClosed
  public Region readableRegion() {
    return lend(consumer, /* readOnly= */ true);
  }

  private Region lend(RingEnd end, boolean readOnly) {
    end.enter();
    try {
      ByteBuffer bytes = slots.slice(end.position(), end.available(ring.capacity));
      return new Region(end, readOnly ? bytes.asReadOnlyBuffer() : bytes);
    } catch (RuntimeException | Error e) {
      end.exit();
      throw e;
    }
  }

  /**
   * Returns the writing end as a stream, whose writes wait until all their bytes are in. Any thread
   * may ask for it and close it; writing is the producer's.
   *
   * @return a view; closing it closes every view of the writing end
   */
  public OutputStream outputStream() {
    return new PipeViews.Output(pipe);
  }

  /**
   * Returns the reading end as a stream, whose reads wait for at least one byte. Any thread may ask
   * for it and close it; reading is the consumer's.
   *
   * @return a view; closing it closes every view of the reading end
   */
  public InputStream inputStream() {
    return new PipeViews.Input(pipe);
  }

  /**
   * Returns the writing end as a channel, whose writes wait until all their bytes are in. Any
   * thread may ask for it and close it; writing is the producer's.
   *
   * @return a view; closing it closes every view of the writing end
   */
  public WritableByteChannel writableChannel() {
    return new PipeViews.Sink(pipe);
  }

  /**
   * Returns the reading end as a channel, whose reads wait for at least one byte. Any thread may
   * ask for it and close it; reading is the consumer's.
   *
   * @return a view; closing it closes every view of the reading end
   */
  public ReadableByteChannel readableChannel() {
    return new PipeViews.Source(pipe);
  }

  /**
   * A contiguous part of a ring's storage, lent to one end so that it need not copy.
   *
   * <pre>{@code
   * void receive(SocketChannel socket, ByteKFifo fifo) throws IOException {
   *   try (ByteKFifo.Region free = fifo.writableRegion()) {
   *     socket.read(free.buffer());
   *     free.commit(free.buffer().position());
   *   }
   * }
   * }</pre>
   *
   * <p>Until it is closed, its thread must make no other call on that end. In a many-to-many ring
   * it holds the end's lock, so other threads' calls on that end wait, uninterruptibly, and even if
   * its views are closed meanwhile.
   */
  public static final class Region implements AutoCloseable {
    private final RingEnd end;
    private final ByteBuffer buffer;
    private int committed;
    private boolean closed;

    private Region(RingEnd end, ByteBuffer buffer) {
      this.end = end;
      this.buffer = buffer;
    }

    /**
     * Returns the bytes. Do not touch those that are committed, nor any once the region is closed.
     *
     * @return the same buffer each time, at first with all the region remaining; read-only for the
     *     consumer
     */
    public ByteBuffer buffer() {
      return buffer;
    }

    /**
     * Hands the first bytes that are not yet committed to the other end: as data if this region is
     * writable, and as free space if it is readable. The buffer's position plays no part.
     *
     * @param count how many
     * @throws IllegalArgumentException if that is negative or more than the region has left
     * @throws IllegalStateException if the region is closed
     */
    public void commit(int count) {
      if (closed) {
        throw new IllegalStateException("The region is closed");
      }
      int left = buffer.capacity() - committed;
      if (Ring.checkedCount(count) > left) {
        throw new IllegalArgumentException("Cannot commit " + count + " bytes of " + left);
      }
      committed += count;
      end.advance(count);
    }

    /** Gives back whatever has not been committed. A second call does nothing. */
    @Override
    public void close() {
      if (!closed) {
        end.exit();
        closed = true;
      }
    }
  }
}
