package dev.interlock.barrier;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Threads.timesParkedIn;
import static java.lang.Thread.State.WAITING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Eventually;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.SmallPool;
import dev.interlock.testing.Timeouts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link CyclicBarrier} does, and so what {@link Barrier} must. */
abstract class CyclicBarrierContract extends ConcurrentTest {
  private final BiFunction<Integer, Runnable, CyclicBarrier> factory;
  private CyclicBarrier barrier;

  CyclicBarrierContract(BiFunction<Integer, Runnable, CyclicBarrier> factory) {
    this.factory = factory;
  }

  @Test
  void needsAtLeastOneParty() {
    assertThrows(IllegalArgumentException.class, () -> create(0, null));
    assertThrows(IllegalArgumentException.class, () -> create(-1, () -> {}));
    create(Integer.MAX_VALUE, null);
    assertEquals(Integer.MAX_VALUE, barrier.getParties());
  }

  @Tag("index")
  @Test
  void aSinglePartyNeverWaits() throws Exception {
    AtomicInteger runs = new AtomicInteger();
    create(1, runs::incrementAndGet);
    assertEquals(0, barrier.await());
    assertEquals(0, await(Timeouts.MOST_NEGATIVE));
    assertEquals(2, runs.get());
  }

  @Tag("index")
  @Tag("wake-up")
  @Test
  void indexesCountDownAndTheLastPartyRunsTheAction() {
    List<Thread> ranAction = new ArrayList<>();
    create(3, () -> ranAction.add(Thread.currentThread()));
    for (int round = 0; round < 3; round++) {
      Call<Integer> first = a.queueGet(barrier::await);
      assertEquals(1, barrier.getNumberWaiting());
      Call<Integer> second = b.queueGet(() -> await(Timeouts.LONGEST));
      assertEquals(2, barrier.getNumberWaiting());
      LockSupport.unpark(a.thread());
      first.assertStillWaiting();
      assertEquals(0, c.get(() -> await(Timeouts.ZERO)));
      assertEquals(2, first.join());
      assertEquals(1, second.join());
      assertEquals(0, barrier.getNumberWaiting());
    }
    assertEquals(Collections.nCopies(3, c.thread()), ranAction);
  }

  @Tag("wake-up")
  @Test
  void partiesDoNotStarveAForkJoinPool() {
    create(2 * SmallPool.WORKERS + 1, null);
    SmallPool.assertNotStarvedBy(barrier::await, barrier::await);
  }

  @Test
  void partiesWaitInAForkJoinPoolThatMayNotGrow() {
    create(3, null);
    try (SmallPool pool = SmallPool.thatMayNotGrow()) {
      Call<Void> first = pool.start(barrier::await).untilParked();
      Call<Void> second = pool.start(barrier::await).untilParked();
      a.run(barrier::await);
      first.join();
      second.join();
    }
  }

  /** Each action lets two of the crowd through, and must not wake the rest. */
  @Test
  void aCrowdBehindSlowActionsIsNotWokenByEach() {
    int crowd = 60;
    Semaphore actionMayEnd = new Semaphore(0);
    create(2, actionMayEnd::acquireUninterruptibly);
    List<Actor> parties = actors(crowd);
    List<Call<Long>> calls = new ArrayList<>();
    parties.forEach(party -> calls.add(party.queueGet(() -> timesParkedIn(barrier::await))));
    for (int round = 0; round < crowd / 2; round++) {
      eventually(
          () ->
              actionMayEnd.availablePermits() == 0
                  && actionMayEnd.hasQueuedThreads()
                  && parties.stream().allMatch(party -> party.thread().getState() == WAITING));
      actionMayEnd.release();
    }
    long parks = calls.stream().mapToLong(Call::join).sum();
    assertTrue(parks <= 5L * crowd, parks + " parks");
  }

  @Test
  void aPartyRestsWithoutATimerUntilItsRoundEnds() {
    create(3, null);
    Call<Long> first = a.queueGet(() -> timesParkedIn(barrier::await));
    Eventually.letPass(Timeouts.SHORT.duration);
    Call<Integer> second = b.queueGet(barrier::await);
    first.until(() -> a.thread().getState() == WAITING);
    c.run(barrier::await);
    second.join();
    assertTrue(first.join() <= 2, "one park, and one for a permit that was left over");
  }

  @Tag("exclusion")
  @Test
  void aFastPartyCannotLapASlowOne() {
    create(2, null);
    Call<Integer> slow = b.queueGet(barrier::await);
    Call<Integer> fast =
        a.queueGet(
            () -> {
              barrier.await();
              return barrier.await();
            });
    assertEquals(1, slow.join());
    fast.until(() -> barrier.getNumberWaiting() == 1).assertStillWaiting();
    assertEquals(0, b.get(() -> barrier.await()));
    assertEquals(1, fast.join());
  }

