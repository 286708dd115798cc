package dev.interlock.ring;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("ByteKFifo")
class ByteKFifoInterruptTest {
  private final ByteKFifo fifo = new ByteKFifo(8);

  @Tag("cancellation")
  @Test
  void aChannelHeedsAnInterruptEvenIfItNeedNotWait() {
    assertEquals(2, fifo.offer(new byte[2], 0, 2));
    var source = fifo.readableChannel();
    var sink = fifo.writableChannel();
    Thread.currentThread().interrupt();
    assertThrows(ClosedByInterruptException.class, () -> sink.write(ByteBuffer.allocate(1)));
    assertThrows(ClosedByInterruptException.class, () -> source.read(ByteBuffer.allocate(1)));
    assertTrue(Thread.interrupted());
    assertFalse(sink.isOpen() || source.isOpen());
    assertEquals(2, fifo.size());
  }

  @Tag("cancellation")
  @Test
  void anInterruptedReadNBytesCountsWhatItHasRead() {
    assertEquals(2, fifo.offer(new byte[] {1, 2}, 0, 2));
    byte[] target = new byte[4];
    Thread.currentThread().interrupt();
    var interrupted =
        assertThrows(
            InterruptedIOException.class, () -> fifo.inputStream().readNBytes(target, 1, 3));
    assertTrue(Thread.interrupted());
    assertArrayEquals(new byte[] {0, 1, 2, 0}, target);
    assertEquals(2, interrupted.bytesTransferred);
  }
}
