package dev.interlock.monitor;

import static dev.interlock.testing.DropIn.assertHasEveryPublicMethod;
import static dev.interlock.testing.DropIn.roundTrip;
import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.PARKS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.interlock.Waiting;
import dev.interlock.monitor.BoundedBuffer.ShutdownException;
import dev.interlock.testing.Action;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.ForkedJvm;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.BlockingQueueContract;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Constructor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

@Tag("BoundedBuffer")
class BoundedBufferTest {
  @Nested
  class Contract extends BlockingQueueContract {
    Contract() {
      super(BoundedBuffer::new, PARKS, DROP_IN);
    }
  }

  @Nested
  class FairContract extends BlockingQueueContract {
    FairContract() {
      super(capacity -> new BoundedBuffer<>(capacity, true), PARKS, DROP_IN);
    }
  }

  @Nested
  class Waiters extends ConcurrentTest {
    @Tag("fairness")
    @Test
    void aFairBufferServesWaitersInOrderAndLetsNoTryPass() throws InterruptedException {
      BoundedBuffer<String> buffer = new BoundedBuffer<>(1, true);
      Call<String> first = a.queueGet(buffer::take);
      Call<String> second = b.queueGet(() -> buffer.poll(Timeouts.LONGEST.duration));
      for (Call<String> consumer : List.of(first, second)) {
        buffer.add("x");
        assertNull(buffer.poll());
        assertEquals("x", consumer.join());
      }
      buffer.add("0");
      a.queue(() -> buffer.put("1"));
      b.queue(() -> assertTrue(buffer.offer("2", Timeouts.LONGEST.duration)));
      for (String expected : List.of("0", "1")) {
        assertEquals(expected, buffer.take());
        assertFalse(buffer.offer("newcomer"));
      }
      assertEquals("2", buffer.take());
    }

    @Tag("fairness")
    @Test
    void aTimedCallKeepsItsPlaceWhileTheBufferIsBusy() {
      BoundedBuffer<String> buffer = new BoundedBuffer<>(1, true, List.of("x"));
      Semaphore done = new Semaphore(0);
      Object slow =
          new Object() {
            @Override
            public boolean equals(Object other) {
              done.acquireUninterruptibly();
              return false;
            }

            @Override
            public int hashCode() {
              return 0;
            }
          };
      a.queue(() -> assertFalse(buffer.contains(slow)));
      Call<String> timed = b.queueGet(() -> buffer.poll(Duration.ofMillis(200)));
      Call<String> later = c.queueGet(buffer::poll);
      timed.until(() -> b.thread().getState() == Thread.State.WAITING); // No time-out is pending.
      done.release();
      assertEquals("x", timed.join());
      assertNull(later.join());
    }

    @Tag("wake-up")
    @Test
    void everyRemovalFromTheMiddleWakesAProducer() {
      BoundedBuffer<Integer> buffer = new BoundedBuffer<>(3);
      List<Action> removals =
          List.of(
              () -> buffer.remove(1),
              () -> buffer.removeIf(element -> element == 1),
              () -> buffer.removeAll(List.of(1)),
              () -> buffer.retainAll(List.of(0, 2)),
              () -> skip(buffer.iterator(), 2).remove());
      for (Action removal : removals) {
        buffer.clear();
        buffer.addAll(List.of(0, 1, 2));
        Call<Void> put = a.queue(() -> buffer.put(3));
        b.run(removal);
        put.join();
        assertEquals(List.of(0, 2, 3), List.copyOf(buffer));
      }
    }

    @Tag("cancellation")
    @Test
    void theUninterruptibleFormsKeepTheInterrupt() {
      BoundedBuffer<String> buffer = new BoundedBuffer<>(1, Waiting.PARK);
      Call<String> take = a.queueGet(buffer::takeUninterruptibly);
      a.interrupt();
      take.assertStillWaiting();
      buffer.add("x");
      assertEquals("x", take.join());
      buffer.add("y");
      Call<Void> put = a.queue(() -> buffer.putUninterruptibly("z"));
      a.interrupt();
      put.assertStillWaiting();
      assertEquals("y", buffer.remove());
      put.join();
      assertTrue(take.leftInterrupted() && put.leftInterrupted());
    }