  @Tag("exclusion")
  @Test
  void nobodyLeavesAndTheNextRoundDoesNotBeginWhileTheActionRuns() {
    Semaphore gate = new Semaphore(0);
    create(2, gate::acquireUninterruptibly);
    Call<Integer> first = a.queueGet(barrier::await);
    Call<Integer> last = b.queueGet(barrier::await);
    Call<Integer> early = c.queueGet(barrier::await);
    first.assertStillWaiting();
    gate.release(2);
    assertEquals(1, first.join());
    assertEquals(0, last.join());
    early.until(() -> barrier.getNumberWaiting() == 1);
    assertEquals(0, d.get(() -> barrier.await()));
    assertEquals(1, early.join());
  }

  @Tag("cancellation")
  @Tag("wake-up")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anInterruptBreaksIt(boolean timed) {
    create(3, null);
    Call<Integer> other = a.queueGet(barrier::await);
    Call<Integer> victim = b.queueGet(() -> timed ? await(Timeouts.LONG) : barrier.await());
    b.interrupt();
    victim.fails(InterruptedException.class);
    assertFalse(victim.leftInterrupted());
    other.fails(BrokenBarrierException.class);
    assertBrokenUntilReset();
  }

  @Tag("cancellation")
  @Test
  void anEarlierInterruptBreaksItEvenForTheLastParty() {
    AtomicInteger runs = new AtomicInteger();
    create(2, runs::incrementAndGet);
    Call<Integer> other = a.queueGet(barrier::await);
    Call<Integer> victim = b.startGet(this::awaitInterrupted);
    victim.fails(InterruptedException.class);
    assertFalse(victim.leftInterrupted());
    other.fails(BrokenBarrierException.class);
    assertEquals(0, runs.get());
    assertBrokenUntilReset();
  }

