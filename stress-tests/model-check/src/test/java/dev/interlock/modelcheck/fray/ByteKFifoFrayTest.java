package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.explore.Actor;
import dev.interlock.modelcheck.explore.Run;
import dev.interlock.ring.ByteKFifo;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("ByteKFifo")
final class ByteKFifoFrayTest {
  @Test
  @Tag("fifo")
  @Tag("whole-writes")
  @Tag("wake-up")
  @Tag("close")
  void deliversWholeWritesAndThenTheEnd() {
    explore(
        run -> {
          ByteKFifo ring = ring(run);
          List<Actor> writers = new ArrayList<>();
          for (String text : List.of("abc", "xyz")) {
            writers.add(run.start(text, () -> ring.outputStream().write(text.getBytes(US_ASCII))));
          }
          run.start(
              "reader",
              () -> {
                String read = new String(ring.inputStream().readNBytes(7), US_ASCII);
                assertTrue(Set.of("abcxyz", "xyzabc").contains(read), read);
              });
          for (Actor writer : writers) {
            run.join(writer);
          }
          ring.outputStream().close();
        });
  }

  @Test
  @Tag("cancellation")
  @Tag("fifo")
  void anInterruptLosesNoByte() {
    explore(
        run -> {
          ByteKFifo ring = ring(run);
          byte[] sent = {1, 2, 3, 4, 5};
          run.start(
              "writer",
              () -> {
                try (OutputStream out = ring.outputStream()) {
                  try {
                    out.write(sent);
                  } catch (InterruptedIOException e) {
                    acceptInterrupt(run);
                    out.write(sent, e.bytesTransferred, sent.length - e.bytesTransferred);
                  }
                }
              });
          run.start(
              "reader",
              () -> {
                for (int expected : new int[] {1, 2, 3, 4, 5, -1}) {
                  int read;
                  try {
                    read = ring.inputStream().read();
                  } catch (InterruptedIOException e) {
                    acceptInterrupt(run);
                    read = ring.inputStream().read();
                  }
                  assertEquals(expected, read);
                }
              });
          run.maybeInterruptOne();
        });
  }

  @Test
  @Tag("close")
  @Tag("wake-up")
  void closingEitherEndFailsTheWritersThatWait() {
    explore(
        run -> {
          ByteKFifo ring = ring(run);
          for (int i = 0; i < 2; i++) {
            run.start(
                "writer " + i,
                () ->
                    assertThrows(IOException.class, () -> ring.outputStream().write(new byte[5])));
          }
          run.pause();
          (run.coin() ? ring.inputStream() : ring.outputStream()).close();
        });
  }

  @Test
  @Tag("close")
  @Tag("wake-up")
  void readersGetEveryByteWrittenBeforeAClose() {
    explore(
        run -> {
          ByteKFifo ring = ring(run);
          List<Integer> written = new ArrayList<>();
          List<Integer> read = new ArrayList<>();
          run.start(
              "writer",
              () ->
                  assertThrows(
                      IOException.class,
                      () -> {
                        while (true) {
                          ring.outputStream().write(1);
                          written.add(1);
                        }
                      }));
          for (int i = 0; i < 2; i++) {
            run.start(
                "reader " + i,
                () -> {
                  while (ring.inputStream().read() == 1) {
                    read.add(1);
                  }
                });
          }
          run.pause();
          ring.outputStream().close();
          run.joinAll();
          assertEquals(written, read);
        });
  }

  private static ByteKFifo ring(Run run) {
    int capacity = 1 << run.between(0, 2);
    return run.coin()
        ? new ByteKFifo(capacity, run.waiting())
        : ByteKFifo.manyToMany(capacity, run.waiting());
  }

  private static void acceptInterrupt(Run run) {
    assertTrue(Thread.interrupted(), "the interrupt status stays set");
    run.me().noteInterrupted();
  }
}
