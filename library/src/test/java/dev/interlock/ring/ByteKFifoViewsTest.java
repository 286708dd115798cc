package dev.interlock.ring;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.Channels;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("ByteKFifo")
class ByteKFifoViewsTest extends ConcurrentTest {
  private final ByteKFifo fifo = new ByteKFifo(4).named("pipe");
  private final InputStream in = fifo.inputStream();
  private final OutputStream out = fifo.outputStream();

  @Tag("fifo")
  @Tag("visibility")
  @ParameterizedTest(name = "through channels: {0}")
  @ValueSource(booleans = {false, true})
  void aLargeFileIsCopiedWithAnEqualChecksum(boolean channels, @TempDir Path directory)
      throws IOException {
    Path file = directory.resolve("random");
    Random random = Seeded.forTest("ByteKFifo file").random(0);
    CRC32 written = new CRC32();
    try (OutputStream content = Files.newOutputStream(file)) {
      byte[] block = new byte[999_983];
      for (int i = 0; i < 32; i++) {
        random.nextBytes(block);
        content.write(block);
        written.update(block);
      }
    }
    ByteKFifo pipe =
        channels
            ? ByteKFifo.wrap(ByteBuffer.allocateDirect(1 << 16))
            : new ByteKFifo(Variant.ONE_TO_ONE.ring(1 << 16, (1L << 32) - 1_000_001));
    Call<Void> copy =
        a.start(
            () -> {
              try (OutputStream sink =
                  channels
                      ? Channels.newOutputStream(pipe.writableChannel())
                      : pipe.outputStream()) {
                Files.copy(file, sink);
              }
            });
    try (var source =
        new CheckedInputStream(
            channels ? Channels.newInputStream(pipe.readableChannel()) : pipe.inputStream(),
            new CRC32())) {
      assertEquals(Files.size(file), source.transferTo(OutputStream.nullOutputStream()));
      assertEquals(written.getValue(), source.getChecksum().getValue());
    }
    copy.join();
  }

  @Test
  void theStreamsKeepTheirContracts() throws IOException {
    assertEquals(0, in.read(new byte[0]));
    assertThrows(IndexOutOfBoundsException.class, () -> in.read(new byte[1], 1, 1));
    assertThrows(IndexOutOfBoundsException.class, () -> out.write(new byte[1], 0, -1));
    out.write(0x1FF);
    out.write(new byte[] {1, 2, 3});
    out.write(new byte[0]);
    assertEquals(4, in.available());
    assertEquals(0xFF, in.read());
    assertEquals(1, in.skip(1));
    assertEquals(2, in.read(new byte[10]));
    ByteBuffer readOnly = ByteBuffer.allocate(1).asReadOnlyBuffer();
    assertThrows(IllegalArgumentException.class, () -> fifo.readableChannel().read(readOnly));
  }

  @Tag("wake-up")
  @Test
  void eachEndWakesTheOtherWithoutAFlush() throws IOException {
    Call<Integer> read = a.queueGet(in::read);
    out.write(7);
    assertEquals(7, read.join());
    byte[] bytes = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    Call<Integer> write = a.queueGet(() -> fifo.writableChannel().write(ByteBuffer.wrap(bytes)));
    assertArrayEquals(bytes, in.readNBytes(9));
    assertEquals(9, write.join());
  }

  @Tag("close")
  @Test
  void theEndOfTheStreamComesAfterTheLastByte() throws IOException {
    out.write(new byte[] {1, 2});
    out.close();
    out.close();
    assertFalse(fifo.writableChannel().isOpen());
    assertTrue(fifo.readableChannel().isOpen());
    var refusal = assertThrows(IOException.class, () -> out.write(3));
    assertEquals("The writing end of ByteKFifo \"pipe\" is closed", refusal.getMessage());
    assertThrows(
        ClosedChannelException.class, () -> fifo.writableChannel().write(ByteBuffer.allocate(1)));
    assertArrayEquals(new byte[] {1, 2}, in.readAllBytes());
    assertEquals(-1, in.read());
    assertEquals(-1, fifo.readableChannel().read(ByteBuffer.allocate(1)));
  }

  @Tag("close")
  @Test
  void closingTheWriterEndsEveryBlockedRead() throws IOException {
    Call<Integer> first = a.queueGet(in::read);
    Call<Integer> second = b.queueGet(in::read);
    out.close();
    assertEquals(-1, first.join());
    assertEquals(-1, second.join());
  }