  @Tag("cancellation")
  @Test
  void breakageIsReportedAheadOfAnEarlierInterrupt() {
    create(2, null);
    a.fails(TimeoutException.class, () -> await(Timeouts.ZERO));
    Call<Integer> call = a.startGet(this::awaitInterrupted);
    call.fails(BrokenBarrierException.class);
    assertTrue(call.leftInterrupted());
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource(names = {"MOST_NEGATIVE", "ZERO", "SHORT"})
  void aTimeOutBreaksIt(Timeouts timeout) {
    create(3, null);
    Call<Integer> other = a.queueGet(barrier::await);
    long start = System.nanoTime();
    b.fails(TimeoutException.class, () -> await(timeout));
    assertTrue(System.nanoTime() - start >= timeout.nanos());
    other.fails(BrokenBarrierException.class);
    assertBrokenUntilReset();
  }

  @Tag("cancellation")
  @Test
  void aNullUnitIsNoArrival() {
    create(2, null);
    a.fails(NullPointerException.class, () -> barrier.await(1, null));
    assertWorks();
  }

  @Tag("cancellation")
  @Test
  void onceTheLastPartyHasArrivedAnInterruptIsTooLate() {
    Semaphore gate = new Semaphore(0);
    create(2, gate::acquireUninterruptibly);
    Call<Integer> first = a.queueGet(barrier::await);
    Call<Integer> last = b.queueGet(barrier::await);
    a.interrupt();
    first.assertStillWaiting();
    gate.release(2);
    assertEquals(1, first.join());
    assertTrue(first.leftInterrupted());
    assertEquals(0, last.join());
    assertWorks();
  }

  @Tag("cancellation")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFailingActionBreaksItAndReachesTheLastParty(boolean error) {
    AtomicBoolean failed = new AtomicBoolean();
    create(
        2,
        () -> {
          if (!failed.getAndSet(true)) {
            if (error) {
              throw new LinkageError();
            }
            throw new ArithmeticException();
          }
        });
    Call<Integer> first = a.queueGet(barrier::await);
    Throwable thrown = b.fails(Throwable.class, barrier::await);
    assertEquals(error ? LinkageError.class : ArithmeticException.class, thrown.getClass());
    first.fails(BrokenBarrierException.class);
    assertBrokenUntilReset();
  }

  @Tag("reset")
  @Test
  void resetBreaksTheRoundInProgressAndLeavesItAsNew() {
    create(3, null);
    barrier.reset();
    Call<Integer> first = a.queueGet(barrier::await);
    Call<Integer> second = b.queueGet(() -> await(Timeouts.LONG));
    barrier.reset();
    assertWorks();
    first.fails(BrokenBarrierException.class);
    second.fails(BrokenBarrierException.class);
  }

  @Tag("reset")
  @Test
  void aCompletedRoundIsSafeFromALaterResetOrBreak() {
    create(2, null);
    for (int round = 0; round < 20; round++) {
      boolean breakFirst = round % 2 == 0;
      Call<Integer> slow = a.queueGet(barrier::await);
      b.run(
          () -> {
            barrier.await();
            if (breakFirst) {
              assertThrows(TimeoutException.class, () -> await(Timeouts.ZERO));
            }
            barrier.reset();
          });
      assertEquals(1, slow.join());
    }
  }

  @Tag("reset")
  @Test
  void resetWaitsForARunningAction() {
    Semaphore gate = new Semaphore(0);
    create(2, gate::acquireUninterruptibly);
    Call<Integer> first = a.queueGet(barrier::await);
    Call<Integer> last = b.queueGet(barrier::await);
    Call<Void> reset = c.queue(barrier::reset);
    gate.release(2);
    reset.join();
    assertEquals(1, first.join());
    assertEquals(0, last.join());
    assertWorks();
  }

  @Test
  void theActionMayQueryItsBarrier() {
    List<Object> seen = new ArrayList<>();
    create(
        2,
        () ->
            seen.addAll(
                List.of(barrier.getParties(), barrier.getNumberWaiting(), barrier.isBroken())));
    assertWorks();
    assertEquals(List.of(2, 2, false), seen);
  }

  @Tag("reset")
  @Test
  void anActionThatResetsBreaksItsOwnRoundForTheOthers() {
    AtomicBoolean hasReset = new AtomicBoolean();
    create(
        2,
        () -> {
          if (!hasReset.getAndSet(true)) {
            barrier.reset();
          }
        });
    Call<Integer> first = a.queueGet(barrier::await);
    assertEquals(0, b.get(() -> barrier.await()));
    first.fails(BrokenBarrierException.class);
    assertWorks();
  }

  /**
   * Six threads share a barrier of three. Each arrival is drawn from a pool, so none is left over.
   */
  @Tag("exclusion")
  @Tag("index")
  @Test
  void servesMoreThreadsThanParties() {
    int rounds = 500;
    int[] actions = {0};
    create(3, () -> actions[0]++);
    AtomicInteger arrivalsLeft = new AtomicInteger(3 * rounds);
    AtomicIntegerArray indexes = new AtomicIntegerArray(3);
    inParallel(
        6,
        thread -> {
          while (arrivalsLeft.getAndDecrement() > 0) {
            indexes.incrementAndGet(barrier.await());
          }
        });
    assertEquals(rounds, actions[0]);
    assertEquals(Collections.nCopies(3, rounds).toString(), indexes.toString());
  }

  @Tag("exclusion")
  @Tag("visibility")
  @Test
  void everyPartySeesWhatAllWroteInEachRound() {
    int[] cells = new int[4];
    int[] sum = {0};
    create(cells.length, () -> sum[0] = Arrays.stream(cells).sum());
    inParallel(
        cells.length,
        me -> {
          for (int round = 1; round <= 500; round++) {
            cells[me] = round;
            barrier.await();
            assertEquals(round * cells.length, sum[0]);
          }
        });
  }

  @Tag("cancellation")
  @Test
  void allPartiesPassOrNoneDoesUnderRandomTimeOutsAndInterrupts() {
    Seeded seeded = Seeded.forTest(getClass().getName());
    int parties = 3;
    int rounds = 400;
    int[] actions = new int[rounds];
    AtomicIntegerArray passes = new AtomicIntegerArray(rounds);
    Phaser lockStep =
        new Phaser(parties) {
          @Override
          protected boolean onAdvance(int phase, int registered) {
            barrier.reset();
            return false;
          }
        };
    create(parties, () -> actions[lockStep.getPhase()]++);
    inParallelWithInterrupts(
        parties,
        seeded,
        me -> {
          Random random = seeded.random(me);
          for (int round = 0; round < rounds; round++) {
            Thread.interrupted();
            try {
              await(random.nextInt(4) == 0 ? Timeouts.TINY : Timeouts.LONG);
              passes.incrementAndGet(round);
            } catch (InterruptedException | TimeoutException | BrokenBarrierException expected) {
              assertTrue(barrier.isBroken());
            }
            lockStep.arriveAndAwaitAdvance();
          }
        });
    for (int round = 0; round < rounds; round++) {
      assertEquals(actions[round] * parties, passes.get(round), "passes in round " + round);
    }
  }

  private void create(int parties, Runnable action) {
    barrier = factory.apply(parties, action);
  }

  private int await(Timeouts timeout) throws Exception {
    return barrier.await(timeout.amount, timeout.unit);
  }

  private int awaitInterrupted() throws Exception {
    Thread.currentThread().interrupt();
    return barrier.await();
  }

  private void assertBrokenUntilReset() {
    assertTrue(barrier.isBroken());
    assertEquals(0, barrier.getNumberWaiting());
    d.fails(BrokenBarrierException.class, barrier::await);
    d.fails(BrokenBarrierException.class, () -> await(Timeouts.ZERO));
    barrier.reset();
    assertWorks();
  }

  private void assertWorks() {
    assertFalse(barrier.isBroken());
    assertEquals(0, barrier.getNumberWaiting());
    inParallel(barrier.getParties(), party -> barrier.await());
  }
}
