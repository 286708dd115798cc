package dev.interlock.testkit;

import static dev.interlock.testkit.Trait.CONDITIONS;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.REENTRANT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.Hold;
import dev.interlock.HoldableLock;
import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.SmallPool;
import dev.interlock.testing.Timeouts;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What an exclusive {@link Lock} must do: each way to lock, with each outcome.
 *
 * <pre>{@code
 * class FairLockTest extends LockContract {
 *   FairLockTest() {
 *     super(() -> new ReentrantLock(true), Trait.REENTRANT, Trait.OWNED, Trait.FIFO);
 *   }
 * }
 * }</pre>
 *
 * <p>Only {@code lock()} and {@code unlock()} are needed. Unless the lock is a {@link
 * Trait#DROP_IN}, a method that throws {@link UnsupportedOperationException} is left out.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class LockContract extends Suite {
  private record Sides(Lock first, Lock second) {}

  private final Supplier<Sides> factory;
  private @Nullable List<LockForm> supported;

  /** The lock as actor A uses it. */
  private Lock lock;

  /** The lock as the other actors use it: the same object, unless the lock has two sides. */
  private Lock rival;

  /**
   * Tests a lock that any number of threads share.
   *
   * @param factory makes a new, free lock
   * @param traits what the lock promises
   */
  protected LockContract(Supplier<? extends Lock> factory, Trait... traits) {
    this(factory, lock -> lock, lock -> lock, traits);
  }

  /**
   * Tests two locks that exclude each other, such as the sides of Peterson's. One thread uses each.
   *
   * @param <T> what the two belong to
   * @param factory makes a new, free one
   * @param first gives the side that is taken first
   * @param second gives the side that waits
   * @param traits what the first side promises
   */
  protected <T> LockContract(
      Supplier<T> factory,
      Function<T, ? extends Lock> first,
      Function<T, ? extends Lock> second,
      Trait... traits) {
    super(traits);
    this.factory =
        () -> {
          T whole = factory.get();
          return new Sides(first.apply(whole), second.apply(whole));
        };
  }

  @BeforeEach
  final void createLock() {
    Sides sides = factory.get();
    lock = sides.first();
    rival = sides.second();
  }

  @Tag("exclusion")
  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("allForms")
  final void takesAFreeLockAndKeepsOthersOut(LockForm form) {
    assertTrue(a.get(() -> form.acquire(lock)), "a free lock was refused");
    assertKeptOut(b, rival);
    a.run(lock::unlock);
    assertFree();
  }

  @Tag("wake-up")
  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("waitingForms")
  final void waitsUntilTheHolderUnlocks(LockForm form) {
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> form.acquire(rival));
    a.run(lock::unlock);
    assertTrue(waiter.join(), "the waiter gave up with time left");
    assertFalse(waiter.leftInterrupted(), "the interrupt status was left set");
    assertKeptOut(a, lock);
    b.run(rival::unlock);
    assertFree();
  }

  @Tag("exclusion")
  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("waitingForms")
  final void ignoresAStrayUnpark(LockForm form) {
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> form.acquire(rival));
    LockSupport.unpark(b.thread());
    waiter.assertStillWaiting();
    a.run(lock::unlock);
    assertTrue(waiter.join(), "the waiter gave up with time left");
    b.run(rival::unlock);
    assertFree();
  }

  @Tag("cancellation")
  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("allForms")
  final void onlyInterruptibleFormsHeedAnEarlierInterrupt(LockForm form) {
    Call<Boolean> call =
        a.startGet(
            () -> {
              Thread.currentThread().interrupt();
              return form.acquire(lock);
            });
    if (form.isInterruptible()) {
      call.fails(InterruptedException.class);
      assertFalse(call.leftInterrupted(), "the interrupt status was left set");
    } else {
      assertTrue(call.join(), "a free lock was refused");
      assertTrue(call.leftInterrupted(), "the interrupt status was lost");
      a.run(lock::unlock);
    }
    assertFree();
  }

  @Tag("cancellation")
  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("interruptibleForms")
  final void anInterruptEndsTheWaitAndChangesNothing(LockForm form) {
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> form.acquire(rival));
    b.interrupt();
    waiter.fails(InterruptedException.class);
    assertFalse(waiter.leftInterrupted(), "the interrupt status was left set");
    assertKeptOut(b, rival);
    a.run(lock::unlock);
    assertFree();
  }

  @Tag("cancellation")
  @Test
  final void lockWaitsThroughAnInterruptAndRestoresIt() {
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> LockForm.LOCK.acquire(rival));
    b.interrupt();
    waiter.assertStillWaiting();
    untilWaiting(waiter);
    a.run(lock::unlock);
    assertTrue(waiter.join(), "the waiter gave up with time left");
    assertTrue(waiter.leftInterrupted(), "the interrupt status was lost");
    b.run(rival::unlock);
    assertFree();
  }

  @Tag("cancellation")
  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("timedForms")
  final void timesOutNoSoonerThanAskedAndChangesNothing(LockForm form) {
    a.run(lock::lock);
    b.run(
        () -> {
          long start = System.nanoTime();
          assertFalse(form.acquire(rival, Timeouts.SHORT), "a held lock was taken");
          assertTrue(
              System.nanoTime() - start >= Timeouts.SHORT.nanos(), "the time-out came early");
        });
    a.run(lock::unlock);
    assertFree();
  }

  @Tag("cancellation")
  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("timedForms")
  final void withNoTimeTakesOnlyAFreeLock(LockForm form) {
    for (Timeouts none : List.of(Timeouts.ZERO, Timeouts.NEGATIVE, Timeouts.MOST_NEGATIVE)) {
      assertTrue(a.get(() -> form.acquire(lock, none)), "a free lock was refused with " + none);
      assertFalse(b.get(() -> form.acquire(rival, none)), "a held lock was taken with " + none);
      a.run(lock::unlock);
    }
    assertFree();
  }

  @Tag("wake-up")
  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("timedForms")
  final void theLongestTimeOutDoesNotOverflow(LockForm form) {
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> form.acquire(rival, Timeouts.LONGEST));
    waiter.assertStillWaiting();
    a.run(lock::unlock);
    assertTrue(waiter.join(), "the waiter gave up with time left");
    b.run(rival::unlock);
  }

  @Test
  @SuppressWarnings("NullAway") // Null is what is under test.
  final void refusesANullTimeOutEvenWhenFree() {
    needs(DROP_IN);
    a.fails(NullPointerException.class, () -> lock.tryLock(1, null));
    if (lock instanceof HoldableLock holdable) {
      a.fails(NullPointerException.class, () -> holdable.tryLock(null));
    }
    assertFree();
  }

  @Tag("cancellation")
  @Test
  final void aWaiterThatGivesUpNeitherStrandsNorAdmitsTheOthers() {
    assumeTrue(isShared(), "needs more than two threads");
    assumeTrue(allForms().contains(LockForm.INTERRUPTIBLY), "has no lockInterruptibly()");
    List<Actor> waiters = List.of(b, c, d);
    for (Actor quitter : waiters) {
      a.run(lock::lock);
      List<Call<Boolean>> calls = new ArrayList<>();
      waiters.forEach(waiter -> calls.add(queue(waiter, () -> pass(LockForm.INTERRUPTIBLY))));
      quitter.interrupt();
      calls.remove(waiters.indexOf(quitter)).fails(InterruptedException.class);
      calls.get(0).assertStillWaiting();
      assertFalse(calls.get(1).isDone(), "a waiter got past the holder");
      a.run(lock::unlock);
      calls.forEach(call -> assertTrue(call.join()));
      assertFree();
    }
  }

  @Tag("cancellation")
  @Tag("wake-up")
  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("interruptibleForms")
  final void anInterruptThatRacesTheUnlockLosesNeitherItselfNorTheLock(LockForm form) {
    for (int round = 0; round < 4; round++) {
      boolean interruptFirst = round % 2 == 0;
      a.run(lock::lock);
      AtomicInteger interrupts = new AtomicInteger();
      Call<Boolean> racer =
          queue(
              b,
              () -> {
                boolean passed = pass(form);
                while (interrupts.get() == 0) {
                  LockSupport.parkNanos(10_000);
                }
                return passed;
              });
      Call<Boolean> next = isShared() ? queue(c, () -> pass(LockForm.LOCK)) : null;
      a.run(
          () -> {
            if (interruptFirst) {
              b.interrupt();
              lock.unlock();
            } else {
              lock.unlock();
              b.interrupt();
            }
            interrupts.incrementAndGet();
          });
      if (racer.thrown() == null) {
        assertTrue(racer.join(), "the waiter gave up with time left");
        assertTrue(racer.leftInterrupted(), "the interrupt was swallowed");
      } else {
        racer.fails(InterruptedException.class);
      }
      assertTrue(next == null || next.join(), "the waiter gave up with time left");
      assertFree();
    }
  }

  @Test
  final void refusesToUnlockAFreeLock() {
    assumeTrue(has(OWNED) || has(DROP_IN), "checks no unlock");
    a.fails(IllegalMonitorStateException.class, lock::unlock);
    a.run(lock::lock);
    a.run(lock::unlock);
    a.fails(IllegalMonitorStateException.class, lock::unlock);
    assertFree();
  }

  @Tag("ownership")
  @Test
  final void aForeignUnlockThrowsAndHasNoEffect() {
    assumeTrue(has(OWNED) || (has(DROP_IN) && !isShared()), "any thread may unlock");
    a.run(lock::lock);
    b.fails(IllegalMonitorStateException.class, rival::unlock);
    Call<Boolean> waiter = queue(b, () -> pass(LockForm.LOCK));
    a.run(lock::unlock);
    assertTrue(waiter.join(), "the waiter gave up with time left");
    assertFree();
  }

  @Tag("reentrancy")
  @Tag("ownership")
  @Test
  final void aSecondLockByTheHolderIsCountedOrRefused() {
    assumeTrue(has(REENTRANT) || (has(OWNED) && has(DROP_IN)), "it would wait");
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> pass(LockForm.LOCK));
    for (LockForm form : allForms()) {
      Call<Boolean> again = a.startGet(() -> form.acquire(lock));
      if (has(REENTRANT)) {
        assertTrue(again.join(), form + " refused the holder");
        a.run(lock::unlock);
      } else if (form.isTry()) {
        assertFalse(again.join(), form + " let the holder in again");
      } else {
        again.fails(IllegalMonitorStateException.class);
      }
    }
    waiter.assertStillWaiting();
    a.run(lock::unlock);
    assertTrue(waiter.join(), "the waiter gave up with time left");
    assertFree();
  }

  @Test
  final void waitersDoNotGrowAForkJoinPool() {
    needs(DROP_IN);
    assumeTrue(lock == rival, "the pool needs two waiters");
    a.run(lock::lock);
    try (SmallPool pool = SmallPool.thatGrows()) {
      List<Call<Void>> waiters = new ArrayList<>();
      for (int i = 0; i < SmallPool.WORKERS; i++) {
        Call<Void> waiter =
            pool.start(
                () -> {
                  LockForm.LOCK.acquire(lock);
                  lock.unlock();
                });
        waiters.add(untilWaiting(waiter));
      }
      a.run(lock::unlock);
      waiters.forEach(Call::join);
      assertEquals(SmallPool.WORKERS, pool.workersStarted(), "workers started");
    }
  }

  @Tag("fifo")
  @Test
  final void servesEveryFormInTheOrderOfArrival() {
    assumeTrue(has(FIFO), "promises no order");
    assumeTrue(isShared(), "needs more than two threads");
    List<Integer> served = new ArrayList<>();
    a.run(lock::lock);
    List<Call<Void>> calls = new ArrayList<>();
    // A lock with a single form must still have a line to serve.
    List<LockForm> forms = waitingForms();
    List<Integer> arrived = IntStream.range(0, Math.max(forms.size(), 3)).boxed().toList();
    for (int place : arrived) {
      LockForm form = forms.get(place % forms.size());
      Action join =
          () -> {
            assertTrue(form.acquire(lock), "the waiter gave up with time left");
            served.add(place);
            lock.unlock();
          };
      calls.add(untilInLine(actor(place + "-" + form).start(join)));
    }
    a.run(lock::unlock);
    calls.forEach(Call::join);
    assertEquals(arrived, served, "the order of service");
  }

  @Tag("fifo")
  @Test
  final void theHolderCannotTakeBackALockThatAnotherAwaits() {
    assumeTrue(has(FIFO), "promises no order");
    for (LockForm form : allForms()) {
      if (form == LockForm.TRY && !(lock instanceof HoldableLock)) {
        continue; // The JDK's fair locks let tryLock() overtake.
      }
      AtomicInteger entries = new AtomicInteger();
      a.run(lock::lock);
      Call<Void> waiter =
          b.start(
              () -> {
                LockForm.LOCK.acquire(rival);
                entries.incrementAndGet();
                rival.unlock();
              });
      untilInLine(waiter);
      a.run(
          () -> {
            lock.unlock();
            if (form.acquire(lock, Timeouts.ZERO)) {
              int seen = entries.get();
              lock.unlock();
              assertEquals(1, seen, form + " overtook");
            }
          });
      waiter.join();
    }
  }

  @Test
  @SuppressWarnings("MustBeClosedChecker") // The second hold is closed by hand, twice.
  final void aHoldUnlocksExactlyOnce() {
    assumeTrue(lock instanceof HoldableLock, "has no hold()");
    HoldableLock holdable = (HoldableLock) lock;
    a.fails(
        ArithmeticException.class,
        () -> {
          try (Hold hold = holdable.hold()) {
            throw new ArithmeticException("thrown under " + hold);
          }
        });
    assertFree();

    Hold stale = a.get(() -> holdable.hold());
    a.run(stale::close);
    a.run(lock::lock);
    a.run(stale::close);
    assertKeptOut(b, rival);
    a.run(lock::unlock);
    assertFree();
  }

  @Test
  final void makesNewConditionsOrSaysItHasNone() {
    if (has(CONDITIONS)) {
      assertNotSame(lock.newCondition(), lock.newCondition(), "two calls of newCondition()");
    } else {
      needs(DROP_IN);
      assertThrows(UnsupportedOperationException.class, lock::newCondition);
    }
  }

  @Test
  final void toStringChangesWithTheStateAndNeverBlocks() {
    needs(DROP_IN);
    String free = c.get(lock::toString);
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> pass(LockForm.LOCK));
    assertFalse(free.equals(c.get(lock::toString)), "a held lock also says " + free);
    a.run(lock::unlock);
    assertTrue(waiter.join(), "the waiter gave up with time left");
  }

  @Tag("exclusion")
  @Tag("visibility")
  @Tag("cancellation")
  @Test
  final void survivesARandomMixOfFormsAndInterrupts() {
    Seeded seeded = Seeded.forTest(getClass().getName());
    List<LockForm> forms = allForms();
    AtomicInteger inside = new AtomicInteger();
    AtomicInteger entries = new AtomicInteger();
    int[] plain = {0};
    cast.inParallelWithInterrupts(
        isShared() ? 4 : 2,
        seeded,
        index -> {
          Random random = seeded.random(index);
          Lock mine = index == 0 ? lock : rival;
          for (int i = 0; i < 400; i++) {
            try {
              if (!forms.get(random.nextInt(forms.size())).acquire(mine, Timeouts.TINY)) {
                continue;
              }
            } catch (InterruptedException expected) {
              continue;
            }
            int others = inside.getAndIncrement();
            int before = plain[0];
            if (random.nextInt(16) == 0) {
              LockSupport.parkNanos(1); // Makes the others queue, even on one CPU.
            }
            plain[0] = before + 1;
            inside.decrementAndGet();
            mine.unlock();
            entries.incrementAndGet();
            assertEquals(0, others, "threads already inside");
          }
        });
    assertTrue(entries.get() > 0, "no thread ever got in");
    assertEquals(entries.get(), plain[0], "increments made under the lock");
    assertFree();
  }

  @Tag("exclusion")
  @Tag("visibility")
  @Tag("wake-up")
  @Test
  final void twoThreadsThatAskAtTheSameInstantGoInOneByOne() {
    Collisions.run(cast, lock, rival, longestRace);
    assertFree();
  }

  final List<LockForm> allForms() {
    if (supported == null) {
      supported = supportedForms(() -> factory.get().first());
    }
    return supported;
  }

  final List<LockForm> waitingForms() {
    return forms(LockForm::waits);
  }

  final List<LockForm> interruptibleForms() {
    return forms(LockForm::isInterruptible);
  }

  final List<LockForm> timedForms() {
    return forms(LockForm::isTimed);
  }

  private List<LockForm> forms(Predicate<LockForm> wanted) {
    return allForms().stream().filter(wanted).toList();
  }

  @SuppressWarnings("ReferenceEquality") // Identity is the question.
  private boolean isShared() {
    return lock == rival;
  }

  /** Takes the rival's side and leaves again. */
  private boolean pass(LockForm form) throws InterruptedException {
    boolean acquired = form.acquire(rival);
    if (acquired) {
      rival.unlock();
    }
    return acquired;
  }

  private Call<Boolean> queue(Actor actor, Callable<Boolean> body) {
    return untilWaiting(actor.startGet(body));
  }

  private void assertKeptOut(Actor actor, Lock side) {
    if (allForms().contains(LockForm.TRY)) {
      assertFalse(actor.get(() -> side.tryLock()), "tryLock() took a lock that another holds");
    }
  }

  private void assertFree() {
    LockForm form = allForms().contains(LockForm.TRY) ? LockForm.TRY : LockForm.LOCK;
    assertTrue(b.get(() -> pass(form)), "the lock should be free, but tryLock() failed");
    assertTrue(a.get(() -> form.acquire(lock)), "the lock should be free, but tryLock() failed");
    a.run(lock::unlock);
  }
}
