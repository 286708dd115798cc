package dev.interlock.monitor;

import static dev.interlock.testing.Eventually.eventually;
import static java.util.concurrent.TimeUnit.HOURS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.AwaitForm;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Timeouts;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What guards must do on every {@link Monitor}, fair or not. */
abstract class GuardContract extends ConcurrentTest {
  private static final String FORMS = "dev.interlock.monitor.GuardForm#";

  final Monitor monitor;

  // The monitor's state.
  int tokens;
  final List<String> served = new ArrayList<>();

  final BooleanSupplier hasToken = () -> tokens > 0;

  GuardContract(Monitor monitor) {
    this.monitor = monitor;
  }

  @Tag("guard")
  @Tag("wake-up")
  @ParameterizedTest
  @EnumSource
  void waitsUntilTheGuardIsTrueAndNoLonger(GuardForm form) {
    Call<Boolean> waiter = a.queueGet(() -> form.enter(monitor, hasToken, Timeouts.LONGEST));
    assertEquals(1, monitor.getWaitQueueLength(hasToken));
    inside(() -> {});
    LockSupport.unpark(a.thread());
    waiter.assertStillWaiting();
    inside(() -> tokens++);
    assertTrue(waiter.join());
    assertEquals(1, a.get(monitor::getOccupiedDepth));
    assertFalse(monitor.hasWaiters(hasToken));
  }

