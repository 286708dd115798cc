package dev.interlock.semaphore;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.PARKS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.DropIn;
import dev.interlock.testing.PermitLock;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.LockContract;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("FifoSemaphore")
class FifoSemaphoreTest extends ConcurrentTest {
  @Nested
  class OnePermit extends LockContract {
    OnePermit() {
      super(() -> new PermitLock(Waiting.ADAPTIVE), FIFO, PARKS, DROP_IN);
    }
  }

  @Nested
  class OnePermitSpinning extends LockContract {
    OnePermitSpinning() {
      super(() -> new PermitLock(Waiting.SPIN), DROP_IN);
    }
  }

  @Test
  void hasEveryPublicMethodOfSemaphore() {
    DropIn.assertHasEveryPublicMethod(Semaphore.class, FifoSemaphore.class);
    assertTrue(new FifoSemaphore(0).isFair());
  }

  @Tag("fifo")
  @Test
  void isFairEvenIfAskedNotToBe() {
    FifoSemaphore semaphore = new FifoSemaphore(1, false);
    Call<Void> large = a.queue(() -> semaphore.acquire(2));
    assertTrue(semaphore.isFair());
    assertFalse(semaphore.tryAcquire());
    semaphore.release();
    large.join();
  }

  /** With nobody queued there is no order to differ in. */
  @Tag("exclusion")
  @Test
  void countsAsTheJdkDoesOnOneThread() {
    class Reference extends Semaphore {
      private static final long serialVersionUID = 1;

      Reference(int permits) {
        super(permits, true);
      }

      void reduce(int reduction) {
        reducePermits(reduction);
      }
    }
    Random random = Seeded.forTest("FifoSemaphore against the JDK").random(0);
    Reference jdk = new Reference(-2);
    FifoSemaphore ours = new FifoSemaphore(-2);
    for (int step = 0; step < 5_000; step++) {
      int n = random.nextInt(4);
      switch (random.nextInt(8)) {
        case 0 -> assertEquals(jdk.drainPermits(), ours.drainPermits());
        case 1 -> {
          jdk.reduce(n);
          ours.reducePermits(n);
        }
        case 2, 3, 4 -> assertEquals(jdk.tryAcquire(n), ours.tryAcquire(n));
        default -> {
          jdk.release(n);
          ours.release(n);
        }
      }
      assertEquals(jdk.availablePermits(), ours.availablePermits());
    }
  }

  @Tag("exclusion")
  @Tag("wake-up")
  @ParameterizedTest
  @MethodSource("dev.interlock.semaphore.AcquireForm#waiting")
  void takesAllItsPermitsAtOnce(AcquireForm form) {
    FifoSemaphore semaphore = new FifoSemaphore(-1);
    Call<Boolean> waiter = a.queueGet(() -> form.acquire(semaphore, 3, Timeouts.LONGEST));
    semaphore.release(3);
    waiter.assertStillWaiting();
    assertEquals(2, semaphore.availablePermits());
    semaphore.release(2);
    assertEquals(1, semaphore.availablePermits());
    assertTrue(waiter.join());
  }

  @Tag("fifo")
  @Tag("wake-up")
  @Test
  void aReleaseServesTheOldestAsFarAsItGoes() {
    FifoSemaphore semaphore = new FifoSemaphore(0);
    Call<Void> one = a.queue(() -> semaphore.acquire(1));
    Call<Void> two = b.queue(() -> semaphore.acquire(2));
    Call<Void> three = c.queue(() -> semaphore.acquire(3));
    Call<Void> small = d.queue(() -> semaphore.acquire(1));
    semaphore.release(5);
    assertQueued(semaphore, c, d);
    assertEquals(2, semaphore.availablePermits());
    one.join();
    two.join();
    small.assertStillWaiting();
    semaphore.release(2);
    assertQueued(semaphore);
    three.join();
    small.join();
  }

  @Tag("fifo")
  @ParameterizedTest
  @EnumSource
  void noFormOvertakesALargerRequest(AcquireForm form) {
    FifoSemaphore semaphore = new FifoSemaphore(1);
    Call<Void> large = a.queue(() -> semaphore.acquire(2));
    Call<Boolean> small = b.startGet(() -> form.acquire(semaphore, 1, Timeouts.SHORT));
    if (form.isTry()) {
      assertFalse(small.join());
    } else {
      small.untilParked();
    }
    assertFalse(semaphore.tryAcquire());
    assertEquals(0, semaphore.drainPermits());
    assertEquals(1, semaphore.availablePermits());
    semaphore.release(2);
    large.join();
    assertEquals(!form.isTry(), small.join());
  }

