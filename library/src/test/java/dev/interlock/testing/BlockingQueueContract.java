package dev.interlock.testing;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Eventually.letPass;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What every bounded {@link BlockingQueue} must do. It asks only for capacities that are powers of
 * two, and never removes from the middle. To join:
 *
 * <pre>{@code
 * @Nested
 * class Contract extends BlockingQueueContract {
 *   Contract() {
 *     super(ArrayBlockingQueue::new, Sharing.MANY_TO_MANY);
 *   }
 * }
 * }</pre>
 */
public abstract class BlockingQueueContract extends ConcurrentTest {
  private static final int CAPACITY = 4;

  /** How many threads may use each end at once. */
  public enum Sharing {
    ONE_TO_ONE,
    MANY_TO_MANY
  }

  /** The ways to wait for an element or for space, neither of which runs out of time. */
  public enum Form {
    UNTIMED(null),
    TIMED(Timeouts.LONG),
    TIMED_LONGEST(Timeouts.LONGEST);

    private final Timeouts timeout;

    Form(Timeouts timeout) {
      this.timeout = timeout;
    }

    void put(BlockingQueue<Object> queue, Object element) throws InterruptedException {
      if (timeout == null) {
        queue.put(element);
      } else {
        assertTrue(queue.offer(element, timeout.amount, timeout.unit));
      }
    }

    Object take(BlockingQueue<Object> queue) throws InterruptedException {
      return timeout == null ? queue.take() : queue.poll(timeout.amount, timeout.unit);
    }
  }

  private final IntFunction<BlockingQueue<Object>> factory;
  private final Sharing sharing;
  private BlockingQueue<Object> queue;

  /** Joins with a factory that takes the capacity. The queue's waiters must park. */
  protected BlockingQueueContract(IntFunction<BlockingQueue<Object>> factory, Sharing sharing) {
    this.factory = factory;
    this.sharing = sharing;
  }

  @BeforeEach
  final void createQueue() {
    queue = factory.apply(CAPACITY);
  }

  @Tag("wake-up")
  @Test
  final void consumersDoNotStarveAForkJoinPool() {
    List<BlockingQueue<Object>> queues = queueForEachWaiterInAPool();
    AtomicInteger next = new AtomicInteger();
    SmallPool.assertNotStarvedBy(
        () -> queues.get(next.getAndIncrement()).take(),
        () -> {
          for (BlockingQueue<Object> each : queues) {
            each.put("element");
          }
        });
  }

  @Tag("wake-up")
  @Test
  final void producersDoNotStarveAForkJoinPool() {
    List<BlockingQueue<Object>> queues = queueForEachWaiterInAPool();
    for (BlockingQueue<Object> each : queues) {
      while (each.remainingCapacity() > 0) {
        each.add("early");
      }
    }
    AtomicInteger next = new AtomicInteger();
    SmallPool.assertNotStarvedBy(
        () -> queues.get(next.getAndIncrement()).put("late"),
        () -> {
          for (BlockingQueue<Object> each : queues) {
            each.take();
          }
        });
  }

  /** The waiters share one queue if they may. */
  private List<BlockingQueue<Object>> queueForEachWaiterInAPool() {
    return Stream.generate(() -> sharing == Sharing.ONE_TO_ONE ? factory.apply(CAPACITY) : queue)
        .limit(2L * SmallPool.WORKERS)
        .toList();
  }

  @Tag("capacity")
  @Test
  final void holdsExactlyItsCapacity() {
    for (int capacity : new int[] {1, 2, 64}) {
      queue = factory.apply(capacity);
      for (int i = 0; i < capacity; i++) {
        assertEquals(i, queue.size());
        assertEquals(capacity - i, queue.remainingCapacity());
        assertTrue(queue.offer(i));
      }
      assertFalse(queue.offer("extra"));
      assertThrows(IllegalStateException.class, () -> queue.add("extra"));
      assertEquals(capacity, queue.size());
      assertEquals(0, queue.remainingCapacity());
      assertEquals(0, queue.poll());
      assertTrue(queue.offer("extra"));
    }
  }

