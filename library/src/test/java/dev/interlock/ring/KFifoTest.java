package dev.interlock.ring;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.ONE_TO_ONE;
import static dev.interlock.testkit.Trait.PARKS;
import static java.util.concurrent.TimeUnit.HOURS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.interlock.Waiting;
import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.BlockingQueueContract;
import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("KFifo")
class KFifoTest extends ConcurrentTest {
  @Nested
  class OneToOne extends BlockingQueueContract {
    OneToOne() {
      super(capacity -> new KFifo<>(Variant.ONE_TO_ONE.ring(capacity)), ONE_TO_ONE, PARKS, DROP_IN);
    }
  }

  @Nested
  class OneToOneParking extends BlockingQueueContract {
    OneToOneParking() {
      super(capacity -> new KFifo<>(capacity, Waiting.PARK), ONE_TO_ONE, PARKS, DROP_IN);
    }
  }

  @Nested
  class ManyToMany extends BlockingQueueContract {
    ManyToMany() {
      super(KFifo::manyToMany, PARKS, DROP_IN);
    }
  }

  @Tag("capacity")
  @ParameterizedTest
  @CsvSource({"1, 1", "2, 2", "3, 4", "100, 128", "1024, 1024", "1025, 2048"})
  void roundsTheCapacityUpAndFillsEverySlot(int asked, int expected) {
    KFifo<Integer> fifo = new KFifo<>(asked);
    assertEquals(expected, fifo.capacity());
    for (int i = 0; i < expected; i++) {
      assertTrue(fifo.offer(i));
    }
    assertFalse(fifo.offer(-1));
  }

  @Tag("capacity")
  @ParameterizedTest
  @ValueSource(ints = {0, -1, Integer.MIN_VALUE, (1 << 30) + 1, Integer.MAX_VALUE})
  void refusesACapacityOutOfRange(int capacity) {
    var refusal = assertThrows(IllegalArgumentException.class, () -> new KFifo<>(capacity));
    assertTrue(refusal.getMessage().endsWith(": " + capacity), refusal::getMessage);
    assertThrows(IllegalArgumentException.class, () -> KFifo.manyToMany(capacity));
  }

  @Tag("capacity")
  @Test
  void theLargestCapacityIsRoundedWithoutOverflow() {
    assertEquals(1 << 30, Variant.ONE_TO_ONE.ring(1 << 30).capacity);
    assertEquals(1 << 30, Variant.ONE_TO_ONE.ring((1 << 29) + 1).capacity);
  }

  @Tag("fifo")
  @Tag("capacity")
  @ParameterizedTest
  @EnumSource
  void randomCallsAgreeWithAModelAcrossOverflow(Variant variant) {
    Random random = Seeded.forTest("KFifo model").random(0);
    for (long overflow : Variant.OVERFLOWS) {
      for (int capacity : new int[] {1, 2, 4, 32}) {
        KFifo<Integer> fifo = new KFifo<>(variant.ring(capacity, overflow - random.nextInt(100)));
        Queue<Integer> model = new ArrayDeque<>();
        for (int step = 0; step < 2_000; step++) {
          callBoth(fifo, model, random);
          assertEquals(List.copyOf(model), List.copyOf(fifo));
          assertEquals(model.size(), fifo.size());
          assertEquals(capacity - model.size(), fifo.remainingCapacity());
        }
      }
    }
  }

  private static void callBoth(KFifo<Integer> fifo, Queue<Integer> model, Random random) {
    int length = random.nextInt(fifo.capacity() + 2);
    Integer[] array = random.ints(length + 2).boxed().toArray(Integer[]::new);
    int fitting = Math.min(length, fifo.capacity() - model.size());
    int present = Math.min(length, model.size());
    switch (random.nextInt(9)) {
      case 0, 1 ->
          assertEquals(model.size() < fifo.capacity() && model.add(array[0]), fifo.offer(array[0]));
      case 2, 3 -> {
        assertEquals(fitting, fifo.offer(array, 1, length));
        model.addAll(Arrays.asList(array).subList(1, 1 + fitting));
      }
      case 4 -> assertEquals(model.poll(), fifo.poll());
      case 5 -> assertEquals(model.peek(), fifo.peek());
      case 6, 7 -> {
        Integer[] expected = array.clone();
        for (int i = 1; i <= present; i++) {
          expected[i] = model.remove();
        }
        assertEquals(present, fifo.poll(array, 1, length));
        assertEquals(List.of(expected), List.of(array));
      }
      default -> {
        assertEquals(present, fifo.skip(length));
        for (int i = 0; i < present; i++) {
          model.remove();
        }
      }
    }
  }