  @Tag("fifo")
  @Test
  void aThreadCannotCatchItsOwnRelease() {
    FifoSemaphore semaphore = new FifoSemaphore(0);
    Call<Void> waiter = a.queue(semaphore::acquire);
    semaphore.release();
    assertFalse(semaphore.tryAcquire());
    waiter.join();
  }

  @Tag("cancellation")
  @Test
  void aCancelledHeadLetsInThoseItWasBlocking() {
    FifoSemaphore semaphore = new FifoSemaphore(2);
    Call<Void> head = a.queue(() -> semaphore.acquire(3));
    Call<Void> second = b.queue(semaphore::acquire);
    Call<Void> third = c.queue(semaphore::acquire);
    Call<Void> fourth = d.queue(semaphore::acquire);
    a.interrupt();
    head.fails(InterruptedException.class);
    second.join();
    third.join();
    fourth.assertStillWaiting();
    assertQueued(semaphore, d);
    assertEquals(0, semaphore.availablePermits());
  }

  @Tag("cancellation")
  @Test
  void aHeadThatTimesOutLetsInThoseItWasBlocking() {
    FifoSemaphore semaphore = new FifoSemaphore(1);
    Call<Boolean> head = a.startGet(() -> semaphore.tryAcquire(2, 30, MILLISECONDS));
    eventually(() -> semaphore.hasQueuedThreads() || head.isDone());
    b.run(semaphore::acquire);
    assertFalse(head.join());
    assertEquals(0, semaphore.availablePermits());
  }

  @Tag("cancellation")
  @Test
  void aCancellationWakesNobodyElse() {
    FifoSemaphore semaphore = new FifoSemaphore(0);
    Call<Void> head = a.queue(semaphore::acquire);
    Call<Void> second = b.queue(semaphore::acquire);
    a.interrupt();
    head.fails(InterruptedException.class);
    second.assertStillWaiting();
    assertQueued(semaphore, b);
  }

  @Tag("wake-up")
  @Test
  void aRequestForNothingWaitsOutADebtUntilItIsDrained() {
    FifoSemaphore semaphore = new FifoSemaphore(-2);
    Call<Void> waiter = a.queue(() -> semaphore.acquire(0));
    assertEquals(-2, semaphore.drainPermits());
    waiter.join();
  }

  @Test
  void refusesNegativeNumbers() {
    FifoSemaphore semaphore = FifoSemaphore.bounded(2);
    for (AcquireForm form : AcquireForm.values()) {
      assertMentions(
          a.fails(IllegalArgumentException.class, () -> form.acquire(semaphore, -7)), "-7");
    }
    assertThrows(IllegalArgumentException.class, () -> semaphore.release(-1));
    assertThrows(IllegalArgumentException.class, () -> semaphore.reducePermits(-1));
    assertThrows(IllegalArgumentException.class, () -> semaphore.resize(-1));
    assertThrows(IllegalArgumentException.class, () -> FifoSemaphore.bounded(-1));
    assertLevel(semaphore, 2, 2);
  }

  @Test
  void theCountNeitherOverflowsNorUnderflows() {
    FifoSemaphore full = new FifoSemaphore(Integer.MAX_VALUE);
    assertThrows(Error.class, full::release);
    assertEquals(Integer.MAX_VALUE, full.availablePermits());
    assertTrue(full.tryAcquire(Integer.MAX_VALUE));

    FifoSemaphore empty = new FifoSemaphore(Integer.MIN_VALUE);
    assertThrows(Error.class, () -> empty.reducePermits(1));
    assertFalse(empty.tryAcquire(Integer.MAX_VALUE));
    empty.release(Integer.MAX_VALUE);
    assertEquals(-1, empty.availablePermits());
  }

  @Test
  void aHoldReleasesItsPermitsOnceFromAnyThread() throws InterruptedException {
    FifoSemaphore semaphore = new FifoSemaphore(5);
    try (Hold hold = semaphore.hold(3)) {
      assertEquals(2, semaphore.availablePermits());
      inParallel(3, index -> hold.close());
      assertEquals(5, semaphore.availablePermits());
    }
    assertEquals(5, semaphore.availablePermits());
  }

  @Tag("bound")
  @Test
  void refusesAnOverRelease() {
    FifoSemaphore semaphore = FifoSemaphore.bounded(1).named("pool");
    assertTrue(semaphore.tryAcquire());
    assertThrows(IllegalStateException.class, () -> semaphore.release(2));
    assertThrows(IllegalStateException.class, () -> semaphore.release(Integer.MAX_VALUE));
    semaphore.release();
    assertMentions(assertThrows(IllegalStateException.class, semaphore::release), "pool");
    assertLevel(semaphore, 1, 1);
  }

