package dev.interlock.stress.monitor;

import static dev.interlock.stress.lock.Pacing.jitter;
import static dev.interlock.stress.lock.Pacing.unchecked;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.monitor.BoundedBuffer;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Races a producer against a consumer through a {@link BoundedBuffer} of one slot. */
public final class BoundedBufferStress {
  private BoundedBufferStress() {}

  /** The consumer waits for an element, and the producer for room. */
  @JCStressTest
  @Description("BoundedBuffer: wake-up, visibility, fifo, capacity")
  @Outcome(id = "1, 2", expect = ACCEPTABLE, desc = "Both elements came whole and in order.")
  @Outcome(expect = FORBIDDEN, desc = "An element was lost, repeated or seen unfinished.")
  @State
  public static class ReusesItsSlot {
    private final BoundedBuffer<int[]> buffer = new BoundedBuffer<>(1, Waiting.PARK);

    @Actor
    public void producer() {
      buffer.putUninterruptibly(new int[] {1});
      buffer.putUninterruptibly(new int[] {2});
    }

    @Actor
    public void consumer(II_Result result) {
      result.r1 = buffer.takeUninterruptibly()[0];
      result.r2 = buffer.takeUninterruptibly()[0];
    }
  }

  /** {@code toString} takes no lock, and must still see an element only when it is finished. */
  @JCStressTest
  @Description("BoundedBuffer: visibility")
  @Outcome(
      id = {"0", "2"},
      expect = ACCEPTABLE,
      desc = "The element was not there yet, or was whole.")
  @Outcome(expect = FORBIDDEN, desc = "The element was seen unfinished.")
  @State
  public static class DescribesOnlyWholeElements {
    private final BoundedBuffer<Element> buffer = new BoundedBuffer<>(1, Waiting.PARK);

    @Actor
    public void producer() {
      Element element = new Element();
      element.finished = true;
      buffer.add(element);
    }

    @Actor
    public void observer(I_Result result) {
      result.r1 = buffer.toString().length() - "[]".length();
    }

    private static final class Element {
      boolean finished;

      @Override
      public String toString() {
        return finished ? "ok" : "unfinished";
      }
    }
  }

  /** A shutdown lets go a consumer that is on its way to sleep, but not before the last element. */
  @JCStressTest
  @Description("BoundedBuffer: shutdown, wake-up")
  @Outcome(id = "true, true", expect = ACCEPTABLE, desc = "It got the element, and then the end.")
  @Outcome(expect = FORBIDDEN, desc = "The element was lost or repeated.")
  @State
  public static class ShutdownRacesTake {
    private final BoundedBuffer<String> buffer = new BoundedBuffer<>(1, Waiting.PARK);

    @Actor
    public void producer() {
      buffer.add("last");
      jitter();
      buffer.shutdown();
    }

    @Actor
    public void consumer(ZZ_Result result) {
      result.r1 = unchecked(() -> buffer.poll(Long.MAX_VALUE, NANOSECONDS)) != null;
      result.r2 = unchecked(() -> buffer.poll(Long.MAX_VALUE, NANOSECONDS)) == null;
    }
  }

  /** Growing lets in a producer that is on its way to sleep. A lost wake-up hangs. */
  @JCStressTest
  @Description("BoundedBuffer: resize, wake-up")
  @Outcome(id = "2, 0", expect = ACCEPTABLE, desc = "The element went in after the growth.")
  @Outcome(expect = FORBIDDEN, desc = "The element went in too early, or the count is wrong.")
  @State
  public static class GrowthRacesPut {
    private final BoundedBuffer<String> buffer = new BoundedBuffer<>(1, Waiting.PARK);

    @Actor
    public void producer(II_Result result) {
      buffer.putUninterruptibly("first");
      buffer.putUninterruptibly("second");
      result.r1 = buffer.capacity();
      result.r2 = buffer.remainingCapacity();
    }

    @Actor
    public void resizer() {
      jitter();
      buffer.resize(2);
    }
  }

  /** A timed drain comes back with the first element at least, and sees each whole. */
  @JCStressTest
  @Description("BoundedBuffer: batch, visibility, wake-up")
  @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "It took the first element alone.")
  @Outcome(id = "2, 12", expect = ACCEPTABLE, desc = "It took both, in order.")
  @Outcome(expect = FORBIDDEN, desc = "It took none, or saw one unfinished or out of order.")
  @State
  public static class DrainRacesPuts {
    private final BoundedBuffer<int[]> buffer = new BoundedBuffer<>(2, Waiting.PARK);

    @Actor
    public void producer() {
      buffer.add(new int[] {1});
      buffer.add(new int[] {2});
    }

    @Actor
    public void consumer(II_Result result) {
      List<int[]> batch = new ArrayList<>();
      unchecked(() -> buffer.drainTo(batch, 2, Long.MAX_VALUE, NANOSECONDS) > 0);
      result.r1 = batch.size();
      result.r2 = batch.stream().mapToInt(each -> each[0]).reduce(0, (sum, n) -> 10 * sum + n);
    }
  }
}
