package dev.interlock.testkit;

import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static dev.interlock.testkit.Trait.REENTRANT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.HoldableLock.TimedCondition;
import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.AwaitForm;
import dev.interlock.testing.Call;
import dev.interlock.testing.Eventually;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.SmallPool;
import dev.interlock.testing.Timeouts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What the conditions of a lock must do: each way to await, with each outcome.
 *
 * <pre>{@code
 * class ConditionTest extends ConditionContract {
 *   ConditionTest() {
 *     super(ReentrantLock::new, Trait.REENTRANT, Trait.OWNED);
 *   }
 * }
 * }</pre>
 *
 * <p>A reentrant lock is held three times over in every wait. The suite asks for one thing that
 * {@link Condition} does not: a waiter that nothing disturbs goes on waiting.
 */
@Tag("conditions")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class ConditionContract extends Suite {
  private final Supplier<? extends Lock> factory;
  private Lock lock;
  private Condition condition;

  /**
   * Tests the conditions of a lock.
   *
   * @param factory makes a new, free lock
   * @param traits what the lock promises
   */
  protected ConditionContract(Supplier<? extends Lock> factory, Trait... traits) {
    super(traits);
    this.factory = factory;
  }

  @BeforeEach
  final void createCondition() {
    lock = factory.get();
    condition = lock.newCondition();
  }

  @Tag("wake-up")
  @ParameterizedTest
  @MethodSource("allForms")
  final void aSignalledWaiterReturnsOnceItHasTheLockBack(AwaitForm form) {
    Call<Boolean> waiter = awaiting(a, () -> form.await(condition));
    d.run(lock::lock);
    d.run(condition::signal);
    waiter.assertStillWaiting();
    d.run(lock::unlock);
    assertTrue(waiter.join(), "a signalled waiter reported a time-out");
    assertFalse(waiter.leftInterrupted(), "the interrupt status was left set");
  }

  @ParameterizedTest
  @MethodSource("allForms")
  final void onlyALaterSignalOfTheSameConditionEndsTheWait(AwaitForm form) {
    locked(condition::signal);
    locked(condition::signalAll);
    Call<Boolean> waiter = awaiting(a, () -> form.await(condition));
    locked(lock.newCondition()::signalAll);
    if (has(DROP_IN)) {
      LockSupport.unpark(a.thread());
    }
    waiter.assertStillWaiting();
    locked(condition::signal);
    assertTrue(waiter.join(), "a signalled waiter reported a time-out");
  }

  @Tag("wake-up")
  @Test
  final void eachSignalWakesTheLongestWaiterAlone() {
    needs(FIFO, DROP_IN);
    List<Call<Boolean>> waiters = oneWaiterOfEachForm();
    while (!waiters.isEmpty()) {
      waiters.get(0).assertStillWaiting();
      locked(condition::signal);
      assertTrue(waiters.remove(0).join(), "a signalled waiter reported a time-out");
    }
  }

  @Tag("wake-up")
  @Test
  final void signalAllWakesEveryWaiter() {
    List<Call<Boolean>> waiters = oneWaiterOfEachForm();
    locked(condition::signalAll);
    waiters.forEach(waiter -> assertTrue(waiter.join()));
  }

  @Tag("wake-up")
  @Test
  final void awaitLetsInAThreadThatWaitsForTheLock() {
    a.run(lock::lock);
    Call<Boolean> signaller =
        b.startGet(
            () ->
                holding(
                    () -> {
                      condition.signal();
                      return true;
                    }));
    untilWaiting(signaller);
    assertTrue(a.get(() -> AwaitForm.AWAIT.await(condition)));
    a.run(lock::unlock);
    assertTrue(signaller.join());
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource("interruptibleForms")
  final void anEarlierInterruptThrowsWithTheLockHeld(AwaitForm form) {
    Callable<Boolean> await =
        () -> {
          Thread.currentThread().interrupt();
          return form.await(condition);
        };
    Call<Boolean> call = a.startGet(() -> holding(await));
    call.fails(InterruptedException.class);
    assertFalse(call.leftInterrupted(), "the interrupt status was left set");
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource("interruptibleForms")
  final void anInterruptedWaiterThrowsOnceItHasTheLockBack(AwaitForm form) {
    Call<Boolean> waiter = awaiting(a, () -> form.await(condition));
    d.run(lock::lock);
    a.interrupt();
    waiter.assertStillWaiting();
    d.run(lock::unlock);
    waiter.fails(InterruptedException.class);
    assertFalse(waiter.leftInterrupted(), "the interrupt status was left set");
  }

  @Tag("cancellation")
  @Test
  final void awaitUninterruptiblyWaitsThroughAnInterruptAndRestoresIt() {
    Call<Boolean> waiter = awaiting(a, () -> AwaitForm.UNINTERRUPTIBLY.await(condition));
    a.interrupt();
    waiter.assertStillWaiting();
    untilWaiting(waiter);
    locked(condition::signal);
    assertTrue(waiter.join(), "a signalled waiter reported a time-out");
    assertTrue(waiter.leftInterrupted(), "the interrupt status was lost");
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource("interruptibleForms")
  final void anInterruptAfterTheSignalIsLeftPending(AwaitForm form) {
    needs(DROP_IN);
    Call<Boolean> waiter = awaiting(a, () -> form.await(condition));
    locked(
        () -> {
          condition.signal();
          a.interrupt();
        });
    assertTrue(waiter.join(), "a signalled waiter reported a time-out");
    assertTrue(waiter.leftInterrupted(), "the interrupt status was lost");
  }

  @Tag("cancellation")
  @Tag("wake-up")
  @ParameterizedTest
  @MethodSource("interruptibleForms")
  final void anInterruptThatRacesTheSignalDoesNotSwallowIt(AwaitForm form) {
    for (int round = 0; round < 3; round++) {
      long headStart = round * 30_000L;
      Call<Boolean> first = awaiting(a, () -> form.await(condition));
      Call<Boolean> second = awaiting(b, () -> form.await(condition));
      locked(
          () -> {
            a.interrupt();
            LockSupport.parkNanos(headStart);
            condition.signal();
          });
      if (first.thrown() == null) {
        assertTrue(first.join(), "a signalled waiter reported a time-out");
        assertTrue(first.leftInterrupted(), "the interrupt status was lost");
        assertFalse(second.isDone(), "one signal woke two waiters");
        locked(condition::signal);
      } else {
        first.fails(InterruptedException.class);
      }
      assertTrue(second.join(), "a signalled waiter reported a time-out");
    }
  }

  @Tag("cancellation")
  @Test
  final void aSignalSkipsAWaiterThatHasGivenUp() {
    needs(FIFO, DROP_IN);
    List<Actor> waiters = List.of(a, b, c);
    for (Actor quitter : waiters) {
      List<Call<Boolean>> calls = new ArrayList<>();
      waiters.forEach(each -> calls.add(awaiting(each, () -> AwaitForm.AWAIT.await(condition))));
      quitter.interrupt();
      calls.remove(waiters.indexOf(quitter)).fails(InterruptedException.class);
      for (Call<Boolean> call : calls) {
        assertFalse(call.isDone(), "a waiter woke without a signal");
        locked(condition::signal);
        assertTrue(call.join(), "a signalled waiter reported a time-out");
      }
    }
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource("timedForms")
  final void timesOutNoSoonerThanAskedWithTheLockHeld(AwaitForm form) {
    long start = System.nanoTime();
    assertFalse(
        a.get(() -> holding(() -> form.await(condition, Timeouts.SHORT))),
        "no time-out was reported");
    assertTrue(System.nanoTime() - start >= Timeouts.SHORT.nanos(), "the time-out came early");

    Call<Boolean> next = awaiting(b, () -> form.await(condition));
    locked(condition::signal);
    assertTrue(next.join(), "a signalled waiter reported a time-out");
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource("timedForms")
  final void withNoTimeGivesUpAtOnce(AwaitForm form) {
    for (Timeouts none : List.of(Timeouts.ZERO, Timeouts.NEGATIVE, Timeouts.MOST_NEGATIVE)) {
      assertFalse(
          a.get(() -> holding(() -> form.await(condition, none))),
          "no time-out was reported with " + none);
    }
  }

  @ParameterizedTest
  @MethodSource("timedForms")
  final void theLongestTimeOutDoesNotOverflow(AwaitForm form) {
    Call<Boolean> waiter = awaiting(a, () -> form.await(condition, Timeouts.LONGEST));
    waiter.assertStillWaiting();
    locked(condition::signal);
    assertTrue(waiter.join(), "a signalled waiter reported a time-out");
  }

  @Test
  @SuppressWarnings("WaitNotInLoop") // One wait is what is under test.
  final void awaitNanosReturnsTheTimeThatIsLeft() {
    long limit = Timeouts.LONG.nanos();
    long start = System.nanoTime();
    Call<Long> waiter = awaiting(a, () -> condition.awaitNanos(limit));
    Eventually.letPass(Timeouts.SHORT.duration);
    locked(condition::signal);
    long used = limit - waiter.join();
    assertTrue(
        used >= Timeouts.SHORT.nanos() && used <= System.nanoTime() - start,
        "awaitNanos says that it used " + used + " ns");
  }

  /** A waiter that reported a time-out would leave, and the next would never get the signal. */
  @Tag("wake-up")
  @ParameterizedTest
  @MethodSource("timedForms")
  final void aWaiterThatIsSignalledInTimeSaysSoHoweverLateItHasTheLockBack(AwaitForm form) {
    needs(DROP_IN);
    assumeTrue(
        condition instanceof TimedCondition || form != AwaitForm.NANOS,
        "the JDK's awaitNanos tells only the time");
    // A busy machine can make the signal late, and then there is nothing to see yet.
    boolean inTime = false;
    for (long nanos = Timeouts.SHORT.nanos(); !inTime; nanos *= 2) {
      Duration limit = Duration.ofNanos(nanos);
      AtomicBoolean hasLocked = new AtomicBoolean();
      Callable<Boolean> await =
          () -> {
            hasLocked.set(true);
            return form.await(condition, limit);
          };
      long start = System.nanoTime();
      Call<Boolean> waiter = a.startGet(() -> holding(await));
      Eventually.eventually(hasLocked::get);
      d.run(lock::lock);
      d.run(condition::signal);
      inTime = System.nanoTime() - start < nanos;
      Eventually.letPass(limit.plusMillis(2));
      d.run(lock::unlock);
      assertTrue(waiter.join() || !inTime, "a signalled waiter reported a time-out");
    }
  }

  @Tag("wake-up")
  @ParameterizedTest
  @MethodSource("allForms")
  final void waitersDoNotStarveAForkJoinPool(AwaitForm form) {
    needs(DROP_IN);
    assumeTrue(
        condition instanceof TimedCondition || !form.isTimed(), "the JDK's timed waits starve it");
    boolean[] open = {false};
    SmallPool.assertNotStarvedBy(
        () -> holding(() -> open[0] || form.await(condition)),
        () ->
            holding(
                () -> {
                  condition.signalAll();
                  open[0] = true;
                  return true;
                }));
  }

  @Test
  final void waitsInAForkJoinPoolThatMayNotGrow() {
    needs(DROP_IN);
    try (SmallPool pool = SmallPool.thatMayNotGrow()) {
      List<Call<Void>> waiters = new ArrayList<>();
      for (int i = 0; i < SmallPool.WORKERS; i++) {
        AtomicBoolean hasLocked = new AtomicBoolean();
        Callable<Boolean> await =
            () -> {
              hasLocked.set(true);
              return AwaitForm.AWAIT.await(condition);
            };
        waiters.add(pool.start(() -> holding(await)).until(hasLocked::get));
      }
      waiters.forEach(this::untilWaiting);
      locked(condition::signalAll);
      waiters.forEach(Call::join);
    }
  }

  @Tag("ownership")
  @Test
  final void onlyTheHolderMayAwaitOrSignal() {
    needs(OWNED);
    Call<Boolean> waiter = awaiting(a, () -> AwaitForm.AWAIT.await(condition));
    assertEveryCallIsRefused();
    d.run(lock::lock);
    assertEveryCallIsRefused();
    d.run(lock::unlock);
    waiter.assertStillWaiting();
    locked(condition::signal);
    assertTrue(waiter.join(), "a signalled waiter reported a time-out");
  }

  @Test
  @SuppressWarnings({"WaitNotInLoop", "NullAway"}) // Null is under test, and nothing waits.
  final void refusesANullTimeOutWithTheLockHeld() {
    needs(DROP_IN);
    a.fails(NullPointerException.class, () -> holding(() -> condition.await(1, null)));
    a.fails(NullPointerException.class, () -> holding(() -> condition.awaitUntil(null)));
    if (condition instanceof TimedCondition timed) {
      a.fails(NullPointerException.class, () -> holding(() -> timed.await(null)));
    }
  }

  /** Two producers and two consumers share one slot. A lost signal leaves one of them stuck. */
  @Tag("wake-up")
  @Tag("visibility")
  @Tag("cancellation")
  @Test
  final void survivesARandomMixOfFormsAndInterrupts() {
    Seeded seeded = Seeded.forTest(getClass().getName());
    List<AwaitForm> forms = allForms();
    List<Condition> turnOf = List.of(condition, lock.newCondition());
    int rounds = has(PARKS) ? 150 : 20;
    int[] moves = {0};
    cast.inParallelWithInterrupts(
        4,
        seeded,
        index -> {
          Random random = seeded.random(index);
          int side = index % 2;
          Callable<Integer> move =
              () -> {
                while (moves[0] % 2 != side) {
                  try {
                    Timeouts timeout = random.nextBoolean() ? Timeouts.TINY : Timeouts.LONG;
                    forms.get(random.nextInt(forms.size())).await(turnOf.get(side), timeout);
                  } catch (InterruptedException expected) {
                    // Look at the slot again.
                  }
                }
                turnOf.get(1 - side).signal();
                return moves[0]++;
              };
          for (int i = 0; i < rounds; i++) {
            holding(move);
          }
        });
    assertEquals(4 * rounds, moves[0], "moves made under the lock");
  }

  final List<AwaitForm> allForms() {
    return AwaitForm.of(factory.get().newCondition());
  }

  final List<AwaitForm> interruptibleForms() {
    return allForms().stream().filter(AwaitForm::isInterruptible).toList();
  }

  final List<AwaitForm> timedForms() {
    return allForms().stream().filter(AwaitForm::isTimed).toList();
  }

  private void assertEveryCallIsRefused() {
    for (AwaitForm form : allForms()) {
      b.fails(IllegalMonitorStateException.class, () -> form.await(condition));
    }
    b.fails(IllegalMonitorStateException.class, condition::signal);
    b.fails(IllegalMonitorStateException.class, condition::signalAll);
  }

  private List<Call<Boolean>> oneWaiterOfEachForm() {
    List<Call<Boolean>> waiters = new ArrayList<>();
    for (AwaitForm form : allForms()) {
      waiters.add(awaiting(actor(form.name()), () -> form.await(condition)));
    }
    return waiters;
  }

  /** Starts a wait, and returns once it has given up the lock. */
  private <T> Call<T> awaiting(Actor actor, Callable<T> await) {
    AtomicBoolean hasLocked = new AtomicBoolean();
    Callable<T> announced =
        () -> {
          hasLocked.set(true);
          return await.call();
        };
    Call<T> call = actor.startGet(() -> holding(announced)).until(hasLocked::get);
    locked(() -> {});
    return has(PARKS) ? call.untilParked() : call;
  }

  /** Runs the body under the lock, and checks that it ends with exactly the holds it began with. */
  private <T> T holding(Callable<T> body) throws Exception {
    int holds = has(REENTRANT) ? 3 : 1;
    for (int i = 0; i < holds; i++) {
      lock.lock();
    }
    try {
      return body.call();
    } finally {
      for (int i = 0; i < holds; i++) {
        lock.unlock();
      }
      if (has(OWNED)) {
        assertThrows(IllegalMonitorStateException.class, lock::unlock, "a hold too many");
      }
    }
  }

  /** Has actor D run the action under the lock. */
  private void locked(Action action) {
    d.run(
        () -> {
          lock.lock();
          try {
            action.run();
          } finally {
            lock.unlock();
          }
        });
  }
}
