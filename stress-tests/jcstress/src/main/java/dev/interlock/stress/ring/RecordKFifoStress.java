package dev.interlock.stress.ring;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.ring.RecordKFifo;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.openjdk.jcstress.infra.results.II_Result;

/** Races two threads through a {@link RecordKFifo}. */
public final class RecordKFifoStress {
  private RecordKFifoStress() {}

  /** The record's header is split by the end of the storage. */
  @JCStressTest
  @Description("RecordKFifo: whole-records, visibility")
  @Outcome(
      id = {"-1, 0, 0", "2, 1, 2"},
      expect = ACCEPTABLE,
      desc = "Not there yet, or whole.")
  @Outcome(expect = FORBIDDEN, desc = "Part of a record.")
  @State
  public static class Publishes {

    private final RecordKFifo fifo = new RecordKFifo(8);

    public Publishes() {
      fifo.offer(new byte[] {9, 9});
      fifo.skip();
    }

    @Actor
    public void producer() {
      fifo.offer(new byte[] {1, 2});
    }

    @Actor
    public void consumer(III_Result result) {
      byte[] bytes = new byte[4];
      result.r1 = fifo.poll(bytes, 0, 4);
      result.r2 = bytes[0];
      result.r3 = bytes[1];
    }
  }

  /** The second record needs the first one's space. A lost wake-up hangs. */
  @JCStressTest
  @Description("RecordKFifo: wake-up, fifo")
  @Outcome(id = "1, 2", expect = ACCEPTABLE, desc = "Both came through.")
  @Outcome(expect = FORBIDDEN, desc = "A record was overwritten.")
  @State
  public static class WakesBothWays {

    private final RecordKFifo fifo = new RecordKFifo(8, Waiting.PARK);

    @Actor
    public void producer() {
      fifo.putUninterruptibly(new byte[] {1, 1, 1, 1});
      fifo.putUninterruptibly(new byte[] {2});
    }

    @Actor
    public void consumer(II_Result result) {
      result.r1 = fifo.takeUninterruptibly()[0];
      result.r2 = fifo.takeUninterruptibly()[0];
    }
  }
}
