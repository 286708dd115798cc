package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.pause;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.ring.ByteKFifo;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("ByteKFifo")
class ByteKFifoWeakTest extends RingScenarios {
  @Override
  Pipe newPipe(boolean shared) {
    ByteKFifo fifo = newFifo(oneOf(1, 2), shared);
    OutputStream output = fifo.outputStream();
    InputStream input = fifo.inputStream();
    return new Pipe() {
      @Override
      public boolean put(int number, Form form) throws IOException {
        if (form == Form.TRY || form == Form.TIMED) {
          return fifo.offer(new byte[] {(byte) number}, 0, 1) == 1;
        }
        output.write(number);
        return true;
      }

      @Override
      public int take(Form form) throws IOException {
        byte[] target = new byte[1];
        boolean waits = form != Form.TRY && form != Form.TIMED;
        return (waits ? input.read(target) : fifo.poll(target, 0, 1)) == 1 ? target[0] : 0;
      }
    };
  }

  private static ByteKFifo newFifo(int capacity, boolean shared) {
    return shared
        ? ByteKFifo.manyToMany(capacity, anyWaiting())
        : new ByteKFifo(capacity, anyWaiting());
  }

  @Test
  @Tag("fifo")
  @Tag("visibility")
  void regionsHandBytesOverInPlace() throws Throwable {
    ByteKFifo fifo = newFifo(2, either());
    together(
        () -> {
          for (int sent = 0; sent < 4; pause()) {
            try (ByteKFifo.Region region = fifo.writableRegion()) {
              if (region.buffer().hasRemaining()) {
                region.buffer().put(0, (byte) ++sent);
                region.commit(1);
              }
            }
          }
        },
        () -> {
          for (int received = 0; received < 4; pause()) {
            try (ByteKFifo.Region region = fifo.readableRegion()) {
              if (region.buffer().hasRemaining()) {
                assertEquals(++received, region.buffer().get(0));
                region.commit(1);
              }
            }
          }
        });
  }

  @Test
  @Tag("close")
  @Tag("wake-up")
  void theEndComesAfterTheLastByte() throws Throwable {
    ByteKFifo fifo = newFifo(2, either());
    OutputStream output = fifo.outputStream();
    InputStream input = fifo.inputStream();
    together(
        () -> {
          int received = 0;
          for (int next = input.read(); next >= 0; next = input.read()) {
            assertEquals(++received, next);
          }
          assertTrue(fifo.isEmpty(), "a byte came after the end");
        },
        () -> {
          try {
            output.write(new byte[] {1, 2, 3});
          } catch (IOException closed) {
            assertFalse(fifo.writableChannel().isOpen());
          }
        },
        output::close);
    assertTrue(fifo.isEmpty(), "a byte came after the end");
  }

  @Test
  @Tag("close")
  @Tag("wake-up")
  void closingTheReadingEndFreesAWriter() throws Throwable {
    ByteKFifo fifo = newFifo(1, either());
    OutputStream output = fifo.outputStream();
    together(
        () -> assertThrows(IOException.class, () -> output.write(new byte[2])),
        fifo.inputStream()::close);
  }
}
