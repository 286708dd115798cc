package dev.interlock.stress.ring;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.ring.ByteKFifo;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** Races two threads through a {@link ByteKFifo}. */
public final class ByteKFifoStress {
  private ByteKFifoStress() {}

  /** Two bytes lie on both sides of the end of the storage. */
  @JCStressTest
  @Description("ByteKFifo: visibility, fifo")
  @Outcome(
      id = {"0, 0, 0", "2, 1, 2"},
      expect = ACCEPTABLE,
      desc = "Not there yet, or both.")
  @Outcome(expect = FORBIDDEN, desc = "The count came before the bytes.")
  @State
  public static class PublishesAcrossTheEnd {

    private final ByteKFifo fifo = new ByteKFifo(2);

    public PublishesAcrossTheEnd() {
      fifo.skip(fifo.offer(new byte[1], 0, 1));
    }

    @Actor
    public void producer() {
      fifo.offer(new byte[] {1, 2}, 0, 2);
    }

    @Actor
    public void consumer(III_Result result) {
      byte[] bytes = new byte[2];
      result.r1 = fifo.poll(bytes, 0, 2);
      result.r2 = bytes[0];
      result.r3 = bytes[1];
    }
  }

  /** The only byte is overwritten in place while it is being read in place. */
  @JCStressTest
  @Description("ByteKFifo: capacity, fifo")
  @Outcome(
      id = {"1, 0", "1, 1"},
      expect = ACCEPTABLE,
      desc = "The old byte was read.")
  @Outcome(expect = FORBIDDEN, desc = "The space came before the read.")
  @State
  public static class ReusesAByte {

    private final ByteKFifo fifo = new ByteKFifo(1);

    public ReusesAByte() {
      fifo.offer(new byte[] {1}, 0, 1);
    }

    @Actor
    public void producer() {
      try (ByteKFifo.Region free = fifo.writableRegion()) {
        if (free.buffer().hasRemaining()) {
          free.buffer().put((byte) 2);
          free.commit(1);
        }
      }
    }

    @Actor
    public void consumer(II_Result result) {
      try (ByteKFifo.Region full = fifo.readableRegion()) {
        result.r1 = full.buffer().get();
        full.commit(1);
      }
    }

    @Arbiter
    public void afterwards(II_Result result) {
      result.r2 = fifo.size();
    }
  }

  /** A writer blocks, finishes and closes, while a reader blocks and reads to the end. */
  @JCStressTest
  @Description("ByteKFifo: close, wake-up")
  @Outcome(id = "1, 2, -1", expect = ACCEPTABLE, desc = "Both bytes, then the end.")
  @Outcome(expect = FORBIDDEN, desc = "The end came early, or a call failed.")
  @State
  public static class EndsAfterTheLastByte {

    private final ByteKFifo fifo = new ByteKFifo(1, Waiting.PARK);

    @Actor
    public void writer() {
      try (OutputStream out = fifo.outputStream()) {
        out.write(new byte[] {1, 2});
      } catch (IOException e) {
        throw new AssertionError(e);
      }
    }

    @Actor
    public void reader(III_Result result) {
      try (InputStream in = fifo.inputStream()) {
        result.r1 = in.read();
        result.r2 = in.read();
        result.r3 = in.read();
      } catch (IOException e) {
        throw new AssertionError(e);
      }
    }
  }

  /** The reader closes the writing end as a write begins. */
  @JCStressTest
  @Description("ByteKFifo: close")
  @Outcome(
      id = {"true, 7, 0", "false, -1, 0"},
      expect = ACCEPTABLE,
      desc = "The write came before the end, or failed.")
  @Outcome(expect = FORBIDDEN, desc = "A byte came after the end.")
  @State
  public static class ClosesDuringAWrite {

    private final ByteKFifo fifo = new ByteKFifo(1, Waiting.PARK);

    @Actor
    public void writer(LLL_Result result) {
      try {
        fifo.outputStream().write(7);
        result.r1 = true;
      } catch (IOException e) {
        result.r1 = false;
      }
    }

    @Actor
    public void reader(LLL_Result result) {
      try {
        fifo.outputStream().close();
        result.r2 = fifo.inputStream().read();
      } catch (IOException e) {
        result.r2 = e;
      }
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
      result.r3 = fifo.size();
    }
  }
}