  @Tag("reentrancy")
  @ParameterizedTest
  @EnumSource
  void aWaitGivesUpEveryEntryAndBringsAllBack(GuardForm form) {
    a.run(monitor::enter);
    a.run(monitor::enter);
    Call<Boolean> waiter = a.queueGet(() -> form.enter(monitor, hasToken));
    inside(() -> tokens++);
    assertTrue(waiter.join());
    assertEquals(3, a.get(monitor::getOccupiedDepth));
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource(FORMS + "timed")
  void timesOutNoSoonerThanAskedWithTheEntriesItHad(GuardForm form) {
    for (int depth = 0; depth < 3; depth++) {
      for (Timeouts timeout : List.of(Timeouts.MOST_NEGATIVE, Timeouts.ZERO, Timeouts.SHORT)) {
        long start = System.nanoTime();
        assertFalse(a.get(() -> form.enter(monitor, hasToken, timeout)));
        assertTrue(System.nanoTime() - start >= timeout.nanos());
        assertEquals(depth, a.get(monitor::getOccupiedDepth));
        assertFalse(monitor.hasWaiters(hasToken));
      }
      a.run(monitor::enter);
    }
    assertTrue(a.get(() -> form.enter(monitor, () -> true, Timeouts.ZERO)));
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource(FORMS + "interruptible")
  void anInterruptEndsTheWaitAndHoldsNobodyUp(GuardForm form) {
    Call<Boolean> quitter = a.queueGet(() -> form.enter(monitor, hasToken));
    Call<Void> stayer = b.queue(() -> consume("B"));
    a.interrupt();
    quitter.fails(InterruptedException.class);
    assertFalse(quitter.leftInterrupted());
    assertEquals(0, a.get(monitor::getOccupiedDepth));
    stayer.assertStillWaiting();
    inside(() -> tokens++);
    stayer.join();
  }

  @Tag("cancellation")
  @ParameterizedTest
  @MethodSource(FORMS + "uninterruptible")
  void anUninterruptibleWaitKeepsTheInterrupt(GuardForm form) {
    Call<Boolean> waiter = a.queueGet(() -> form.enter(monitor, hasToken));
    a.interrupt();
    waiter.assertStillWaiting();
    inside(() -> tokens++);
    assertTrue(waiter.join());
    assertTrue(waiter.leftInterrupted());
  }

  @Tag("cancellation")
  @Test
  void onlyAWaiterFromInsideWaitsForTheOccupantWhenItGivesUp() {
    Call<Boolean> outsider = a.queueGet(() -> GuardForm.ENTER_WHEN.enter(monitor, hasToken));
    Call<Boolean> insider = b.queueGet(() -> GuardForm.WAIT_FOR.enter(monitor, hasToken));
    d.run(monitor::enter);
    a.interrupt();
    b.interrupt();
    outsider.fails(InterruptedException.class);
    insider.until(() -> monitor.hasQueuedThread(b.thread()));
    d.run(monitor::leave);
    insider.fails(InterruptedException.class);
  }

  @Tag("cancellation")
  @Tag("wake-up")
  @Test
  void aWaiterThatGivesUpWhileItsGuardIsEvaluatedIsPassedOver() {
    CountDownLatch gone = new CountDownLatch(1);
    BooleanSupplier slow =
        () -> {
          if (tokens > 0 && gone.getCount() > 0) {
            a.interrupt();
            eventually(() -> gone.getCount() == 0);
          }
          return tokens > 0;
        };
    Call<Void> quitter =
        a.queue(
            () -> {
              assertThrows(InterruptedException.class, () -> monitor.enterWhen(slow));
              gone.countDown();
            });
    Call<Void> stayer = b.queue(() -> consume("B"));
    inside(() -> tokens++);
    quitter.join();
    stayer.join();
  }

  @Tag("wake-up")
  @Test
  void aConditionWaitWakesGuardWaiters() {
    Condition consumed = monitor.newCondition();
    Call<Void> consumer =
        a.queue(
            () -> {
              try (Hold inside = monitor.holdWhen(hasToken)) {
                consumed.signal();
              }
            });
    inside(
        () -> {
          tokens++;
          assertTrue(AwaitForm.AWAIT.await(consumed));
        });
    consumer.join();
  }

  @Tag("wake-up")
  @ParameterizedTest
  @EnumSource
  void aGuardWaitFromInsideWakesOtherGuardWaiters(GuardForm form) {
    Call<Void> consumer = a.queue(() -> consume("A"));
    inside(
        () -> {
          tokens++;
          assertTrue(form.enter(monitor, () -> tokens == 0));
          monitor.leave();
        });
    consumer.join();
  }

  @Tag("wake-up")
  @Tag("no-herd")
  @Test
  void oneChangeLetsThroughAllThatItCanOldestFirst() {
    BooleanSupplier another = () -> tokens > 0;
    Call<Void> never = a.queue(() -> consume("never", () -> false));
    List<Call<Void>> calls = new ArrayList<>();
    List<String> names = List.of("0", "1", "2", "3", "4", "5");
    for (String name : names) {
      BooleanSupplier guard = calls.size() % 3 == 1 ? another : hasToken;
      calls.add(actor(name).queue(() -> consume(name, guard)));
    }
    inside(() -> tokens += names.size());
    calls.forEach(Call::join);
    assertEquals(names, served);
    assertFalse(never.isDone());
  }

  @Tag("no-herd")
  @Test
  void oneTokenWakesOneOfManyAndASharedGuardIsEvaluatedOnce() {
    List<Thread> evaluators = new ArrayList<>();
    BooleanSupplier watched =
        () -> {
          evaluators.add(Thread.currentThread());
          return tokens > 0;
        };
    List<Actor> waiters = actors(5);
    List<Call<Void>> calls =
        waiters.stream().map(w -> w.queue(() -> consume("", watched))).toList();
    inside(evaluators::clear);
    assertEquals(List.of(d.thread()), evaluators);

    inside(
        () -> {
          evaluators.clear();
          tokens++;
        });
    calls.get(0).join();
    calls.get(1).assertStillWaiting();
    Thread first = waiters.get(0).thread();
    assertEquals(List.of(d.thread(), first, first), evaluators);
  }

  @Tag("failing-guard")
  @ParameterizedTest
  @EnumSource
  void aGuardThatThrowsInAnotherThreadFailsOnlyItsOwnWaiter(GuardForm form) {
    RuntimeException failure = new RuntimeException();
    AtomicBoolean armed = new AtomicBoolean();
    BooleanSupplier faulty =
        () -> {
          if (armed.getAndSet(false)) {
            throw failure;
          }
          return false;
        };
    Call<Boolean> victim = a.queueGet(() -> form.enter(monitor, faulty));
    Call<Void> bystander = b.queue(() -> consume("B"));
    inside(
        () -> {
          armed.set(true);
          tokens++;
        });
    assertSame(failure, victim.thrown());
    bystander.join();
    assertFalse(monitor.isOccupied());
  }

  @Tag("failing-guard")
  @ParameterizedTest
  @EnumSource
  void aGuardThatThrowsAtOnceOrIsNullLeavesTheMonitorFree(GuardForm form) {
    a.fails(ArithmeticException.class, () -> form.enter(monitor, () -> 1 / tokens > 0));
    a.fails(NullPointerException.class, () -> form.enter(monitor, null));
    assertFalse(monitor.isOccupied());
  }

  @Tag("failing-guard")
  @Test
  void aLeaverThatRunsOutOfStackInAGuardDoesNotFailTheWaiter() {
    BooleanSupplier deep =
        () -> {
          if (Thread.currentThread() == d.thread()) {
            throw new StackOverflowError();
          }
          return tokens > 0;
        };
    Call<Void> waiter = a.queue(() -> consume("A", deep));
    inside(() -> tokens++);
    waiter.join();
  }

  @Tag("failing-guard")
  @Test
  void aGuardThatLeavesOrWaitsInAnotherThreadFailsItsWaiter() {
    Condition condition = monitor.newCondition();
    List<Runnable> misuses =
        List.of(
            monitor::leave,
            condition::awaitUninterruptibly,
            () -> monitor.waitForUninterruptibly(() -> false));
    for (Runnable misuse : misuses) {
      BooleanSupplier guard =
          () -> {
            if (Thread.currentThread() == d.thread()) {
              misuse.run();
            }
            return false;
          };
      Call<Void> waiter = a.queue(() -> monitor.enterWhen(guard));
      inside(() -> {});
      waiter.fails(IllegalMonitorStateException.class);
      assertFalse(monitor.isOccupied());
    }
  }

  @Tag("reentrancy")
  @Test
  void aGuardMayEnterTheMonitor() {
    BooleanSupplier entering =
        () -> {
          monitor.enter();
          try {
            return tokens > 0;
          } finally {
            monitor.leave();
          }
        };
    Call<Void> waiter = a.queue(() -> consume("A", entering));
    inside(() -> tokens++);
    waiter.join();
  }

  @Tag("guard")
  @Tag("failing-guard")
  @Test
  void theIfFormsEnterOnlyWithTheGuardTrue() throws Exception {
    BooleanSupplier guard = () -> 1 / tokens > 0;
    List<Callable<Boolean>> forms =
        List.of(
            () -> monitor.enterIf(guard),
            () -> monitor.enterIf(guard, 1, HOURS),
            () -> monitor.enterIf(guard, Duration.ofHours(1)),
            () -> monitor.enterIfInterruptibly(guard),
            () -> monitor.enterIfInterruptibly(guard, 1, HOURS),
            () -> monitor.enterIfInterruptibly(guard, Duration.ofHours(1)),
            () -> monitor.tryEnterIf(guard));
    for (Callable<Boolean> form : forms) {
      tokens = 0;
      assertThrows(ArithmeticException.class, form::call);
      tokens = -1;
      assertFalse(form.call());
      assertFalse(monitor.isOccupied());
      tokens = 1;
      assertTrue(form.call());
      assertEquals(1, monitor.getOccupiedDepth());
      monitor.leave();
    }
  }

  @Tag("cancellation")
  @Test
  void guardedEntriesGiveUpOnAnOccupiedMonitorAsTheirNamesSay() {
    Duration brief = Timeouts.SHORT.duration;
    d.run(monitor::enter);
    assertFalse(a.get(() -> monitor.tryEnterIf(() -> true)));
    assertFalse(a.get(() -> monitor.enterIfInterruptibly(() -> true, brief)));
    assertFalse(a.get(() -> monitor.enterWhen(() -> true, brief)));
    a.run(
        () -> {
          Thread.currentThread().interrupt();
          assertFalse(monitor.enter(brief));
          assertFalse(monitor.enterIf(() -> true, brief));
          assertFalse(monitor.enterWhenUninterruptibly(() -> true, brief));
          assertThrows(InterruptedException.class, () -> monitor.enterIfInterruptibly(() -> true));
        });
    Call<Boolean> patient = a.queueGet(() -> monitor.enter(Timeouts.LONGEST.duration));
    a.interrupt();
    d.run(monitor::leave);
    assertTrue(patient.join());
    assertTrue(patient.leftInterrupted());
  }

  @Tag("ownership")
  @Test
  void onlyTheOccupantMayWaitForAGuard() {
    d.run(monitor::enter);
    a.fails(IllegalMonitorStateException.class, () -> monitor.waitFor(() -> true));
    a.fails(IllegalMonitorStateException.class, () -> monitor.waitForUninterruptibly(() -> true));
    assertEquals(1, d.get(monitor::getOccupiedDepth));
  }

  @Tag("wake-up")
  @Test
  void twoThreadsThatWaitForEachOtherInTurnLetAThirdIn() {
    AtomicBoolean stop = new AtomicBoolean();
    AtomicInteger moves = new AtomicInteger();
    List<Call<Void>> players = new ArrayList<>();
    for (Actor player : List.of(a, b)) {
      int side = players.size();
      players.add(
          player.start(
              () -> {
                try (Hold inside = monitor.hold()) {
                  while (!stop.get()) {
                    monitor.waitFor(() -> moves.get() % 2 == side || stop.get());
                    moves.incrementAndGet();
                  }
                }
              }));
    }
    eventually(() -> moves.get() > 10);
    inside(() -> stop.set(true));
    players.forEach(Call::join);
  }

  @Tag("cancellation")
  @Test
  void aGuardIsNotKeptAfterItsWait() throws InterruptedException {
    Call<Void> other = a.queue(() -> consume("A"));
    BooleanSupplier guard = () -> tokens < 0;
    assertFalse(monitor.enterWhen(guard, Timeouts.SHORT.duration));
    WeakReference<BooleanSupplier> kept = new WeakReference<>(guard);
    guard = null;
    eventually(
        () -> {
          System.gc();
          return kept.get() == null;
        });
    assertFalse(other.isDone());
  }

  /** Threads pass a baton, two or more for each leg. A lost wake-up leaves one of them stuck. */
  @Tag("guard")
  @Tag("wake-up")
  @Tag("visibility")
  @Tag("cancellation")
  @Test
  void survivesARandomMixOfFormsAndInterrupts() {
    Seeded seeded = Seeded.forTest(getClass().getName());
    int rounds = Integer.getInteger("test.rounds", 300);
    List<GuardForm> forms = List.of(GuardForm.values());
    List<BooleanSupplier> turnOf =
        List.of(() -> tokens % 3 == 0, () -> tokens % 3 == 1, () -> tokens % 3 == 2);
    inParallelWithInterrupts(
        6,
        seeded,
        index -> {
          Random random = seeded.random(index);
          BooleanSupplier shared = turnOf.get(index % 3);
          for (int done = 0; done < rounds; ) {
            GuardForm form = forms.get(random.nextInt(forms.size()));
            BooleanSupplier guard = random.nextBoolean() ? shared : () -> tokens % 3 == index % 3;
            try {
              if (form.enter(
                  monitor, guard, random.nextBoolean() ? Timeouts.TINY : Timeouts.LONG)) {
                assertEquals(index % 3, tokens++ % 3);
                monitor.leave();
                done++;
              }
            } catch (InterruptedException expected) {
              // Try again.
            }
            assertEquals(0, monitor.getOccupiedDepth());
          }
        });
    assertEquals(6 * rounds, tokens);
    assertTrue(monitor.toString().endsWith("[unlocked, 0 entering, 0 waiting for guards]"));
  }

  final void consume(String name) throws InterruptedException {
    consume(name, hasToken);
  }

  final void consume(String name, BooleanSupplier guard) throws InterruptedException {
    try (Hold inside = monitor.holdWhen(guard)) {
      assertTrue(tokens-- > 0);
      served.add(name);
    }
  }

  /** Adds a token while a newcomer is queued for the monitor, and returns the newcomer's call. */
  final Call<Void> offerTokenWithNewcomerQueued(Action arrival) {
    d.run(monitor::enter);
    Call<Void> newcomer = actor("newcomer").queue(arrival);
    d.run(
        () -> {
          tokens++;
          monitor.leave();
        });
    return newcomer;
  }

  /** Has actor D run the action in the monitor. */
  final void inside(Action action) {
    d.run(
        () -> {
          try (Hold inside = monitor.hold()) {
            action.run();
          }
        });
  }
}