  @Tag("close")
  @Test
  void closingTheReaderFailsBlockedAndLaterWrites() throws IOException {
    Call<Void> first = a.queue(() -> out.write(new byte[5]));
    Call<Void> second = b.queue(() -> out.write(1));
    in.close();
    String message = "The reading end of ByteKFifo \"pipe\" is closed";
    assertEquals(message, first.fails(IOException.class).getMessage());
    second.fails(IOException.class);
    fifo.clear();
    assertThrows(IOException.class, () -> out.write(1));
    assertThrows(IOException.class, in::read);
    assertThrows(IOException.class, in::available);
  }

  @Tag("close")
  @Test
  void closingAnEndFailsTheCallThatWaitsOnIt() throws IOException {
    Call<Integer> read = a.queueGet(() -> fifo.readableChannel().read(ByteBuffer.allocate(1)));
    in.close();
    read.fails(AsynchronousCloseException.class);

    ByteKFifo other = new ByteKFifo(4);
    ByteBuffer source = ByteBuffer.allocate(6);
    Call<Integer> write = a.queueGet(() -> other.writableChannel().write(source));
    other.outputStream().close();
    write.fails(AsynchronousCloseException.class);
    assertEquals(4, source.position());
    assertEquals(4, other.inputStream().readAllBytes().length);
  }

  @Tag("close")
  @Test
  void aWriteThatCloseOvertakesStillComesBeforeTheEnd() throws IOException {
    ByteKFifo shared = ByteKFifo.manyToMany(4);
    Call<Void> write;
    Call<byte[]> read;
    try (ByteKFifo.Region stallsTheWrite = shared.writableRegion()) {
      write = a.queue(() -> shared.outputStream().write(7));
      shared.outputStream().close();
      read = b.queueGet(shared.inputStream()::readAllBytes);
    }
    write.join();
    assertArrayEquals(new byte[] {7}, read.join());
  }

  @Tag("cancellation")
  @Test
  void anInterruptedStreamCountsItsBytesAndStaysOpen() throws IOException {
    Call<Integer> read = a.queueGet(in::read);
    a.interrupt();
    assertEquals(0, read.fails(InterruptedIOException.class).bytesTransferred);
    assertTrue(read.leftInterrupted());

    Call<Void> write = a.queue(() -> out.write(new byte[] {1, 2, 3, 4, 5}));
    Call<Void> behind = b.queue(() -> out.write(9));
    b.interrupt();
    assertEquals(0, behind.fails(InterruptedIOException.class).bytesTransferred);
    a.interrupt();
    assertEquals(4, write.fails(InterruptedIOException.class).bytesTransferred);
    assertTrue(write.leftInterrupted());
    assertArrayEquals(new byte[] {1, 2, 3, 4}, in.readNBytes(4));
    out.write(6);
    assertEquals(6, in.read());
  }

  @Tag("cancellation")
  @Test
  void anInterruptedChannelClosesItsEnd() throws IOException {
    Call<Integer> write = a.queueGet(() -> fifo.writableChannel().write(ByteBuffer.allocate(5)));
    a.interrupt();
    write.fails(ClosedByInterruptException.class);
    assertTrue(write.leftInterrupted());
    assertEquals(4, in.readAllBytes().length);

    var channel = new ByteKFifo(4).readableChannel();
    Call<Integer> read = a.queueGet(() -> channel.read(ByteBuffer.allocate(1)));
    a.interrupt();
    read.fails(ClosedByInterruptException.class);
    assertFalse(channel.isOpen());
  }

  @Tag("whole-writes")
  @ParameterizedTest
  @EnumSource
  void writesFromSeveralThreadsAreNotMixed(Variant variant) {
    ByteKFifo pipe = new ByteKFifo(variant.ring(16));
    int writers = 3;
    int each = 300;
    int length = 37;
    inParallel(
        writers + 1,
        index -> {
          byte[] expected = new byte[length];
          for (int i = 0; index < writers && i < each; i++) {
            Arrays.fill(expected, (byte) index);
            pipe.outputStream().write(expected);
          }
          for (int i = 0; index == writers && i < writers * each; i++) {
            byte[] message = pipe.inputStream().readNBytes(length);
            Arrays.fill(expected, message[0]);
            assertArrayEquals(expected, message);
          }
        });
  }
}