  @Tag("bound")
  @Test
  void aRefusedReleaseServesNoWaiter() {
    FifoSemaphore semaphore = FifoSemaphore.bounded(1);
    assertTrue(semaphore.tryAcquire());
    Call<Void> waiter = a.queue(semaphore::acquire);
    assertThrows(IllegalStateException.class, () -> semaphore.release(2));
    assertQueued(semaphore, a);
    semaphore.release();
    waiter.join();
  }

  @Tag("bound")
  @ParameterizedTest
  @EnumSource
  void refusesARequestForMoreThanTheBound(AcquireForm form) {
    FifoSemaphore semaphore = FifoSemaphore.bounded(2);
    assertRefused(form, a.startGet(() -> form.acquire(semaphore, 3)));
    assertTrue(semaphore.tryAcquire(2));
  }

  @Tag("bound")
  @ParameterizedTest
  @MethodSource("dev.interlock.semaphore.AcquireForm#waiting")
  void shrinkingRefusesAQueuedRequestThatNoLongerFits(AcquireForm form) {
    FifoSemaphore semaphore = FifoSemaphore.bounded(3);
    assertTrue(semaphore.tryAcquire());
    Call<Boolean> large = a.queueGet(() -> form.acquire(semaphore, 3));
    Call<Void> small = b.queue(semaphore::acquire);
    semaphore.resize(2);
    assertRefused(form, large);
    small.join();
    assertLevel(semaphore, 0, 2);
  }

  @Tag("bound")
  @Test
  void permitsThatAreOutStayOutThroughAResize() {
    FifoSemaphore semaphore = FifoSemaphore.bounded(3);
    assertTrue(semaphore.tryAcquire(3));
    Call<Void> waiter = a.queue(semaphore::acquire);
    semaphore.resize(1);
    assertLevel(semaphore, -2, 1);
    assertEquals(0, semaphore.drainPermits());
    semaphore.release(2);
    assertQueued(semaphore, a);
    semaphore.resize(4);
    waiter.join();
    assertLevel(semaphore, 2, 4);
    semaphore.release(2);
    assertThrows(IllegalStateException.class, semaphore::release);
  }

  @Tag("bound")
  @Test
  void aBoundOfZeroPausesEveryRequest() {
    FifoSemaphore semaphore = FifoSemaphore.bounded(0);
    Call<Void> waiter = a.queue(() -> semaphore.acquire(2));
    semaphore.resize(Integer.MAX_VALUE);
    waiter.join();
    assertLevel(semaphore, Integer.MAX_VALUE - 2, Integer.MAX_VALUE);
  }

  @Tag("bound")
  @Test
  void reducingLowersTheBoundToo() {
    FifoSemaphore semaphore = FifoSemaphore.bounded(3);
    assertTrue(semaphore.tryAcquire(2));
    semaphore.reducePermits(2);
    assertThrows(IllegalArgumentException.class, () -> semaphore.reducePermits(2));
    assertLevel(semaphore, -1, 1);
  }

  @Test
  void withNoBoundThereIsNothingToResize() {
    FifoSemaphore semaphore = new FifoSemaphore(1);
    assertThrows(IllegalStateException.class, () -> semaphore.resize(2));
    assertLevel(semaphore, 1, Integer.MAX_VALUE);
  }

  @Tag("shutdown")
  @Test
  void shutdownFailsEveryPresentAndLaterAcquire() {
    FifoSemaphore semaphore = new FifoSemaphore(1).named("pool");
    List<Call<Boolean>> waiters =
        AcquireForm.waiting().stream()
            .map(form -> actor(form.name()).queueGet(() -> form.acquire(semaphore, 2)))
            .toList();
    assertFalse(semaphore.isShutdown());
    semaphore.shutdown();
    waiters.forEach(
        call -> assertMentions(call.fails(IllegalStateException.class), "pool", "shut down"));
    assertQueued(semaphore);

    semaphore.release(2);
    semaphore.shutdown();
    assertTrue(semaphore.isShutdown());
    for (AcquireForm form : AcquireForm.values()) {
      a.fails(IllegalStateException.class, () -> form.acquire(semaphore, 1));
      a.fails(IllegalStateException.class, () -> form.acquire(semaphore, 0, Timeouts.ZERO));
    }
    assertEquals(0, semaphore.drainPermits());
    assertEquals(3, semaphore.availablePermits());
  }

