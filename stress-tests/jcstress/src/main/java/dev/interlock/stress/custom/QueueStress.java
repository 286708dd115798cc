package dev.interlock.stress.custom;

import static dev.interlock.stress.lock.Pacing.jitter;
import static dev.interlock.stress.lock.Pacing.unchecked;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.BlockingQueue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** Races two threads through the class that {@code --queue} names. */
public final class QueueStress {
  private QueueStress() {}

  /** Comparable, so that a priority queue gives the elements in the order of their numbers too. */
  private static final class Element implements Comparable<Element> {
    private final int number;

    /** The number again, in a field that only the queue can publish. */
    private int payload;

    Element(int number) {
      this.number = number;
      payload = number;
    }

    @Override
    public int compareTo(Element other) {
      return Integer.compare(number, other.number);
    }
  }

  /** Returns the number if the queue has taken an element for it, and otherwise 0. */
  private static int offer(BlockingQueue<Element> queue, int number) {
    return queue.offer(new Element(number)) ? number : 0;
  }

  /** Returns the payload of the next element, or 0 if there is none. */
  private static int poll(BlockingQueue<Element> queue) {
    Element element = queue.poll();
    return element == null ? 0 : element.payload;
  }

  /** One element more than fits, so that each side may have to wait for the other. */
  @JCStressTest
  @Description("wake-up, visibility")
  @Outcome(id = "1, 2, 3", expect = ACCEPTABLE, desc = "The elements came whole and in order.")
  @Outcome(
      expect = FORBIDDEN,
      desc = "An element was lost, repeated, out of order or seen unfinished.")
  @State
  public static class OneToOne {
    private final BlockingQueue<Element> queue = Subject.newQueue();

    @Actor
    public void producer() {
      jitter();
      for (int number = 1; number <= Subject.CAPACITY + 1; number++) {
        Element element = new Element(number);
        unchecked(
            () -> {
              queue.put(element);
              return element;
            });
      }
    }

    @Actor
    public void consumer(III_Result result) {
      jitter();
      result.r1 = unchecked(queue::take).payload;
      result.r2 = unchecked(queue::take).payload;
      result.r3 = unchecked(queue::take).payload;
      Watchdog.progress();
    }
  }

  /** Reports what each producer added, and the sum of what was then in the queue. */
  @JCStressTest
  @Description("exclusion")
  @Outcome(
      id = {"1, 2, 3", "1, 0, 1", "0, 2, 2", "0, 0, 0"},
      expect = ACCEPTABLE,
      desc = "The queue holds what it accepted.")
  @Outcome(expect = FORBIDDEN, desc = "An element was lost or repeated.")
  @State
  public static class TwoProducers {
    private final BlockingQueue<Element> queue = Subject.newQueue();

    @Actor
    public void one(III_Result result) {
      result.r1 = offer(queue, 1);
    }

    @Actor
    public void other(III_Result result) {
      result.r2 = offer(queue, 2);
    }

    @Arbiter
    public void afterwards(III_Result result) {
      result.r3 = poll(queue) + poll(queue) + poll(queue);
    }
  }

  /** Reports what each consumer got, and the sum of what was neither got nor left in the queue. */
  @JCStressTest
  @Description("exclusion")
  @Outcome(
      id = {"1, 2, 0", "2, 1, 0", "1, 0, 0", "0, 1, 0", "0, 0, 0"},
      expect = ACCEPTABLE,
      desc = "Each element went to one consumer.")
  @Outcome(expect = FORBIDDEN, desc = "An element was lost or repeated.")
  @State
  public static class TwoConsumers {
    private final BlockingQueue<Element> queue = Subject.newQueue();
    private final int added = offer(queue, 1) + offer(queue, 2);

    @Actor
    public void one(III_Result result) {
      result.r1 = poll(queue);
    }

    @Actor
    public void other(III_Result result) {
      result.r2 = poll(queue);
    }

    @Arbiter
    public void afterwards(III_Result result) {
      result.r3 = added - result.r1 - result.r2 - poll(queue) - poll(queue);
    }
  }
}
