package dev.interlock.testing;

import static dev.interlock.testing.Trait.FIFO;
import static dev.interlock.testing.Trait.NO_CONDITIONS;
import static dev.interlock.testing.Trait.REENTRANT;
import static dev.interlock.testing.Trait.SPINS;
import static dev.interlock.testing.Trait.UNOWNED;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.Hold;
import dev.interlock.HoldableLock;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every exclusive {@link Lock} must do: each form of acquire, with each outcome. To join:
 *
 * <pre>{@code
 * @Nested
 * class Fair extends LockContract {
 *   Fair() {
 *     super(() -> new ReentrantSleepLock(true), REENTRANT, FIFO);
 *   }
 * }
 * }</pre>
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class LockContract extends ConcurrentTest {
  private record Sides(Lock first, Lock second) {}

  private final Supplier<Sides> factory;
  private final Set<Trait> traits;

  /** The lock as actor A uses it. */
  private Lock lock;

  /** The lock as the other actors use it: the same object, unless the lock has two sides. */
  private Lock rival;

  /** Joins with a lock that any number of threads share. */
  protected LockContract(Supplier<? extends Lock> factory, Trait... traits) {
    this(factory, lock -> lock, lock -> lock, traits);
  }

  /** Joins with two locks that exclude each other. One thread uses each. */
  protected <T> LockContract(
      Supplier<T> factory,
      Function<T, ? extends Lock> first,
      Function<T, ? extends Lock> second,
      Trait... traits) {
    this.traits = Set.of(traits);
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
  @ParameterizedTest
  @MethodSource("allForms")
  final void takesAFreeLockAndKeepsOthersOut(LockForm form) {
    assertTrue(a.get(() -> form.acquire(lock)));
    assertFalse(b.get(() -> rival.tryLock()));
    a.run(lock::unlock);
    assertFree();
  }

  @Tag("wake-up")
  @ParameterizedTest
  @MethodSource("waitingForms")
  final void waitsUntilTheHolderUnlocks(LockForm form) {
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> form.acquire(rival));
    a.run(lock::unlock);
    assertTrue(waiter.join());
    assertFalse(waiter.leftInterrupted());
    assertFalse(a.get(() -> lock.tryLock()));
    b.run(rival::unlock);
    assertFree();
  }

  @Tag("exclusion")
  @ParameterizedTest
  @MethodSource("waitingForms")
  final void ignoresAStrayUnpark(LockForm form) {
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> form.acquire(rival));
    LockSupport.unpark(b.thread());
    waiter.assertStillWaiting();
    a.run(lock::unlock);
    assertTrue(waiter.join());
    b.run(rival::unlock);
    assertFree();
  }

  @Tag("cancellation")
  @ParameterizedTest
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
      assertFalse(call.leftInterrupted());
    } else {
      assertTrue(call.join());
      assertTrue(call.leftInterrupted());
      a.run(lock::unlock);
    }
    assertFree();
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource("interruptibleForms")
  final void anInterruptEndsTheWaitAndChangesNothing(LockForm form) {
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> form.acquire(rival));
    b.interrupt();
    waiter.fails(InterruptedException.class);
    assertFalse(waiter.leftInterrupted());
    assertFalse(b.get(() -> rival.tryLock()));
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
    assertTrue(waiter.join());
    assertTrue(waiter.leftInterrupted());
    b.run(rival::unlock);
    assertFree();
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource("timedForms")
  final void timesOutNoSoonerThanAskedAndChangesNothing(LockForm form) {
    a.run(lock::lock);
    b.run(
        () -> {
          long start = System.nanoTime();
          assertFalse(form.acquire(rival, Timeouts.SHORT));
          assertTrue(System.nanoTime() - start >= Timeouts.SHORT.nanos());
        });
    a.run(lock::unlock);
    assertFree();
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource("timedForms")
  final void withNoTimeTakesOnlyAFreeLock(LockForm form) {
    for (Timeouts none : List.of(Timeouts.ZERO, Timeouts.NEGATIVE, Timeouts.MOST_NEGATIVE)) {
      assertTrue(a.get(() -> form.acquire(lock, none)), none::name);
      assertFalse(b.get(() -> form.acquire(rival, none)), none::name);
      a.run(lock::unlock);
    }
    assertFree();
  }

  @Tag("wake-up")
  @ParameterizedTest
  @MethodSource("timedForms")
  final void theLongestTimeOutDoesNotOverflow(LockForm form) {
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> form.acquire(rival, Timeouts.LONGEST));
    waiter.assertStillWaiting();
    a.run(lock::unlock);
    assertTrue(waiter.join());
    b.run(rival::unlock);
  }

  @Test
  final void refusesANullTimeOutEvenWhenFree() {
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
    List<Actor> waiters = List.of(b, c, d);
    for (Actor quitter : waiters) {
      a.run(lock::lock);
      List<Call<Boolean>> calls = new ArrayList<>();
      waiters.forEach(waiter -> calls.add(queue(waiter, () -> pass(LockForm.INTERRUPTIBLY))));
      quitter.interrupt();
      calls.remove(waiters.indexOf(quitter)).fails(InterruptedException.class);
      calls.get(0).assertStillWaiting();
      assertFalse(calls.get(1).isDone());
      a.run(lock::unlock);
      calls.forEach(call -> assertTrue(call.join()));
      assertFree();
    }
  }

  @Tag("cancellation")
  @Tag("wake-up")
  @ParameterizedTest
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
        assertTrue(racer.join());
        assertTrue(racer.leftInterrupted(), "the interrupt was swallowed");
      } else {
        racer.fails(InterruptedException.class);
      }
      assertTrue(next == null || next.join());
      assertFree();
    }
  }

  @Test
  final void refusesToUnlockAFreeLock() {
    a.fails(IllegalMonitorStateException.class, lock::unlock);
    a.run(lock::lock);
    a.run(lock::unlock);
    a.fails(IllegalMonitorStateException.class, lock::unlock);
    assertFree();
  }

  @Tag("ownership")
  @Test
  final void aForeignUnlockThrowsAndHasNoEffect() {
    assumeFalse(isShared() && traits.contains(UNOWNED), "any thread may unlock");
    a.run(lock::lock);
    b.fails(IllegalMonitorStateException.class, rival::unlock);
    Call<Boolean> waiter = queue(b, () -> pass(LockForm.LOCK));
    a.run(lock::unlock);
    assertTrue(waiter.join());
    assertFree();
  }

  @Tag("reentrancy")
  @Tag("ownership")
  @Test
  final void aSecondLockByTheHolderIsCountedOrRefused() {
    assumeTrue(traits.contains(REENTRANT) || !traits.contains(UNOWNED), "it would wait");
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> pass(LockForm.LOCK));
    for (LockForm form : allForms()) {
      Call<Boolean> again = a.startGet(() -> form.acquire(lock));
      if (traits.contains(REENTRANT)) {
        assertTrue(again.join(), form::name);
        a.run(lock::unlock);
      } else if (form.isTry()) {
        assertFalse(again.join(), form::name);
      } else {
        again.fails(IllegalMonitorStateException.class);
      }
    }
    waiter.assertStillWaiting();
    a.run(lock::unlock);
    assertTrue(waiter.join());
    assertFree();
  }

  @Test
  final void waitersDoNotGrowAForkJoinPool() {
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
        waiters.add(traits.contains(SPINS) ? waiter.untilSpinning() : waiter.untilParked());
      }
      a.run(lock::unlock);
      waiters.forEach(Call::join);
      assertEquals(SmallPool.WORKERS, pool.workersStarted());
    }
  }

  @Tag("fifo")
  @Test
  final void servesEveryFormInTheOrderOfArrival() {
    assumeTrue(traits.contains(FIFO) && !traits.contains(SPINS), "no order to observe");
    List<LockForm> served = new ArrayList<>();
    a.run(lock::lock);
    List<Call<Void>> calls = new ArrayList<>();
    for (LockForm form : waitingForms()) {
      Action join =
          () -> {
            assertTrue(form.acquire(lock));
            served.add(form);
            lock.unlock();
          };
      calls.add(actor(form.name()).queue(join));
    }
    a.run(lock::unlock);
    calls.forEach(Call::join);
    assertEquals(waitingForms(), served);
  }

  @Tag("fifo")
  @Test
  final void theHolderCannotTakeBackALockThatAnotherAwaits() {
    assumeTrue(traits.contains(FIFO) && !traits.contains(SPINS), "no order to observe");
    for (LockForm form : allForms()) {
      if (form == LockForm.TRY && !(lock instanceof HoldableLock)) {
        continue; // The JDK's fair locks let tryLock() overtake.
      }
      AtomicInteger entries = new AtomicInteger();
      a.run(lock::lock);
      Call<Void> waiter =
          b.queue(
              () -> {
                LockForm.LOCK.acquire(rival);
                entries.incrementAndGet();
                rival.unlock();
              });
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
    assertFalse(b.get(() -> rival.tryLock()));
    a.run(lock::unlock);
    assertFree();
  }

  @Test
  final void makesNewConditionsOrSaysItHasNone() {
    if (traits.contains(NO_CONDITIONS)) {
      assertThrows(UnsupportedOperationException.class, lock::newCondition);
    } else {
      assertNotSame(lock.newCondition(), lock.newCondition());
    }
  }

  @Test
  final void toStringChangesWithTheStateAndNeverBlocks() {
    String free = c.get(lock::toString);
    a.run(lock::lock);
    Call<Boolean> waiter = queue(b, () -> pass(LockForm.LOCK));
    assertFalse(free.equals(c.get(lock::toString)), free);
    a.run(lock::unlock);
    assertTrue(waiter.join());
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
    inParallelWithInterrupts(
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
    assertTrue(entries.get() > 0);
    assertEquals(entries.get(), plain[0]);
    assertFree();
  }

  final List<LockForm> allForms() {
    return LockForm.of(factory.get().first());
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

  private Call<Boolean> untilWaiting(Call<Boolean> call) {
    return traits.contains(SPINS) ? call.untilSpinning() : call.untilParked();
  }

  private void assertFree() {
    assertTrue(b.get(() -> pass(LockForm.TRY)), "the lock should be free");
    assertTrue(a.get(() -> lock.tryLock()), "the lock should be free");
    a.run(lock::unlock);
  }
}
