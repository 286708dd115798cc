package dev.interlock.ring;

import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.ClosedChannelException;

/**
 * Blocking reads and writes on a {@link ByteKFifo}, and the closing of its two ends. The stream and
 * channel views differ only in how they report what this class throws.
 *
 * <p>A call holds its end's lock from start to finish, so calls on one end take turns. Closing
 * takes no lock: it sets a flag and wakes both sides. A write may then still be copying, so the
 * stream has ended only once the flag is set <em>and</em> the writers' lock is free. A writer takes
 * the lock and then reads the flag, and a reader reads the flag and then the lock. Either the
 * writer adds nothing, or the reader waits for it; no byte comes after the end.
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
    this.writing = ring.producer.newLock(ByteKFifo.KIND, /* fair= */ false);
    this.reading = ring.consumer.newLock(ByteKFifo.KIND, /* fair= */ false);
  }

  /** Writes all that remains in the source, and returns how much that was. */
  int write(ByteBuffer source) throws IOException {
    int length = source.remaining();
    if (writerClosed) {
      throw new ClosedChannelException();
    }
    check(writing.lock(Deadline.INTERRUPTIBLE), 0);
    try {
      int written = 0;
      while (true) {
        if (writerClosed) {
          throw new AsynchronousCloseException();
        }
        if (readerClosed) {
          throw new IOException("The reading end of " + ring.label() + " is closed");
        }
        written += fifo.offer(source);
        if (written >= length) {
          return written;
        }
        check(ring.producer.await(this::writerMayGoOn, Deadline.INTERRUPTIBLE), written);
      }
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
    check(reading.lock(Deadline.INTERRUPTIBLE), 0);
    try {
      while (true) {
        if (readerClosed) {
          throw new AsynchronousCloseException();
        }
        boolean ended = hasEnded(); // Before the poll, or the last bytes could come in between.
        int count = fifo.poll(target);
        if (count > 0) {
          return count;
        }
        if (ended) {
          return -1;
        }
        check(ring.consumer.await(this::readerMayGoOn, Deadline.INTERRUPTIBLE), 0);
      }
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
    wakeBothSides();
  }

  void closeReader() {
    readerClosed = true;
    wakeBothSides();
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

  private boolean writerMayGoOn() {
    return ring.producer.seemsToHave(1) || writerClosed || readerClosed;
  }

  private boolean readerMayGoOn() {
    return ring.consumer.seemsToHave(1) || readerClosed || hasEnded();
  }

  private boolean hasEnded() {
    return writerClosed && !writing.isLocked();
  }

  private void wakeBothSides() {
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
}