    @Test
    void aBusyBufferDoesNotLookEmptyAndStillPrints() {
      BoundedBuffer<String> buffer = new BoundedBuffer<String>(2).named("jobs");
      buffer.addAll(List.of("x", "y"));
      BoundedBuffer<Boolean> verdicts = new BoundedBuffer<>(2);
      d.queue(() -> buffer.removeIf(element -> verdicts.takeUninterruptibly()));
      Call<String> atOnce = a.queueGet(() -> buffer.poll(Timeouts.ZERO.duration));
      Call<String> soon = b.queueGet(() -> buffer.poll(Timeouts.TINY.duration));
      soon.assertStillWaiting();
      assertEquals("BoundedBuffer \"jobs\"[x, y]", buffer.toString());
      verdicts.addAll(List.of(false, false));
      assertEquals(List.of("x", "y"), Stream.of(atOnce.join(), soon.join()).sorted().toList());
    }
  }

  @Nested
  class Storage extends ConcurrentTest {
    private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    @Test
    void aLargeBoundCostsNoMoreThanASmallOne() {
      assertEquals(
          GraphLayout.parseInstance(new BoundedBuffer<>(100)).totalSize(),
          GraphLayout.parseInstance(new BoundedBuffer<>(Integer.MAX_VALUE)).totalSize());
    }

    @Test
    void aWarmBufferAllocatesNothing() throws InterruptedException {
      BoundedBuffer<String> buffer = new BoundedBuffer<>(Integer.MAX_VALUE);
      bytesToFillAndEmpty(buffer, 1_000);
      long bytes = bytesToFillAndEmpty(buffer, 1_000);
      assertTrue(bytes < 4_000, bytes + " bytes"); // Less than a reference for each element.
    }

    @Test
    void norDoItsTimedCallsOrAResize() throws InterruptedException {
      BoundedBuffer<String> buffer = new BoundedBuffer<>(1);
      List<String> batch = new ArrayList<>(2);
      Duration timeout = Timeouts.LONG.duration;
      long bytes = 0;
      for (int pass = 0; pass < 2; pass++) { // The first warms it.
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 1_000; i++) {
          buffer.resize(3 + i);
          assertTrue(buffer.offer("x", timeout) && buffer.offer("y") && buffer.offer("z"));
          buffer.resize(1);
          assertNotNull(buffer.poll(timeout));
          assertEquals(2, buffer.drainTo(batch, 2, timeout));
          batch.clear();
        }
        bytes = threads.getCurrentThreadAllocatedBytes() - before;
      }
      assertTrue(bytes < 4_000, bytes + " bytes");
    }