  @Tag("fifo")
  @Tag("visibility")
  @Tag("capacity")
  @ParameterizedTest
  @ValueSource(ints = {2, 64})
  void singleAndBulkCallsMixWhileAThirdThreadIterates(int capacity) {
    int total = 1_000 * capacity;
    Seeded seeded = Seeded.forTest("KFifo mixed calls");
    KFifo<Integer> fifo = new KFifo<>(Variant.ONE_TO_ONE.ring(capacity));
    AtomicBoolean done = new AtomicBoolean();
    inParallel(
        3,
        role -> {
          switch (role) {
            case 0 -> produce(fifo, total, seeded.random(role));
            case 1 -> {
              try {
                consume(fifo, total, seeded.random(role));
              } finally {
                done.set(true);
              }
            }
            default -> eventually(() -> looksInOrder(fifo) && done.get());
          }
        });
  }

  private static void produce(KFifo<Integer> fifo, int total, Random random) throws Exception {
    Integer[] batch = new Integer[40];
    for (int next = 0; next < total; ) {
      int first = next;
      Arrays.setAll(batch, i -> first + i);
      int length = random.nextBoolean() ? 0 : Math.min(random.nextInt(batch.length), total - next);
      next += fifo.offer(batch, 0, length);
      if (next == first) {
        fifo.put(next++);
      }
    }
  }

  private static void consume(KFifo<Integer> fifo, int total, Random random) throws Exception {
    Integer[] batch = new Integer[40];
    for (int next = 0; next < total; ) {
      int count = random.nextBoolean() ? 0 : fifo.poll(batch, 0, random.nextInt(batch.length));
      for (int i = 0; i < count; i++) {
        assertEquals(next++, batch[i]);
      }
      if (count == 0) {
        assertTrue(fifo.peek() == null || !fifo.isEmpty());
        assertEquals(next++, fifo.take());
      }
    }
  }

  private static boolean looksInOrder(KFifo<Integer> fifo) {
    for (int round = 0; round < 20; round++) {
      int size = fifo.size();
      assertTrue(size >= 0 && size <= fifo.capacity());
      int previous = -1;
      for (int element : fifo) {
        assertTrue(element > previous);
        previous = element;
      }
    }
    return true;
  }

  @ParameterizedTest
  @EnumSource
  void aRefusedBulkCallChangesNothing(Variant variant) {
    KFifo<Object> fifo = new KFifo<>(variant.ring(4));
    fifo.addAll(List.of("a", 2));
    assertThrows(NullPointerException.class, () -> fifo.offer(new Object[] {"c", null}, 0, 2));
    assertThrows(IndexOutOfBoundsException.class, () -> fifo.offer(new Object[] {"c"}, 1, 1));
    assertThrows(IndexOutOfBoundsException.class, () -> fifo.poll(new Object[1], 0, 2));
    assertThrows(ArrayStoreException.class, () -> fifo.poll(new String[2], 0, 2));
    assertThrows(IllegalArgumentException.class, () -> fifo.skip(-1));
    b.run(() -> fifo.add("c"));
    assertEquals(List.of("a", 2, "c"), List.copyOf(fifo));
    assertEquals("a", b.get(fifo::poll));
  }

  @Tag("wake-up")
  @ParameterizedTest
  @EnumSource
  void bulkCallsWakeTheOtherEnd(Variant variant) {
    KFifo<String> fifo = new KFifo<>(variant.ring(1));
    Call<String> take = a.queueGet(fifo::take);
    assertEquals(1, fifo.offer(new String[] {"x"}, 0, 1));
    assertEquals("x", take.join());
    fifo.add("y");
    Call<Void> put = a.queue(() -> fifo.put("z"));
    assertEquals(1, fifo.poll(new String[1], 0, 1));
    put.join();
  }

