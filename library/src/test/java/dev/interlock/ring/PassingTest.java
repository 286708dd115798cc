package dev.interlock.ring;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Eventually.letPass;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.ForkedJvm;
import dev.interlock.testing.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The order of service in the many-to-many rings. */
@Tag("no-starvation")
class PassingTest extends ConcurrentTest {
  /** A newcomer that runs beats a waiter that must wake nearly every time, if it is let. */
  private static final int ROUNDS = 20;

  private static final Duration OVERDUE = Duration.ofMillis(2);

  @Tag("KFifo")
  @Test
  void anOverdueWaiterIsNotPassedByATry() {
    KFifo<Integer> fifo = KFifo.manyToMany(1, Waiting.PARK);
    assertNotPassed(fifo::take, () -> fifo.add(1), () -> assertNull(fifo.poll()));
    fifo.add(1);
    assertNotPassed(() -> fifo.put(2), fifo::remove, () -> assertFalse(fifo.offer(3)));
  }

  @Tag("RecordKFifo")
  @Test
  void anOverdueWaiterForARecordIsNotPassedByATry() {
    RecordKFifo fifo = RecordKFifo.manyToMany(8, Waiting.PARK);
    byte[] record = new byte[4];
    assertNotPassed(fifo::take, () -> fifo.put(record), () -> assertNull(fifo.poll()));
    assertTrue(fifo.offer(record));
    assertNotPassed(() -> fifo.put(record), fifo::skip, () -> assertFalse(fifo.offer(record)));
  }

  @Tag("ByteKFifo")
  @Test
  void anOverdueStreamIsNotPassedByATry() {
    ByteKFifo fifo = ByteKFifo.manyToMany(1, Waiting.PARK);
    byte[] one = new byte[1];
    assertNotPassed(
        fifo.inputStream()::read,
        () -> fifo.offer(one, 0, 1),
        () -> assertEquals(0, fifo.poll(one, 0, 1)));
    assertEquals(1, fifo.offer(one, 0, 1));
    assertNotPassed(
        () -> fifo.outputStream().write(1),
        fifo::clear,
        () -> assertEquals(0, fifo.offer(one, 0, 1)));
  }

  private void assertNotPassed(Action wait, Action serve, Action findNothing) {
    for (int round = 0; round < ROUNDS; round++) {
      Call<Void> waiter = a.queue(wait);
      letPass(OVERDUE);
      b.run(
          () -> {
            serve.run();
            findNothing.run();
          });
      waiter.join();
    }
  }

  @Tag("KFifo")
  @Test
  void anOverdueWaiterIsNotPassedByACallThatWaits() {
    KFifo<Integer> fifo = KFifo.manyToMany(1, Waiting.PARK);
    for (int round = 0; round < ROUNDS; round++) {
      Call<Integer> first = a.queueGet(fifo::take);
      letPass(OVERDUE);
      Call<Integer> second =
          b.startGet(
              () -> {
                fifo.add(1);
                return fifo.take();
              });
      assertEquals(1, first.join());
      fifo.add(2);
      assertEquals(2, second.join());
    }
  }

  @Tag("KFifo")
  @Test
  void aTryThatGivesWayStillGetsWhatIsLeft() {
    KFifo<Integer> fifo = KFifo.manyToMany(2, Waiting.PARK);
    for (int round = 0; round < ROUNDS; round++) {
      Call<Integer> waiter = a.queueGet(fifo::take);
      letPass(OVERDUE);
      assertEquals(2, fifo.offer(new Integer[] {1, 2}, 0, 2));
      assertEquals(2, fifo.poll());
      assertEquals(1, waiter.join());
    }
  }

  @Tag("KFifo")
  @Test
  void waitersAreServedOldestFirstAndOnlyOneIsWoken() {
    KFifo<Integer> fifo = KFifo.manyToMany(64, Waiting.PARK);
    List<Call<Long>> takes = new ArrayList<>();
    for (Actor actor : actors(32)) {
      int expected = takes.size();
      takes.add(
          actor.queueGet(() -> Threads.timesParkedIn(() -> assertEquals(expected, fifo.take()))));
    }
    long parks = 0;
    for (int i = 0; i < takes.size(); i++) {
      fifo.add(i);
      parks += takes.get(i).join();
    }
    assertTrue(parks <= 2L * takes.size(), parks + " parks"); // A left-over permit adds one.
  }

  @Tag("RecordKFifo")
  @Test
  void shortRecordsThatWaitDoNotStarveALongOne() {
    RecordKFifo fifo = RecordKFifo.manyToMany(64, Waiting.PARK);
    assertTrue(fifo.offer(new byte[8]));
    Call<Void> longOne = a.queue(() -> fifo.put(new byte[52]));
    letPass(OVERDUE);
    Call<Void> shortOne = b.queue(() -> fifo.put(new byte[1]));
    assertTrue(fifo.offer(new byte[2])); // A try is never refused while its record fits.
    fifo.clear();
    longOne.join();
    shortOne.join();
    assertEquals(52, fifo.nextLength());
  }

  @Tag("KFifo")
  @ParameterizedTest
  @ValueSource(strings = {"take", "poll", "put", "offer"})
  void aPinnedThreadGetsWhatTheOldestWaiterCannotComeFor(String call) throws Exception {
    Threads.virtual();
    ForkedJvm.run(List.of("-Djdk.virtualThreadScheduler.parallelism=1"), Pinned.class, call);
  }