  @Test
  final void anEmptyQueueHasNothingToGive() {
    assertTrue(queue.isEmpty());
    assertNull(queue.poll());
    assertNull(queue.peek());
    assertThrows(NoSuchElementException.class, queue::remove);
    assertThrows(NoSuchElementException.class, queue::element);
    assertEquals(0, queue.drainTo(new ArrayList<>()));
  }

  @Test
  final void refusesBadArguments() {
    queue.add(0);
    assertThrows(NullPointerException.class, () -> queue.offer(null));
    assertThrows(NullPointerException.class, () -> queue.add(null));
    for (Form form : Form.values()) {
      assertThrows(NullPointerException.class, () -> form.put(queue, null));
    }
    assertThrows(NullPointerException.class, () -> queue.offer(1, 1, null));
    assertThrows(NullPointerException.class, () -> queue.poll(1, null));
    assertThrows(NullPointerException.class, () -> queue.drainTo(null));
    assertThrows(IllegalArgumentException.class, () -> queue.drainTo(queue));
    assertThrows(IllegalArgumentException.class, () -> queue.drainTo(queue, 1));
    assertFalse(queue.contains(null));
    assertEquals(List.of(0), drain());
  }

  @Tag("fifo")
  @Tag("capacity")
  @Test
  final void randomCallsAgreeWithAModel() throws InterruptedException {
    Random random = Seeded.forTest("randomCallsAgreeWithAModel").random(0);
    Queue<Object> model = new ArrayDeque<>();
    for (int i = 0; i < 5_000; i++) {
      boolean fits = model.size() < CAPACITY;
      switch (random.nextInt(8)) {
        case 0, 1 -> assertEquals(fits && model.add(i), queue.offer(i));
        case 2, 3 -> assertEquals(fits && model.add(i), queue.offer(i, 0, Timeouts.ZERO.unit));
        case 4 -> assertEquals(model.poll(), queue.poll());
        case 5 -> assertEquals(model.poll(), queue.poll(0, Timeouts.ZERO.unit));
        case 6 -> assertEquals(model.peek(), queue.peek());
        default -> {
          int most = random.nextInt(-1, 4);
          List<Object> expected = new ArrayList<>();
          while (expected.size() < most && !model.isEmpty()) {
            expected.add(model.remove());
          }
          List<Object> drained = new ArrayList<>();
          assertEquals(expected.size(), queue.drainTo(drained, most));
          assertEquals(expected, drained);
        }
      }
      assertEquals(List.copyOf(model), List.copyOf(queue));
      assertEquals(model.size(), queue.size());
    }
  }

  @Tag("wake-up")
  @ParameterizedTest
  @EnumSource
  final void anElementWakesAConsumer(Form form) {
    List<Action> additions =
        List.of(
            () -> queue.offer("x"),
            () -> queue.add("x"),
            () -> queue.addAll(List.of("x")),
            () -> form.put(queue, "x"));
    for (Action addition : additions) {
      Call<Object> take = a.queueGet(() -> form.take(queue));
      b.run(addition);
      assertEquals("x", take.join());
      assertTrue(queue.isEmpty());
    }
  }