  @Tag("shutdown")
  @Test
  void shutdownKeepsAnUninterruptibleWaitersInterrupt() {
    FifoSemaphore semaphore = new FifoSemaphore(0);
    Call<Void> waiter = a.queue(semaphore::acquireUninterruptibly);
    a.interrupt();
    waiter.assertStillWaiting();
    semaphore.shutdown();
    waiter.fails(IllegalStateException.class);
    assertTrue(waiter.leftInterrupted());
  }

  @Tag("shutdown")
  @Test
  void shutdownDoesNotTakeBackAPermitThatWasHandedOver() {
    FifoSemaphore semaphore = new FifoSemaphore(0);
    Call<Void> waiter = a.queue(semaphore::acquire);
    semaphore.release();
    semaphore.shutdown();
    waiter.join();
    assertEquals(0, semaphore.availablePermits());
  }

  @Test
  void toStringShowsTheState() {
    FifoSemaphore semaphore = FifoSemaphore.bounded(7).named("pool");
    assertTrue(semaphore.tryAcquire(4));
    a.queue(() -> semaphore.acquire(5));
    assertMentions(semaphore, "FifoSemaphore", "pool", "3 of 7", "1 waiting");
    semaphore.shutdown();
    assertMentions(semaphore, "shut down");
  }

  @Test
  void aDeserializedSemaphoreHasThePermitsAndNoWaiters() {
    FifoSemaphore semaphore = new FifoSemaphore(2).named("pool");
    a.queue(() -> semaphore.acquire(3));
    FifoSemaphore copy = DropIn.roundTrip(semaphore);
    assertMentions(copy, "pool");
    assertQueued(copy);
    assertTrue(copy.tryAcquire(2));
    assertEquals(2, semaphore.availablePermits());
    assertLevel(DropIn.roundTrip(new FifoSemaphore(-3)), -3, Integer.MAX_VALUE);
  }

  @Tag("bound")
  @Tag("shutdown")
  @Test
  void aDeserializedSemaphoreKeepsItsBoundAndItsShutdown() {
    FifoSemaphore semaphore = FifoSemaphore.bounded(3);
    assertTrue(semaphore.tryAcquire(3));
    semaphore.resize(2);
    semaphore.shutdown();
    FifoSemaphore copy = DropIn.roundTrip(semaphore);
    assertLevel(copy, -1, 2);
    assertThrows(IllegalStateException.class, copy::tryAcquire);
    assertThrows(IllegalStateException.class, () -> copy.release(4));
  }

  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  @Tag("bound")
  @ParameterizedTest
  @EnumSource(names = {"ADAPTIVE", "PARK"})
  void survivesARandomMixOfFormsSizesResizesAndInterrupts(Waiting waiting) {
    Seeded seeded = Seeded.forTest("FifoSemaphore mix, " + waiting);
    int most = 4;
    FifoSemaphore semaphore = FifoSemaphore.bounded(most, waiting);
    AtomicInteger out = new AtomicInteger();
    AcquireForm[] forms = AcquireForm.values();
    inParallelWithInterrupts(
        6,
        seeded,
        index -> {
          Random random = seeded.random(index);
          for (int i = 0; i < 1_000; i++) {
            int permits = random.nextInt(most);
            try {
              if (!forms[random.nextInt(forms.length)].acquire(semaphore, permits, Timeouts.TINY)) {
                continue;
              }
            } catch (InterruptedException expected) {
              continue;
            }
            assertTrue(out.addAndGet(permits) <= most, "too many permits are out");
            switch (random.nextInt(16)) {
              case 0 -> LockSupport.parkNanos(1);
              case 1 -> semaphore.resize(most - random.nextInt(2));
              default -> {}
            }
            out.addAndGet(-permits);
            semaphore.release(permits);
          }
        });
    assertQueued(semaphore);
    assertEquals(semaphore.maxPermits(), semaphore.drainPermits());
  }

  private static void assertRefused(AcquireForm form, Call<Boolean> call) {
    if (form.isTry()) {
      assertFalse(call.join());
    } else {
      call.fails(IllegalArgumentException.class);
    }
  }

  private static void assertLevel(FifoSemaphore semaphore, int available, int bound) {
    assertEquals(available, semaphore.availablePermits());
    assertEquals(bound, semaphore.maxPermits());
  }

  private static void assertQueued(FifoSemaphore semaphore, Actor... actors) {
    assertEquals(
        Arrays.stream(actors).map(Actor::thread).toList(),
        List.copyOf(semaphore.getQueuedThreads()));
    assertEquals(actors.length, semaphore.getQueueLength());
    assertEquals(actors.length > 0, semaphore.hasQueuedThreads());
  }
}