  @Tag("KFifo")
  @Test
  void aPinnedThreadThatGaveWayGetsWhatTheNextWaiterCannotComeFor() throws Exception {
    Threads.virtual();
    ForkedJvm.run(List.of("-Djdk.virtualThreadScheduler.parallelism=1"), PinnedBehindTwo.class);
  }

  @Tag("KFifo")
  @Test
  void aTryGetsWhatAWaiterWokeForButCannotComeFor() throws Exception {
    Threads.virtual();
    ForkedJvm.run(List.of("-Djdk.virtualThreadScheduler.parallelism=1"), LostCarrier.class);
  }

  private static Thread queue(Thread thread) {
    thread.setDaemon(true);
    thread.start();
    eventually(() -> thread.getState() == Thread.State.WAITING);
    return thread;
  }

  /** A class initializer pins the only carrier. The oldest waiter needs none, but the next does. */
  static final class PinnedBehindTwo {
    private static final Ring RING = Ring.manyToMany("KFifo", 4, Waiting.PARK);

    private static final class Entry {
      static final boolean ENTERED = enter();

      private static boolean enter() {
        RING.producer.publishWithFence(3); // Wakes nobody, so the oldest is sure to be there still.
        RING.consumer.enterWhenAvailableUninterruptibly(1);
        RING.consumer.exit();
        return true;
      }
    }

    private static void take() {
      RING.consumer.enterWhenAvailableUninterruptibly(1);
      RING.consumer.advance(1);
      RING.consumer.exit();
    }

    public static void main(String[] arguments) throws Exception {
      queue(new Thread(PinnedBehindTwo::take));
      Thread next = queue(Threads.virtual().newThread(PinnedBehindTwo::take));
      letPass(OVERDUE);
      FutureTask<Boolean> pinned = new FutureTask<>(() -> Entry.ENTERED);
      Threads.virtual().newThread(pinned).start();
      eventually(pinned::isDone, () -> "the pinned thread is stuck");
      assertTrue(pinned.get());
      eventually(() -> !next.isAlive(), () -> "the next waiter is stuck");
    }
  }

  /**
   * A virtual waiter wakes while a try is reserving the end for it, parks on the end's lock, and
   * never gets its carrier back. The steps of that try are taken one by one.
   */
  static final class LostCarrier {
    private static volatile boolean carrierTaken;
    private static volatile boolean over;

    public static void main(String[] arguments) {
      Ring ring = Ring.manyToMany("KFifo", 4, Waiting.PARK);
      SlotWaitQueue waiters = (SlotWaitQueue) ring.consumer.waiters();
      Thread oldest =
          queue(
              Threads.virtual()
                  .newThread(() -> ring.consumer.enterWhenAvailableUninterruptibly(1)));
      ring.consumer.enter();
      ring.producer.publishWithFence(1);
      waiters.reserveFor(waiters.oldest());
      eventually(() -> LockSupport.getBlocker(oldest) instanceof Mutex);
      Threads.virtual().newThread(LostCarrier::keepCarrier).start();
      eventually(() -> carrierTaken);
      ring.consumer.exit();

      FutureTask<Outcome> awaited =
          new FutureTask<>(() -> waiters.awaitReservation(Deadline.UNINTERRUPTIBLE));
      Thread trying = new Thread(awaited);
      trying.setDaemon(true);
      trying.start();
      try {
        eventually(awaited::isDone, () -> "the try waits for ever");
        assertEquals(1, ring.consumer.skip(1));
      } finally {
        over = true;
      }
    }

    private static void keepCarrier() {
      carrierTaken = true;
      while (!over) {
        Thread.onSpinWait();
      }
    }
  }

  /** A class initializer pins the only carrier, makes a slot available, and asks for it. */
  static final class Pinned {
    private static final KFifo<Integer> FIFO = KFifo.manyToMany(1);
    private static Callable<Boolean> pinnedCall;

    private static final class Initializer {
      static final boolean SUCCEEDED = run();

      private static boolean run() {
        try {
          return pinnedCall.call();
        } catch (Exception e) {
          throw new AssertionError(e);
        }
      }
    }

    public static void main(String[] arguments) throws Exception {
      pinnedCall =
          switch (arguments[0]) {
            case "take" -> () -> FIFO.add(1) && FIFO.take() == 1;
            case "poll" -> () -> FIFO.add(1) && FIFO.poll() != null;
            case "put" -> () -> FIFO.remove() == 0 && FIFO.offer(1, Duration.ofDays(1));
            default -> () -> FIFO.remove() == 0 && FIFO.offer(1);
          };
      boolean consumes = List.of("take", "poll").contains(arguments[0]);
      if (!consumes) {
        FIFO.add(0);
      }
      Thread oldest =
          Threads.virtual()
              .newThread(consumes ? FIFO::takeUninterruptibly : () -> FIFO.putUninterruptibly(2));
      oldest.start();
      eventually(() -> oldest.getState() == Thread.State.WAITING);
      letPass(OVERDUE);
      FutureTask<Boolean> pinned = new FutureTask<>(() -> Initializer.SUCCEEDED);
      Threads.virtual().newThread(pinned).start();
      eventually(pinned::isDone, () -> "the pinned thread is stuck");
      assertTrue(pinned.get());
      assertTrue(consumes ? FIFO.add(2) : FIFO.remove() == 1);
      eventually(() -> !oldest.isAlive(), () -> "the oldest waiter is stuck");
    }
  }
}