  @Tag("wake-up")
  @ParameterizedTest
  @EnumSource
  final void spaceWakesAProducer(Form form) {
    List<Action> removals =
        List.of(
            queue::poll,
            queue::remove,
            () -> form.take(queue),
            () -> queue.drainTo(new ArrayList<>(), 1),
            queue::clear);
    for (Action removal : removals) {
      fill();
      Call<Void> put = a.queue(() -> form.put(queue, "x"));
      b.run(removal);
      put.join();
      List<Object> left = drain();
      assertEquals("x", left.get(left.size() - 1));
    }
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource(names = {"MOST_NEGATIVE", "NEGATIVE", "ZERO", "TINY", "SHORT"})
  final void aTimeOutChangesNothingAndIsNeverEarly(Timeouts timeout) throws InterruptedException {
    long start = System.nanoTime();
    assertNull(queue.poll(timeout.amount, timeout.unit));
    assertTrue(System.nanoTime() - start >= timeout.nanos());
    fill();
    start = System.nanoTime();
    assertFalse(queue.offer("x", timeout.amount, timeout.unit));
    assertTrue(System.nanoTime() - start >= timeout.nanos());
    assertEquals(0, queue.poll(timeout.amount, timeout.unit));
    assertTrue(queue.offer("y", timeout.amount, timeout.unit));
    assertEquals(List.of(1, 2, 3, "y"), drain());
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource
  final void anInterruptEndsAWaitAndChangesNothing(Form form) {
    Call<Object> take = a.queueGet(() -> form.take(queue));
    a.interrupt();
    take.fails(InterruptedException.class);
    assertFalse(take.leftInterrupted());
    fill();
    Call<Void> put = a.queue(() -> form.put(queue, "x"));
    a.interrupt();
    put.fails(InterruptedException.class);
    assertFalse(put.leftInterrupted());
    assertEquals(List.of(0, 1, 2, 3), drain());
    b.run(() -> form.put(queue, "y"));
    assertEquals("y", b.get(() -> form.take(queue)));
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource
  final void anEarlierInterruptFailsACallThatNeedNotWait(Form form) {
    queue.add(0);
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, () -> form.put(queue, "x"));
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, () -> form.take(queue));
    assertFalse(Thread.interrupted());
    assertEquals(List.of(0), drain());
  }

  @Test
  final void aWaiterUsesCloseToNoCpu() {
    Call<Object> take = a.queueGet(queue::take);
    long before = take.cpuNanos();
    letPass(Duration.ofMillis(200));
    long used = take.cpuNanos() - before;
    assertTrue(used < 20_000_000, () -> "used " + used + " ns");
    queue.add("x");
    assertEquals("x", take.join());
  }

  @Test
  final void aTargetThatThrowsLosesNoElement() {
    fill();
    Set<Object> target =
        new HashSet<>() {
          @Override
          public boolean add(Object element) {
            if (size() == 2) {
              throw new IllegalStateException("full");
            }
            return super.add(element);
          }
        };
    Call<Void> put = a.queue(() -> queue.put("x"));
    assertThrows(IllegalStateException.class, () -> queue.drainTo(target));
    put.join();
    assertEquals(Set.of(0, 1), target);
    assertEquals(List.of(2, 3, "x"), drain());
  }

  @Test
  final void aTakenElementIsNotKeptReachable() throws InterruptedException {
    List<WeakReference<Object>> references = new ArrayList<>();
    for (int i = 0; i < CAPACITY; i++) {
      references.add(new WeakReference<>(addFresh()));
    }
    queue.poll();
    queue.take();
    queue.drainTo(new ArrayList<>(), 1);
    queue.clear();
    eventually(
        () -> {
          System.gc();
          return references.stream().allMatch(reference -> reference.refersTo(null));
        });
    assertTrue(queue.isEmpty());
  }

  @Tag("fifo")
  @Tag("visibility")
  @Tag("capacity")
  @Test
  final void oneProducerFeedsOneConsumerWhileAThirdThreadWatches() {
    int count = 20_000;
    AtomicInteger received = new AtomicInteger();
    inParallel(
        3,
        role -> {
          for (int i = 0; role == 0 && i < count; i++) {
            queue.put(new int[] {i});
          }
          for (int i = 0; role == 1 && i < count; i++) {
            int[] element = (int[]) (queue.isEmpty() ? queue.take() : queue.remove());
            assertEquals(i, element[0]);
            received.lazySet(i + 1);
          }
          while (role == 2 && received.get() < count) {
            for (int i = 0; i < 100; i++) {
              int size = queue.size();
              int free = queue.remainingCapacity();
              assertTrue(size >= 0 && size <= CAPACITY, () -> "size " + size);
              assertTrue(free >= 0 && free <= CAPACITY, () -> "free " + free);
            }
            letPass(Timeouts.TINY.duration);
          }
        });
  }

  @Tag("fifo")
  @Tag("cancellation")
  @Tag("wake-up")
  @Test
  final void everyElementArrivesOnceAmidTimeOutsAndInterrupts() {
    int each = 2_000;
    int producers = sharing == Sharing.MANY_TO_MANY ? 3 : 1;
    Seeded seeded = Seeded.forTest("everyElementArrivesOnceAmidTimeOutsAndInterrupts");
    AtomicIntegerArray arrivals = new AtomicIntegerArray(producers * each);
    inParallelWithInterrupts(
        2 * producers,
        seeded,
        index -> {
          Random random = seeded.random(index);
          int[] latest = new int[producers];
          for (int i = 0; i < each; i++) {
            if (index < producers) {
              putSomehow(index * each + i, random);
            } else {
              int element = (Integer) takeSomehow(random);
              assertTrue(element >= latest[element / each], "one producer's order was not kept");
              latest[element / each] = element;
              assertEquals(1, arrivals.incrementAndGet(element));
            }
          }
        });
    assertTrue(queue.isEmpty());
  }

  @Tag("wake-up")
  @Test
  final void aBlockedProducerHoldsUpNoOtherCall() throws InterruptedException {
    assumeTrue(sharing == Sharing.MANY_TO_MANY);
    fill();
    Call<Void> put = a.queue(() -> queue.put("x"));
    assertFalse(queue.offer("y"));
    assertFalse(queue.offer("y", Timeouts.SHORT.amount, Timeouts.SHORT.unit));
    assertEquals(0, queue.peek());
    assertEquals(CAPACITY, queue.size());
    assertEquals(0, queue.poll());
    put.join();
  }

  @Tag("wake-up")
  @Test
  final void aBlockedConsumerHoldsUpNoOtherCall() throws InterruptedException {
    assumeTrue(sharing == Sharing.MANY_TO_MANY);
    Call<Object> take = a.queueGet(queue::take);
    assertNull(queue.poll());
    assertNull(queue.poll(Timeouts.SHORT.amount, Timeouts.SHORT.unit));
    assertNull(queue.peek());
    assertEquals(0, queue.size());
    assertEquals(List.of(), drain());
    assertFalse(queue.iterator().hasNext());
    queue.clear();
    queue.add("x");
    assertEquals("x", take.join());
  }

  @Tag("wake-up")
  @Test
  final void severalWaitersAreAllServed() {
    assumeTrue(sharing == Sharing.MANY_TO_MANY);
    List<Actor> actors = List.of(a, b, c);
    List<Call<Object>> takes = actors.stream().map(actor -> actor.queueGet(queue::take)).toList();
    queue.addAll(List.of(0, 1, 2));
    assertEquals(Set.of(0, 1, 2), Set.copyOf(takes.stream().map(Call::join).toList()));

    fill();
    List<Call<Void>> puts = actors.stream().map(x -> x.queue(() -> queue.put(x))).toList();
    assertEquals(3, queue.drainTo(new ArrayList<>(), 3));
    puts.forEach(Call::join);
    assertEquals(Set.of(3, a, b, c), Set.copyOf(drain()));
  }

  @Tag("cancellation")
  @Tag("wake-up")
  @Test
  final void aWaiterThatIsInterruptedAsItIsWokenStrandsNobody() {
    assumeTrue(sharing == Sharing.MANY_TO_MANY);
    for (int round = 0; round < 100; round++) {
      Call<Object> first = a.queueGet(queue::take);
      Call<Object> second = b.queueGet(queue::take);
      if (round % 2 == 0) {
        queue.add("x");
        a.interrupt();
      } else {
        a.interrupt();
        queue.add("x");
      }
      if (first.thrown() == null) {
        assertEquals("x", first.join());
        queue.add("x");
      }
      assertEquals("x", second.join());
      assertTrue(queue.isEmpty());
    }
  }

  private void putSomehow(Object element, Random random) {
    while (true) {
      try {
        if (random.nextBoolean()) {
          queue.put(element);
          return;
        } else if (queue.offer(element, Timeouts.TINY.amount, Timeouts.TINY.unit)) {
          return;
        }
      } catch (InterruptedException expected) {
        // It must have added nothing, so the element goes in again.
      }
    }
  }

  private Object takeSomehow(Random random) {
    Object element = null;
    while (element == null) {
      try {
        element =
            random.nextBoolean()
                ? queue.take()
                : queue.poll(Timeouts.TINY.amount, Timeouts.TINY.unit);
      } catch (InterruptedException expected) {
        // It must have taken nothing.
      }
    }
    return element;
  }

  private Object addFresh() {
    Object element = new Object();
    queue.add(element);
    return element;
  }

  private void fill() {
    for (int i = 0; i < CAPACITY; i++) {
      queue.add(i);
    }
  }

  private List<Object> drain() {
    List<Object> elements = new ArrayList<>();
    queue.drainTo(elements);
    return elements;
  }
}
