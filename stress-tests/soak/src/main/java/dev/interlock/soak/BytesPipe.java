package dev.interlock.soak;

import dev.interlock.ring.ByteKFifo;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Sends each item as eight bytes, in pieces of random size, from one producer to one consumer. A
 * call that gives up part-way goes on from there the next time.
 */
final class BytesPipe implements Pipe {
  private final ByteKFifo ring;
  private final ByteBuffer outgoing = ByteBuffer.allocate(Long.BYTES);
  private final ByteBuffer incoming = ByteBuffer.allocate(Long.BYTES);

  BytesPipe(ByteKFifo ring) {
    this.ring = ring;
  }

  @Override
  public boolean put(Worker worker, long item) throws Exception {
    outgoing.putLong(0, item);
    return move(worker, outgoing, ring::offer, this::write);
  }

  @Override
  public @Nullable Long take(Worker worker) throws Exception {
    return move(worker, incoming, ring::poll, ring.inputStream()::read)
        ? incoming.getLong(0)
        : null;
  }

  private int write(byte[] bytes, int offset, int length) throws IOException {
    ring.outputStream().write(bytes, offset, length);
    return length;
  }

  private static boolean move(Worker worker, ByteBuffer item, Transfer now, Transfer blocking)
      throws IOException, InterruptedException {
    while (item.hasRemaining()) {
      Transfer transfer = worker.stormy() && worker.oneIn(2) ? now : blocking;
      try {
        int moved =
            transfer.move(
                item.array(),
                item.arrayOffset() + item.position(),
                1 + worker.below(item.remaining()));
        Fault.check(moved >= 0, "the stream ended");
        if (moved == 0) {
          return false;
        }
        item.position(item.position() + moved);
      } catch (InterruptedIOException e) {
        item.position(item.position() + e.bytesTransferred);
        Fault.check(Thread.interrupted(), "a stream cleared the interrupt status");
        throw (InterruptedException) new InterruptedException().initCause(e);
      }
    }
    item.clear();
    return true;
  }

  private interface Transfer {
    int move(byte[] bytes, int offset, int length) throws IOException;
  }
}
