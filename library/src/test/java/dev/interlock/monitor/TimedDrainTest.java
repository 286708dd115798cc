package dev.interlock.monitor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Timeouts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("BoundedBuffer")
class TimedDrainTest extends ConcurrentTest {
  private static final Duration FOREVER = Timeouts.LONGEST.duration;

  private final BoundedBuffer<Integer> buffer = new BoundedBuffer<>(3);
  private final List<Integer> batch = new ArrayList<>();

  @Tag("batch")
  @Test
  void takesWhatIsThereUpToItsLimit() throws InterruptedException {
    buffer.addAll(List.of(0, 1, 2));
    assertEquals(2, buffer.drainTo(batch, 2, Timeouts.MOST_NEGATIVE.duration));
    assertEquals(1, buffer.drainTo(batch, 2, FOREVER));
    assertEquals(List.of(0, 1, 2), batch);
  }

  @Tag("batch")
  @Test
  void waitsForTheFirstElementAndNoOther() {
    Timeouts longest = Timeouts.LONGEST;
    Call<Integer> drain = a.queueGet(() -> buffer.drainTo(batch, 3, longest.amount, longest.unit));
    buffer.add(7);
    assertEquals(1, drain.join());
    assertEquals(List.of(7), batch);
  }

  @Tag("wake-up")
  @Test
  void wakesAProducerForEachElement() throws InterruptedException {
    buffer.addAll(List.of(0, 1, 2));
    Call<Void> first = a.queue(() -> buffer.put(3));
    Call<Void> second = b.queue(() -> buffer.put(4));
    Call<Void> third = c.queue(() -> buffer.put(5));
    assertEquals(2, buffer.drainTo(batch, 2, FOREVER));
    first.join();
    second.join();
    third.assertStillWaiting();
  }

  @Tag("fairness")
  @Test
  void keepsItsPlaceAmongTheConsumersOfAFairBuffer() {
    BoundedBuffer<Integer> fair = new BoundedBuffer<>(3, true);
    Call<Integer> before = a.queueGet(fair::take);
    Call<Integer> drain = b.queueGet(() -> fair.drainTo(batch, 3, FOREVER));
    Call<Integer> after = c.queueGet(fair::take);
    for (int i = 0; i < 3; i++) {
      fair.add(i);
      assertNull(fair.poll());
    }
    assertEquals(List.of(0, 1, 2), List.of(before.join(), drain.join(), after.join()));
    assertEquals(List.of(1), batch);
  }

  @Tag("cancellation")
  @Test
  void timesOutNoSoonerThanAsked() throws InterruptedException {
    for (Timeouts timeout : List.of(Timeouts.MOST_NEGATIVE, Timeouts.ZERO, Timeouts.SHORT)) {
      long start = System.nanoTime();
      assertEquals(0, buffer.drainTo(batch, 3, timeout.duration));
      assertTrue(System.nanoTime() - start >= timeout.nanos());
    }
  }

  @Tag("cancellation")
  @Test
  void anInterruptMovesNothing() {
    Call<Integer> drain = a.queueGet(() -> buffer.drainTo(batch, 3, FOREVER));
    a.interrupt();
    drain.fails(InterruptedException.class);
    assertFalse(drain.leftInterrupted());

    buffer.add(0);
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, () -> buffer.drainTo(batch, 3, FOREVER));
    assertFalse(Thread.interrupted());
    assertEquals(List.of(0), List.copyOf(buffer));
  }

  @Tag("shutdown")
  @Test
  void aShutdownEndsTheWait() throws InterruptedException {
    Call<Integer> drain = a.queueGet(() -> buffer.drainTo(batch, 3, FOREVER));
    buffer.shutdown();
    assertEquals(0, drain.join());
    assertEquals(0, buffer.drainTo(batch, 3, FOREVER));
  }

  @Tag("wake-up")
  @Test
  void anElementThatTheTargetRefusesGoesToTheNextConsumer() {
    Call<Integer> drain = a.queueGet(() -> buffer.drainTo(List.of(), 3, FOREVER));
    Call<Integer> take = b.queueGet(buffer::take);
    buffer.add(7);
    drain.fails(UnsupportedOperationException.class);
    assertEquals(7, take.join());
  }

  @Test
  void aLimitOfNoneOrABadArgumentDoesNotWait() throws InterruptedException {
    assertEquals(0, buffer.drainTo(batch, 0, FOREVER));
    assertEquals(0, buffer.drainTo(batch, -1, FOREVER));
    assertThrows(IllegalArgumentException.class, () -> buffer.drainTo(buffer, 1, FOREVER));
    assertThrows(NullPointerException.class, () -> buffer.drainTo(null, 1, FOREVER));
    assertThrows(NullPointerException.class, () -> buffer.drainTo(batch, 1, null));
    assertThrows(NullPointerException.class, () -> buffer.drainTo(batch, 0, 1, null));
  }
}
