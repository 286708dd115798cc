package dev.interlock.stress.ring;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.ring.KFifo;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.J_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** Races two threads through a {@link KFifo}. */
public final class KFifoStress {
  private KFifoStress() {}

  /** An element is written plainly, and polled after a look at the size. */
  @JCStressTest
  @Description("KFifo: visibility, capacity")
  @Outcome(
      id = {"true, -1", "true, 1", "false, 1"},
      expect = ACCEPTABLE,
      desc = "Not there yet, or whole.")
  @Outcome(expect = FORBIDDEN, desc = "Half built, or not empty with nothing to take.")
  @State
  public static class Publishes {

    private final KFifo<int[]> fifo = new KFifo<>(2);

    @Actor
    public void producer() {
      int[] element = new int[1];
      element[0] = 1;
      fifo.offer(element);
    }

    @Actor
    public void consumer(LL_Result result) {
      result.r1 = fifo.isEmpty();
      int[] element = fifo.poll();
      result.r2 = element == null ? -1 : element[0];
    }
  }

  /**
   * The element is filled in long after it was allocated, so no barrier of the allocation's can
   * stand in for the ring's.
   */
  @JCStressTest
  @Description("KFifo: visibility")
  @Outcome(
      id = {"-1", "2"},
      expect = ACCEPTABLE,
      desc = "Not there yet, or whole.")
  @Outcome(expect = FORBIDDEN, desc = "Half built.")
  @State
  public static class PublishesALateWrite {
    private final KFifo<PublishesALateWrite> fifo = new KFifo<>(8);
    private int first;
    private long second;

    @SuppressWarnings("this-escape") // Only into its own ring, and straight out again.
    public PublishesALateWrite() {
      // The first offer looks ahead with an acquiring read, which would also hold the writes back.
      fifo.add(this);
      fifo.remove();
    }

    @Actor
    public void producer() {
      first = 1;
      second = 1;
      fifo.offer(this);
    }

    @Actor
    public void consumer(J_Result result) {
      result.r1 = fifo.poll() == null ? -1 : first + second;
    }
  }

  /** The only slot is refilled while it is being emptied. */
  @JCStressTest
  @Description("KFifo: fifo, capacity, wait-free")
  @Outcome(
      id = {"true, a, b", "false, a, null"},
      expect = ACCEPTABLE,
      desc = "The new element is refused, or kept.")
  @Outcome(expect = FORBIDDEN, desc = "An element was overwritten or erased.")
  @State
  public static class ReusesASlot {

    private final KFifo<String> fifo = new KFifo<>(1);

    public ReusesASlot() {
      fifo.add("a");
    }

    @Actor
    public void producer(LLL_Result result) {
      result.r1 = fifo.offer("b");
    }

    @Actor
    public void consumer(LLL_Result result) {
      result.r2 = fifo.poll();
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
      result.r3 = fifo.poll();
    }
  }

  /** Bulk and single calls chase each other round the end of the storage. */
  @JCStressTest
  @Description("KFifo: fifo, visibility")
  @Outcome(id = "abcdefghijkl", expect = ACCEPTABLE, desc = "All came out in order.")
  @Outcome(expect = FORBIDDEN, desc = "An element was lost, repeated or moved.")
  @State
  public static class WrapsAround {

    private static final String[] LETTERS = "a b c d e f g h i j k l".split(" ", -1);

    private final KFifo<String> fifo = new KFifo<>(8);
    private final String[] received = new String[LETTERS.length];
    private int offered;
    private int polled;

    public WrapsAround() {
      offered = fifo.offer(LETTERS, 0, 6);
    }

    @Actor
    public void producer() {
      int next = offered;
      next += fifo.offer(LETTERS, next, 3);
      while (next < LETTERS.length && fifo.offer(LETTERS[next])) {
        next++;
      }
      offered = next;
    }

    @Actor
    public void consumer() {
      int next = fifo.poll(received, 0, 5);
      for (String letter = fifo.poll(); letter != null; letter = fifo.poll()) {
        received[next++] = letter;
      }
      polled = next;
    }

    @Arbiter
    public void afterwards(L_Result result) {
      fifo.offer(LETTERS, offered, LETTERS.length - offered);
      fifo.poll(received, polled, received.length - polled);
      result.r1 = String.join("", received);
    }
  }

  /** Each side in turn falls asleep just as the other moves. A lost wake-up hangs. */
  @JCStressTest
  @Description("KFifo: wake-up, fifo")
  @Outcome(id = "a, b, c", expect = ACCEPTABLE, desc = "All came through.")
  @Outcome(expect = FORBIDDEN, desc = "An element was lost or repeated.")
  @State
  public static class WakesBothWays {

    private final KFifo<String> fifo = new KFifo<>(1, Waiting.PARK);

    @Actor
    public void producer() {
      fifo.putUninterruptibly("a");
      fifo.putUninterruptibly("b");
      fifo.putUninterruptibly("c");
    }

    @Actor
    public void consumer(LLL_Result result) {
      result.r1 = fifo.takeUninterruptibly();
      result.r2 = fifo.takeUninterruptibly();
      result.r3 = fifo.takeUninterruptibly();
    }
  }

  /** An element arrives as a wait for it runs out. */
  @JCStressTest
  @Description("KFifo: cancellation")
  @Outcome(
      id = {"a, null", "null, a"},
      expect = ACCEPTABLE,
      desc = "It was taken, or it was left.")
  @Outcome(expect = FORBIDDEN, desc = "It was lost or repeated.")
  @State
  public static class TimesOut {

    private final KFifo<String> fifo = KFifo.manyToMany(1, Waiting.PARK);

    @Actor
    public void producer() {
      fifo.offer("a");
    }

    @Actor
    public void consumer(LL_Result result) {
      try {
        result.r1 = fifo.poll(1, NANOSECONDS);
      } catch (InterruptedException e) {
        result.r1 = e;
      }
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      result.r2 = fifo.poll();
    }
  }

  /** Two threads are both producers and both consumers. */
  @JCStressTest
  @Description("KFifo: fifo, capacity")
  @Outcome(
      id = {"a, b, 0", "b, a, 0"},
      expect = ACCEPTABLE,
      desc = "Each got one.")
  @Outcome(expect = FORBIDDEN, desc = "Two threads used one slot.")
  @State
  public static class SharesEachSide {

    private final KFifo<String> fifo = KFifo.manyToMany(2);

    @Actor
    public void one(LLL_Result result) {
      fifo.offer("a");
      result.r1 = fifo.poll();
    }

    @Actor
    public void other(LLL_Result result) {
      fifo.offer("b");
      result.r2 = fifo.poll();
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
      result.r3 = fifo.size();
    }
  }

  /** An iterator reads a slot as it is emptied and refilled. */
  @JCStressTest
  @Description("KFifo: fifo")
  @Outcome(
      id = {"ab", "b", "bc"},
      expect = ACCEPTABLE,
      desc = "Oldest first.")
  @Outcome(expect = FORBIDDEN, desc = "The next lap showed in an old place.")
  @State
  public static class Iterates {

    private final KFifo<String> fifo = new KFifo<>(2);

    public Iterates() {
      fifo.add("a");
      fifo.add("b");
    }

    @Actor
    public void bothSides() {
      fifo.poll();
      fifo.offer("c");
    }

    @Actor
    public void observer(L_Result result) {
      List<String> seen = new ArrayList<>();
      fifo.forEach(seen::add);
      result.r1 = String.join("", seen);
    }
  }
}