    @Test
    void aCapacityThatCreepsUpIsNotCopiedAtEachStep() {
      BoundedBuffer<String> buffer = new BoundedBuffer<>(1);
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int capacity = 1; capacity <= 10_000; capacity++) {
        buffer.resize(capacity);
        buffer.add("x");
      }
      long bytes = threads.getCurrentThreadAllocatedBytes() - before;
      assertTrue(bytes < 2_000_000, bytes + " bytes"); // Copies at each step would take 600 MB.
    }

    private long bytesToFillAndEmpty(BoundedBuffer<String> buffer, int count)
        throws InterruptedException {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < count; i++) {
        buffer.put("x");
      }
      for (int i = 0; i < count; i++) {
        buffer.take();
      }
      return threads.getCurrentThreadAllocatedBytes() - before;
    }

    @Tag("fifo")
    @Tag("iteration")
    @Test
    void growingKeepsTheOrderAndAnIteratorsPlaceWhereverTheHeadIs() {
      List<Integer> all = IntStream.range(0, 100).boxed().toList();
      for (int head = 0; head < 40; head++) {
        BoundedBuffer<Integer> buffer = new BoundedBuffer<>(all.size());
        for (int i = 0; i < head; i++) {
          buffer.add(-1);
          buffer.remove();
        }
        buffer.addAll(all.subList(0, 5));
        Iterator<Integer> atThree = skip(buffer.iterator(), 4);
        buffer.addAll(all.subList(5, all.size()));
        assertEquals(all, List.copyOf(buffer));
        atThree.remove();
        assertEquals(4, atThree.next());
        assertEquals(List.of(2, 4), List.copyOf(buffer).subList(2, 4));
      }
    }

    @Test
    void aPutThatFindsNoMemoryChangesNothing() throws Exception {
      List<String> options = List.of("-Xmx8m", "-XX:+UseSerialGC");
      assertMentions(ForkedJvm.run(options, PutOnAFullHeap.class), PutOnAFullHeap.INTACT);
    }

    @Tag("visibility")
    @Test
    void toStringShowsOnlyWholeElementsWhileTheBufferGrows() {
      AtomicReference<BoundedBuffer<Object>> current = new AtomicReference<>();
      current.set(new BoundedBuffer<>(1));
      Call<Void> filler =
          a.start(
              () -> {
                for (int round = 0; round < 2_000; round++) {
                  BoundedBuffer<Object> buffer = new BoundedBuffer<>(100);
                  current.set(buffer);
                  while (buffer.offer(new AtomicReference<>("x")) && buffer.offer("x")) {
                    buffer.remove();
                  }
                }
              });
      do {
        String text = current.get().toString();
        assertEquals("[]", text.replace("x, ", "").replace("x", ""), text);
      } while (!filler.isDone());
      filler.join();
    }

    /** Each thread has at most one element out or extra, so there is always room and an element. */
    @Tag("capacity")
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noCallIsRefusedWhileThereIsRoomAndAnElement(boolean fair) {
      BoundedBuffer<Integer> buffer = new BoundedBuffer<>(8, fair, List.of(0, 1, 2, 3));
      inParallel(
          4,
          index -> {
            for (int i = 0; i < 1_000; i++) {
              assertTrue(buffer.offer(i));
              assertNotNull(buffer.peek());
              assertNotNull(buffer.poll(i % 3 - 1, NANOSECONDS));
              assertNotNull(buffer.poll());
              assertTrue(buffer.offer(i, i % 3 - 1, NANOSECONDS));
            }
          });
    }
  }

  @Nested
  class Shutdown extends ConcurrentTest {
    private final BoundedBuffer<Integer> buffer = new BoundedBuffer<>(2);

    @Tag("shutdown")
    @Test
    void producersFailAndConsumersDrainWhatIsLeft() throws InterruptedException {
      buffer.addAll(List.of(0, 1));
      Call<Void> put = a.queue(() -> buffer.put(2));
      Call<Void> stubbornPut = b.queue(() -> buffer.putUninterruptibly(2));
      Call<Boolean> offer = c.queueGet(() -> buffer.offer(2, Timeouts.LONG.duration));
      assertFalse(buffer.isShutdown());
      buffer.shutdown();
      buffer.shutdown();
      put.fails(ShutdownException.class);
      stubbornPut.fails(ShutdownException.class);
      assertFalse(offer.join());

      assertEquals(0, buffer.take());
      assertTrue(buffer.isShutdown());
      assertEquals(0, buffer.remainingCapacity());
      assertFalse(buffer.offer(2));
      assertThrows(ShutdownException.class, () -> buffer.add(2));
      assertEquals(1, buffer.poll(Timeouts.LONG.duration));
      assertThrows(ShutdownException.class, buffer::take);
      assertNull(buffer.poll());
    }

    @Tag("shutdown")
    @Test
    void waitingConsumersAreLetGo() {
      Call<Integer> take = a.queueGet(buffer::take);
      Call<Integer> stubbornTake = b.queueGet(buffer::takeUninterruptibly);
      Call<Integer> poll = c.queueGet(() -> buffer.poll(Timeouts.LONG.duration));
      buffer.shutdown();
      take.fails(ShutdownException.class);
      stubbornTake.fails(ShutdownException.class);
      assertNull(poll.join());
    }

    @Tag("shutdown")
    @Test
    void whateverWentInComesOut() {
      AtomicInteger in = new AtomicInteger();
      AtomicInteger out = new AtomicInteger();
      inParallel(
          6,
          index ->
              assertThrows(
                  ShutdownException.class,
                  () -> {
                    while (true) {
                      if (index % 2 == 0) {
                        buffer.put(index);
                        in.incrementAndGet();
                      } else if (buffer.take() >= 0 && out.incrementAndGet() == 500) {
                        buffer.shutdown();
                      }
                    }
                  }));
      assertEquals(in.get(), out.get());
    }
  }

  @Nested
  class Iteration extends ConcurrentTest {
    @Tag("iteration")
    @Test
    void removeTakesTheVeryElementAmongEqualOnesOrNothing() {
      BoundedBuffer<String> buffer = new BoundedBuffer<>(4, false, List.of("x", "y", "x", "z"));
      Iterator<String> atFirstX = skip(buffer.iterator(), 1);
      Iterator<String> atSecondX = skip(buffer.iterator(), 3);
      atSecondX.remove();
      assertEquals(List.of("x", "y", "z"), List.copyOf(buffer));
      buffer.add(buffer.remove());
      atFirstX.remove();
      assertEquals(List.of("y", "z", "x"), List.copyOf(buffer));
    }

    /** The elements rise, so that the model can say what an iterator should return next. */
    @Tag("iteration")
    @Tag("capacity")
    @Test
    void anIteratorKeepsItsPlaceThroughRandomChanges() {
      Random random = Seeded.forTest("anIteratorKeepsItsPlaceThroughRandomChanges").random(0);
      BoundedBuffer<Integer> buffer = new BoundedBuffer<>(13);
      List<Integer> model = new ArrayList<>();
      Iterator<Integer> iterator = buffer.iterator();
      Integer upcoming = null;
      Integer returned = null;
      for (int i = 0; i < 20_000; i++) {
        Integer some = model.isEmpty() ? -1 : model.get(random.nextInt(model.size()));
        switch (random.nextInt(16)) {
          case 0 -> assertEquals(model.isEmpty() ? null : model.remove(0), buffer.poll());
          case 1 -> assertEquals(model.remove(some), buffer.remove(some));
          case 2 ->
              assertEquals(
                  model.removeIf(each -> each % 7 == some % 7),
                  buffer.removeIf(each -> each % 7 == some % 7));
          case 3 -> {
            if (returned != null) {
              iterator.remove();
              model.remove(returned);
              returned = null;
            }
          }
          case 4, 5, 6, 7 -> {
            assertEquals(upcoming != null, iterator.hasNext());
            returned = upcoming;
            if (upcoming == null) {
              iterator = buffer.iterator();
            } else {
              assertEquals(upcoming, iterator.next());
            }
            int passed = returned == null ? -1 : returned;
            upcoming = model.stream().filter(each -> each > passed).findFirst().orElse(null);
          }
          default -> assertEquals(model.size() < 13 && model.add(i), buffer.offer(i));
        }
        assertEquals(model, List.copyOf(buffer));
      }
    }

    @Test
    void aFilterThatThrowsRemovesNothing() {
      BoundedBuffer<Integer> buffer = new BoundedBuffer<>(3, false, List.of(1, 0, 2));
      assertThrows(ArithmeticException.class, () -> buffer.removeIf(each -> 1 / each > 0));
      assertEquals(List.of(1, 0, 2), a.get(() -> List.copyOf(buffer)));
    }

    @Test
    void callbacksMayUseTheBuffer() {
      BoundedBuffer<Integer> buffer = new BoundedBuffer<>(5, false, List.of(0, 1, 2, 3, 4));
      List<Integer> seen = new ArrayList<>();
      buffer.removeIf(
          each -> {
            seen.add(each);
            if (each == 1) {
              buffer.add(buffer.remove() + 5);
            }
            return each % 2 == 1;
          });
      assertEquals(List.of(0, 1, 2, 3, 4), seen);
      assertEquals(List.of(2, 4, 5), List.copyOf(buffer));

      @SuppressWarnings("serial") // It is never serialized.
      List<Integer> greedy =
          new ArrayList<>() {
            @Override
            public boolean add(Integer element) {
              return buffer.remove(element) && super.add(element);
            }
          };
      assertEquals(2, buffer.drainTo(greedy, 2));
      assertEquals(List.of(2, 4), greedy);
      assertEquals(List.of(5), List.copyOf(buffer));
    }
  }

  @Nested
  class Replacement extends ConcurrentTest {
    private record Member(BoundedBuffer<Object> home) implements Serializable {}

    @Test
    void hasEveryMethodAndConstructorOfArrayBlockingQueue() throws NoSuchMethodException {
      assertHasEveryPublicMethod(ArrayBlockingQueue.class, BoundedBuffer.class);
      for (Constructor<?> theirs : ArrayBlockingQueue.class.getConstructors()) {
        Constructor<?> ours = BoundedBuffer.class.getConstructor(theirs.getParameterTypes());
        assertEquals(theirs.getModifiers(), ours.getModifiers());
      }
    }

    @Tag("capacity")
    @Test
    void theCapacityIsExactAndChecked() {
      for (int capacity : new int[] {1, 3, 100}) {
        BoundedBuffer<Integer> buffer = new BoundedBuffer<>(capacity);
        assertEquals(capacity, IntStream.range(0, 200).filter(buffer::offer).count());
        assertEquals(capacity, buffer.capacity());
      }
      assertThrows(IllegalArgumentException.class, () -> new BoundedBuffer<>(0));
      assertThrows(IllegalArgumentException.class, () -> new BoundedBuffer<>(-1));
      assertThrows(
          IllegalArgumentException.class, () -> new BoundedBuffer<>(1, false, List.of(1, 2)));
      assertThrows(
          NullPointerException.class, () -> new BoundedBuffer<>(2, false, Arrays.asList(1, null)));
    }

    @Test
    void aCopyHasTheSettingsAndElementsButNoWaiters() {
      BoundedBuffer<String> buffer = new BoundedBuffer<String>(1, true).named("jobs");
      buffer.add("x");
      a.queue(() -> buffer.put("y"));
      BoundedBuffer<String> copy = roundTrip(buffer);
      assertEquals("BoundedBuffer \"jobs\"[x]", copy.toString());
      assertEquals(1, copy.capacity());
      assertEquals("x", copy.remove());
      Call<String> take = b.queueGet(copy::take);
      copy.add("z");
      assertNull(copy.poll());
      assertEquals("z", take.join());

      copy.add("last");
      copy.shutdown();
      BoundedBuffer<String> shut = roundTrip(copy);
      assertEquals("last", shut.remove());
      assertThrows(ShutdownException.class, shut::take);
    }

    @Test
    void anElementMayReferToItsBuffer() {
      BoundedBuffer<Object> buffer = new BoundedBuffer<>(2);
      buffer.addAll(List.of(new Member(buffer), buffer));
      BoundedBuffer<Object> copy = roundTrip(buffer);
      assertSame(copy, ((Member) copy.remove()).home());
      assertEquals("[(this Collection)]", copy.toString());
    }

    @Test
    void servesAThreadPool() throws InterruptedException {
      BoundedBuffer<Runnable> buffer = new BoundedBuffer<>(3);
      ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 1, 0, SECONDS, buffer);
      BoundedBuffer<String> gate = new BoundedBuffer<>(1);
      CountDownLatch ran = new CountDownLatch(2);
      try {
        pool.execute(gate::takeUninterruptibly);
        Runnable removed = () -> {};
        pool.execute(removed);
        assertTrue(pool.submit(() -> {}).cancel(false));
        pool.execute(ran::countDown);
        assertThrows(RejectedExecutionException.class, () -> pool.execute(() -> {}));
        assertTrue(pool.remove(removed));
        pool.purge();
        assertEquals(1, buffer.size());
        pool.execute(ran::countDown);
      } finally {
        gate.add("open");
        pool.shutdown();
      }
      assertTrue(pool.awaitTermination(30, SECONDS));
      assertEquals(0, ran.getCount());
    }
  }

  private static <E> Iterator<E> skip(Iterator<E> iterator, int count) {
    for (int i = 0; i < count; i++) {
      iterator.next();
    }
    return iterator;
  }
}