  /** Moves the producer as if it had missed the sleeper, which no ordinary call can be made to. */
  @Tag("wake-up")
  @Test
  void aSleeperThatWasMissedWakesByItself() {
    Ring ring = Variant.ONE_TO_ONE.ring(4);
    for (int i = 0; i < 10_000; i++) {
      ring.producer.advance(0); // A producer that finds no sleeper for long stops fencing.
    }
    Call<Void> wait = a.queue(() -> ring.consumer.enterWhenAvailable(1));
    ring.producer.publish(ring.producer.position() + 1);
    wait.join();
  }

  @Tag("wake-up")
  @ParameterizedTest
  @EnumSource
  void aMoveWakesASleeperWithoutItsTimer(Variant variant) {
    KFifo<String> fifo = new KFifo<>(variant.ring(4));
    Call<String> take = a.startGet(fifo::take);
    take.until(() -> a.thread().getState() == Thread.State.WAITING);
    fifo.add("x");
    assertEquals("x", take.join());
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource
  void theUninterruptibleFormsWaitOnAndKeepTheStatus(Variant variant) {
    KFifo<String> fifo = new KFifo<>(variant.ring(1));
    Call<String> take = a.queueGet(fifo::takeUninterruptibly);
    a.interrupt();
    take.assertStillWaiting();
    fifo.add("x");
    assertEquals("x", take.join());
    assertTrue(take.leftInterrupted());

    fifo.add("y");
    Call<Void> put = a.queue(() -> fifo.putUninterruptibly("z"));
    a.interrupt();
    put.assertStillWaiting();
    assertEquals("y", fifo.poll());
    assertTrue(put.leftInterrupted());
    assertEquals("z", fifo.poll());
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource
  void theDurationFormsGiveUpOrSucceed(Variant variant) throws InterruptedException {
    KFifo<String> fifo = new KFifo<>(variant.ring(1));
    assertNull(fifo.poll(Timeouts.MOST_NEGATIVE.duration));
    assertNull(fifo.poll(Timeouts.SHORT.duration));
    Call<String> poll = a.queueGet(() -> fifo.poll(Timeouts.LONGEST.duration));
    assertTrue(fifo.offer("x", Timeouts.ZERO.duration));
    assertEquals("x", poll.join());
    fifo.add("y");
    assertFalse(fifo.offer("z", Timeouts.SHORT.duration));
    Call<Boolean> offer = a.queueGet(() -> fifo.offer("z", Timeouts.LONGEST.duration));
    assertEquals("y", fifo.poll());
    assertTrue(offer.join());
  }

  @Tag("cancellation")
  @Test
  void anInterruptEndsAWaitForTheEndsLock() {
    KFifo<String> fifo = KFifo.manyToMany(4);
    fifo.addAll(List.of("x", "y"));
    CountDownLatch release = new CountDownLatch(1);
    Call<Integer> drain = a.queueGet(() -> fifo.drainTo(targetThat(release::await), 1));
    Call<String> take = b.queueGet(fifo::take);
    Call<String> poll = c.queueGet(() -> fifo.poll(1, HOURS));
    b.interrupt();
    take.fails(InterruptedException.class);
    assertTrue(fifo.offer("z"));
    assertEquals("[x, y, z]", fifo.toString());
    release.countDown();
    assertEquals(1, drain.join());
    assertEquals("y", poll.join());
  }

  @ParameterizedTest
  @EnumSource
  void aTargetThatTakesFromTheRingIsRefused(Variant variant) {
    KFifo<String> fifo = new KFifo<>(variant.ring(4));
    fifo.addAll(List.of("x", "y"));
    Class<? extends RuntimeException> refusal =
        variant == Variant.ONE_TO_ONE
            ? ConcurrentModificationException.class
            : IllegalMonitorStateException.class;
    assertThrows(refusal, () -> fifo.drainTo(targetThat(fifo::take)));
    assertEquals("x", b.get(fifo::poll));
  }

  private static List<String> targetThat(Action onAdd) {
    return new ArrayList<>() {
      @Override
      public boolean add(String element) {
        try {
          onAdd.run();
        } catch (RuntimeException e) {
          throw e;
        } catch (Exception e) {
          throw new AssertionError(e);
        }
        return super.add(element);
      }
    };
  }

  @Tag("wait-free")
  @Test
  void aConsumerThatStopsHalfWayDoesNotStopTheProducer() {
    KFifo<String> fifo = new KFifo<>(2);
    fifo.add("x");
    CountDownLatch release = new CountDownLatch(1);
    Call<Integer> drain = a.queueGet(() -> fifo.drainTo(targetThat(release::await)));
    assertTrue(fifo.offer("y"));
    assertFalse(fifo.offer("z"));
    release.countDown();
    assertEquals(1, drain.join());
  }

  @Tag("wait-free")
  @Test
  void offerAndPollAllocateNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    KFifo<String> fifo = new KFifo<>(8);
    offerAndPoll(fifo); // Links the calls.
    long before = threads.getCurrentThreadAllocatedBytes();
    offerAndPoll(fifo);
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;
    assertTrue(allocated < 20_000, () -> allocated + " bytes in 200,000 calls");
  }

  private static void offerAndPoll(KFifo<String> fifo) {
    for (int i = 0; i < 100_000; i++) {
      assertTrue(fifo.offer("x"));
      assertSame("x", fifo.poll());
    }
  }

  @Test
  void anIteratorSkipsWhatIsTakenAndNeverSeesTheNextLap() {
    KFifo<Integer> fifo = new KFifo<>(Variant.ONE_TO_ONE.ring(4));
    fifo.addAll(List.of(0, 1, 2, 3));
    Iterator<Integer> iterator = fifo.iterator();
    fifo.skip(3);
    fifo.addAll(List.of(4, 5, 6));
    List<Integer> seen = new ArrayList<>();
    iterator.forEachRemaining(seen::add);
    assertEquals(List.of(0, 3), seen);
  }

  @ParameterizedTest
  @EnumSource
  void aTraversalEndsThoughEachStepAddsAnElement(Variant variant) {
    KFifo<String> fifo = new KFifo<>(variant.ring(4));
    fifo.addAll(List.of("x", "y"));
    AtomicInteger steps = new AtomicInteger();
    Action add =
        () -> {
          assertTrue(steps.incrementAndGet() <= 8, "it does not end");
          fifo.add("z");
        };
    Consumer<String> replace =
        element -> {
          targetThat(add).add(fifo.remove());
        };
    fifo.forEach(replace);
    fifo.iterator().forEachRemaining(replace);
    fifo.stream().forEach(replace);
    assertEquals(2, fifo.drainTo(targetThat(add)));
    assertEquals(8, steps.get());
  }

  /** Each thread has an element and a slot of its own, whoever else is inside or waits. */
  @Tag("capacity")
  @Test
  void aTryIsNeverRefusedWhileThereIsEnoughForAll() {
    KFifo<String> fifo = KFifo.manyToMany(4);
    inParallel(
        4,
        index -> {
          for (int i = 0; i < 20_000; i++) {
            if (index % 2 == 0) {
              fifo.put("x");
              fifo.take();
            } else {
              assertTrue(fifo.offer("x"));
              assertEquals("x", fifo.poll());
            }
          }
        });
  }

  @Tag("wake-up")
  @Test
  void spinningWaitersAreServed() {
    KFifo<String> fifo = new KFifo<>(1, Waiting.SPIN);
    Call<String> take = a.startGet(fifo::take).untilSpinning();
    fifo.add("x");
    assertEquals("x", take.join());
  }

  @Tag("wake-up")
  @Test
  void virtualThreadsAreServed() {
    KFifo<String> fifo = KFifo.manyToMany(1);
    List<Actor> consumers = List.of(virtualActor("first"), virtualActor("second"));
    List<Call<String>> takes = consumers.stream().map(actor -> actor.queueGet(fifo::take)).toList();
    takes.forEach(take -> fifo.putUninterruptibly("x"));
    takes.forEach(take -> assertEquals("x", take.join()));
  }

  @Test
  void theNameShowsInToStringAndInMessages() {
    KFifo<String> fifo = new KFifo<String>(2).named("lines");
    fifo.add("a");
    assertEquals("KFifo \"lines\"[a]", fifo.toString());
    var refusal = assertThrows(UnsupportedOperationException.class, () -> fifo.remove("a"));
    assertTrue(refusal.getMessage().contains("\"lines\""));
  }
}
