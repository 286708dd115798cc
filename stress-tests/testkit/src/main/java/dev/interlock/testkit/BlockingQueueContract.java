package dev.interlock.testkit;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Eventually.letPass;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.ONE_TO_ONE;
import static dev.interlock.testkit.Trait.PARKS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.SmallPool;
import dev.interlock.testing.Timeouts;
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
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What a first-in, first-out {@link BlockingQueue} must do.
 *
 * <pre>{@code
 * class QueueTest extends BlockingQueueContract {
 *   QueueTest() {
 *     super(ArrayBlockingQueue::new, Trait.PARKS);
 *   }
 * }
 * }</pre>
 *
 * <p>The suite asks only for capacities that are powers of two, and never removes from the middle.
 * If a new queue's {@code remainingCapacity()} is {@link Integer#MAX_VALUE}, the tests that need a
 * full queue are skipped.
 */
public abstract class BlockingQueueContract extends Suite {
  private static final int CAPACITY = 4;

  /** The ways to wait for an element or for space, neither of which runs out of time. */
  enum Form {
    UNTIMED(null),
    TIMED(Timeouts.LONG),
    TIMED_LONGEST(Timeouts.LONGEST);

    private final @Nullable Timeouts timeout;

    Form(@Nullable Timeouts timeout) {
      this.timeout = timeout;
    }

    void put(BlockingQueue<Object> queue, Object element) throws InterruptedException {
      if (timeout == null) {
        queue.put(element);
      } else {
        assertTrue(
            queue.offer(element, timeout.amount, timeout.unit),
            "the producer gave up with time left");
      }
    }

    @Nullable Object take(BlockingQueue<Object> queue) throws InterruptedException {
      return timeout == null ? queue.take() : queue.poll(timeout.amount, timeout.unit);
    }
  }

  private final IntFunction<? extends BlockingQueue<Object>> factory;
  private BlockingQueue<Object> queue;

  /**
   * Tests a queue.
   *
   * @param factory makes a new, empty queue of the capacity that it is given
   * @param traits what the queue promises
   */
  protected BlockingQueueContract(
      IntFunction<? extends BlockingQueue<Object>> factory, Trait... traits) {
    super(traits);
    this.factory = factory;
  }

  @BeforeEach
  final void createQueue() {
    queue = factory.apply(CAPACITY);
  }

  @Tag("wake-up")
  @Test
  final void consumersDoNotStarveAForkJoinPool() {
    needs(DROP_IN);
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
    needs(DROP_IN);
    needsABound();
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
    return Stream.<BlockingQueue<Object>>generate(
            () -> has(ONE_TO_ONE) ? factory.apply(CAPACITY) : queue)
        .limit(2L * SmallPool.WORKERS)
        .toList();
  }

  @Tag("capacity")
  @Test
  final void holdsExactlyItsCapacity() {
    needsABound();
    for (int capacity : new int[] {1, 2, 64}) {
      queue = factory.apply(capacity);
      for (int i = 0; i < capacity; i++) {
        assertEquals(i, queue.size(), "size()");
        assertEquals(capacity - i, queue.remainingCapacity(), "remainingCapacity()");
        assertTrue(queue.offer(i), "a queue with room refused an element");
      }
      assertFalse(queue.offer("extra"), "a full queue took an element");
      assertThrows(IllegalStateException.class, () -> queue.add("extra"));
      assertEquals(capacity, queue.size(), "size()");
      assertEquals(0, queue.remainingCapacity(), "remainingCapacity()");
      assertEquals(0, queue.poll(), "the oldest element");
      assertTrue(queue.offer("extra"), "a queue with room refused an element");
    }
  }

  @Test
  final void anEmptyQueueHasNothingToGive() {
    assertTrue(queue.isEmpty(), "the queue should be empty");
    assertNull(queue.poll(), "the queue should be empty");
    assertNull(queue.peek(), "the queue should be empty");
    assertThrows(NoSuchElementException.class, queue::remove);
    assertThrows(NoSuchElementException.class, queue::element);
    assertEquals(0, queue.drainTo(new ArrayList<>()));
  }

  @Test
  @SuppressWarnings("NullAway") // Null is what is under test.
  final void refusesBadArguments() {
    queue.add(0);
    assertThrows(NullPointerException.class, () -> queue.offer(null));
    assertThrows(NullPointerException.class, () -> queue.add(null));
    for (Form form : Form.values()) {
      assertThrows(NullPointerException.class, () -> form.put(queue, null));
    }
    if (has(DROP_IN)) {
      assertThrows(NullPointerException.class, () -> queue.offer(1, 1, null));
      assertThrows(NullPointerException.class, () -> queue.poll(1, null));
      assertFalse(queue.contains(null), "contains(null)");
    }
    assertThrows(NullPointerException.class, () -> queue.drainTo(null));
    assertThrows(IllegalArgumentException.class, () -> queue.drainTo(queue));
    assertThrows(IllegalArgumentException.class, () -> queue.drainTo(queue, 1));
    assertEquals(List.of(0), drain(), "the contents");
  }

