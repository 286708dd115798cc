package dev.interlock.ring;

import static dev.interlock.internal.Deadline.INTERRUPTIBLE;

import dev.interlock.Waiting;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Waiter;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.ClosedChannelException;

/**
 * Blocking reads and writes on a {@link ByteKFifo}, and the closing of its two ends. The stream and
 * channel views differ only in how they report what this class throws.
 *
 * <p>The views of each end share a lock, apart from any that the ring has. A call holds it from
 * start to finish, so such calls take turns. Closing takes no lock: it sets a flag and wakes both
 * ends. A write may then still be copying, so the stream has ended only once the flag is set
 * <em>and</em> the writers' lock is free. A writer takes the lock and then reads the flag, and a
 * reader reads the flag and then the lock. Either the writer adds nothing, or the reader waits for
 * it; no byte comes after the end.
 */
final class BytePipe {
  private final ByteKFifo fifo;
  private final Ring ring;
  private final Mutex writing;
  private final Mutex reading;
  private volatile boolean writerClosed;
  private volatile boolean readerClosed;

  BytePipe(ByteKFifo fifo, Ring ring) {
    this.fifo = fifo;
    this.ring = ring;
    this.writing = ring.producer.conceal(new ViewLock(ring.producer.waiters().waiting()));
    this.reading = ring.consumer.conceal(new ViewLock(ring.consumer.waiters().waiting()));
  }

  /** Writes all that remains in the source, and returns how much that was. */
  int write(ByteBuffer source) throws IOException {
    int length = source.remaining();
    if (writerClosed) {
      throw new ClosedChannelException();
    }
    check(writing.lock(INTERRUPTIBLE), 0);
    try {
      requireStillWritable();
      int written = fifo.offer(source);
      while (written < length) {
        check(ring.producer.awaitAndEnter(1, this::isEitherClosed, INTERRUPTIBLE), written);
        try {
          requireStillWritable();
          written += fifo.fill(source);
        } finally {
          ring.producer.exit();
        }
      }
      return written;
    } finally {
      writing.unlock();
      if (writerClosed) {
        ring.consumer.wake(); // The end of the stream was waiting for this call.
      }
    }
  }

  /** Reads at least one byte if the target has room. Returns how many, or -1 at the end. */
  int read(ByteBuffer target) throws IOException {
    requireReaderOpen();
    if (!target.hasRemaining()) {
      return 0;
    }
    check(reading.lock(INTERRUPTIBLE), 0);
    try {
      requireStillReadable();
      boolean ended = hasEnded(); // Before the poll, or the last bytes could come in between.
      int count = fifo.poll(target);
      while (count == 0 && !ended) {
        check(ring.consumer.awaitAndEnter(1, this::isReadingOver, INTERRUPTIBLE), 0);
        try {
          requireStillReadable();
          ended = hasEnded();
          count = fifo.copyOut(target, /* remove= */ true);
        } finally {
          ring.consumer.exit();
        }
      }
      return count > 0 ? count : -1;
    } finally {
      reading.unlock();
    }
  }

  int available() throws ClosedChannelException {
    requireReaderOpen();
    return ring.size();
  }

  void closeWriter() {
    writerClosed = true;
    wakeBothEnds();
  }

  void closeReader() {
    readerClosed = true;
    wakeBothEnds();
  }

  boolean isWriterOpen() {
    return !writerClosed;
  }

  boolean isReaderOpen() {
    return !readerClosed;
  }

  String label() {
    return ring.label();
  }

  private void requireStillWritable() throws IOException {
    if (writerClosed) {
      throw new AsynchronousCloseException();
    }
    if (readerClosed) {
      throw new IOException("The reading end of " + ring.label() + " is closed");
    }
  }

  private void requireStillReadable() throws AsynchronousCloseException {
    if (readerClosed) {
      throw new AsynchronousCloseException();
    }
  }

  private boolean isEitherClosed() {
    return writerClosed || readerClosed;
  }

  private boolean isReadingOver() {
    return readerClosed || hasEnded();
  }

  private boolean hasEnded() {
    return writerClosed && !writing.isLocked();
  }

  private void wakeBothEnds() {
    ring.producer.wake();
    ring.consumer.wake();
  }

  private void requireReaderOpen() throws ClosedChannelException {
    if (readerClosed) {
      throw new ClosedChannelException();
    }
  }

  /** Throws if a wait was interrupted. The interrupt status stays set. */
  private void check(Outcome wait, int transferred) throws InterruptedIOException {
    if (wait != Outcome.GRANTED) {
      var interrupted = new InterruptedIOException("Interrupted while waiting for " + label());
      interrupted.bytesTransferred = transferred;
      throw interrupted;
    }
  }

  /**
   * The lock of one end's views. Its holder may wait for bytes or space, and then so do those
   * behind it.
   */
  @SuppressWarnings("serial") // See Synchronizer.
  private static final class ViewLock extends Mutex {
    ViewLock(Waiting waiting) {
      super(ByteKFifo.KIND, /* reentrant= */ false, /* fair= */ false, waiting);
    }

    @Override
    public Waiter newWaiter() {
      Waiter waiter = super.newWaiter();
      waiter.markAsEvent();
      return waiter;
    }
  }
}