  @Tag("fifo")
  @Tag("capacity")
  @Test
  final void randomCallsAgreeWithAModel() throws InterruptedException {
    Random random = Seeded.forTest("randomCallsAgreeWithAModel").random(0);
    int capacity = isBounded() ? CAPACITY : Integer.MAX_VALUE;
    Queue<Object> model = new ArrayDeque<>();
    for (int i = 0; i < 5_000; i++) {
      boolean fits = model.size() < capacity;
      switch (random.nextInt(8)) {
        case 0, 1 -> assertEquals(fits && model.add(i), queue.offer(i), "offer()");
        case 2, 3 ->
            assertEquals(
                fits && model.add(i), queue.offer(i, 0, Timeouts.ZERO.unit), "timed offer()");
        case 4 -> assertEquals(model.poll(), queue.poll(), "poll()");
        case 5 -> assertEquals(model.poll(), queue.poll(0, Timeouts.ZERO.unit), "timed poll()");
        case 6 -> assertEquals(model.peek(), queue.peek(), "peek()");
        default -> {
          int most = random.nextInt(-1, 4);
          List<Object> expected = new ArrayList<>();
          while (expected.size() < most && !model.isEmpty()) {
            expected.add(model.remove());
          }
          List<Object> drained = new ArrayList<>();
          assertEquals(expected.size(), queue.drainTo(drained, most), "drainTo()");
          assertEquals(expected, drained, "the drained elements");
        }
      }
      assertEquals(List.copyOf(model), List.copyOf(queue), "the contents");
      assertEquals(model.size(), queue.size(), "size()");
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
      Call<Object> take = taking(a, () -> form.take(queue));
      b.run(addition);
      assertEquals("x", take.join(), "the element taken");
      assertTrue(queue.isEmpty(), "the queue should be empty");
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
      Call<Void> put = putting(a, () -> form.put(queue, "x"));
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
    assertTrue(System.nanoTime() - start >= timeout.nanos(), "the time-out came early");
    fill();
    start = System.nanoTime();
    assertFalse(queue.offer("x", timeout.amount, timeout.unit), "a full queue took an element");
    assertTrue(System.nanoTime() - start >= timeout.nanos(), "the time-out came early");
    assertEquals(0, queue.poll(timeout.amount, timeout.unit));
    assertTrue(
        queue.offer("y", timeout.amount, timeout.unit), "a queue with room refused an element");
    assertEquals(List.of(1, 2, 3, "y"), drain(), "the contents");
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource
  final void anInterruptEndsAWaitAndChangesNothing(Form form) {
    Call<Object> take = taking(a, () -> form.take(queue));
    a.interrupt();
    take.fails(InterruptedException.class);
    assertFalse(take.leftInterrupted(), "the interrupt status was left set");
    fill();
    Call<Void> put = putting(a, () -> form.put(queue, "x"));
    a.interrupt();
    put.fails(InterruptedException.class);
    assertFalse(put.leftInterrupted(), "the interrupt status was left set");
    assertEquals(List.of(0, 1, 2, 3), drain(), "the contents");
    b.run(() -> form.put(queue, "y"));
    assertEquals("y", b.get(() -> form.take(queue)));
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource
  final void anEarlierInterruptFailsACallThatNeedNotWait(Form form) {
    needs(DROP_IN);
    queue.add(0);
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, () -> form.put(queue, "x"));
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, () -> form.take(queue));
    assertFalse(Thread.interrupted(), "the interrupt status was left set");
    assertEquals(List.of(0), drain(), "the contents");
  }

  @Test
  final void aWaiterUsesCloseToNoCpu() {
    needs(PARKS);
    Call<Object> take = taking(a, queue::take);
    long before = take.cpuNanos();
    letPass(Duration.ofMillis(200));
    long used = take.cpuNanos() - before;
    assertTrue(used < 20_000_000, () -> "the waiter used " + used + " ns of CPU time");
    queue.add("x");
    assertEquals("x", take.join(), "the element taken");
  }

  @Test
  final void aTargetThatThrowsLosesNoElement() {
    needs(DROP_IN);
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
    Call<Void> put = putting(a, () -> queue.put("x"));
    assertThrows(IllegalStateException.class, () -> queue.drainTo(target));
    put.join();
    assertEquals(Set.of(0, 1), target);
    assertEquals(List.of(2, 3, "x"), drain(), "the contents");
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
        },
        () -> "the queue still refers to an element that has left it");
    assertTrue(queue.isEmpty(), "the queue should be empty");
  }

  @Tag("fifo")
  @Tag("visibility")
  @Tag("capacity")
  @Test
  final void oneProducerFeedsOneConsumerWhileAThirdThreadWatches() {
    int count = 20_000;
    int capacity = isBounded() ? CAPACITY : Integer.MAX_VALUE;
    AtomicInteger received = new AtomicInteger();
    cast.inParallel(
        3,
        role -> {
          for (int i = 0; role == 0 && i < count; i++) {
            queue.put(new int[] {i});
          }
          for (int i = 0; role == 1 && i < count; i++) {
            int[] element = (int[]) (queue.isEmpty() ? queue.take() : queue.remove());
            assertEquals(i, element[0], "the next element");
            received.lazySet(i + 1);
          }
          while (role == 2 && received.get() < count) {
            for (int i = 0; i < 100; i++) {
              int size = queue.size();
              int free = queue.remainingCapacity();
              assertTrue(size >= 0 && size <= capacity, () -> "size " + size);
              assertTrue(free >= 0 && free <= capacity, () -> "free " + free);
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
    int producers = has(ONE_TO_ONE) ? 1 : 3;
    Seeded seeded = Seeded.forTest("everyElementArrivesOnceAmidTimeOutsAndInterrupts");
    AtomicIntegerArray arrivals = new AtomicIntegerArray(producers * each);
    cast.inParallelWithInterrupts(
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
              assertEquals(1, arrivals.incrementAndGet(element), "arrivals of one element");
            }
          }
        });
    assertTrue(queue.isEmpty(), "the queue should be empty");
  }

  @Tag("wake-up")
  @Test
  final void aBlockedProducerHoldsUpNoOtherCall() throws InterruptedException {
    assumeFalse(has(ONE_TO_ONE), "is for two threads");
    fill();
    Call<Void> put = putting(a, () -> queue.put("x"));
    assertFalse(queue.offer("y"), "a full queue took an element");
    assertFalse(
        queue.offer("y", Timeouts.SHORT.amount, Timeouts.SHORT.unit),
        "a full queue took an element");
    assertEquals(0, queue.peek());
    assertEquals(CAPACITY, queue.size());
    assertEquals(0, queue.poll(), "the oldest element");
    put.join();
  }

  @Tag("wake-up")
  @Test
  final void aBlockedConsumerHoldsUpNoOtherCall() throws InterruptedException {
    assumeFalse(has(ONE_TO_ONE), "is for two threads");
    Call<Object> take = taking(a, queue::take);
    assertNull(queue.poll(), "the queue should be empty");
    assertNull(queue.poll(Timeouts.SHORT.amount, Timeouts.SHORT.unit));
    assertNull(queue.peek(), "the queue should be empty");
    assertEquals(0, queue.size());
    assertEquals(List.of(), drain(), "the contents");
    assertFalse(queue.iterator().hasNext(), "the queue should be empty");
    queue.clear();
    queue.add("x");
    assertEquals("x", take.join(), "the element taken");
  }

  @Tag("wake-up")
  @Test
  final void severalWaitersAreAllServed() {
    assumeFalse(has(ONE_TO_ONE), "is for two threads");
    List<Actor> actors = List.of(a, b, c);
    List<Call<Object>> takes = actors.stream().map(actor -> taking(actor, queue::take)).toList();
    queue.addAll(List.of(0, 1, 2));
    assertEquals(Set.of(0, 1, 2), Set.copyOf(takes.stream().map(Call::join).toList()));

    fill();
    List<Call<Void>> puts = actors.stream().map(x -> putting(x, () -> queue.put(x))).toList();
    assertEquals(3, queue.drainTo(new ArrayList<>(), 3));
    puts.forEach(Call::join);
    assertEquals(Set.of(3, a, b, c), Set.copyOf(drain()));
  }

  @Tag("cancellation")
  @Tag("wake-up")
  @Test
  final void aWaiterThatIsInterruptedAsItIsWokenStrandsNobody() {
    assumeFalse(has(ONE_TO_ONE), "is for two threads");
    for (int round = 0; round < 100; round++) {
      Call<Object> first = taking(a, queue::take);
      Call<Object> second = taking(b, queue::take);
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
      assertTrue(queue.isEmpty(), "the queue should be empty");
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

  private boolean isBounded() {
    return factory.apply(CAPACITY).remainingCapacity() != Integer.MAX_VALUE;
  }

  private void needsABound() {
    assumeTrue(isBounded(), "is never full");
  }

  private Call<Object> taking(Actor actor, Callable<Object> take) {
    return untilWaiting(actor.startGet(take));
  }

  private Call<Void> putting(Actor actor, Action put) {
    return untilWaiting(actor.start(put));
  }

  private void fill() {
    needsABound();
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
