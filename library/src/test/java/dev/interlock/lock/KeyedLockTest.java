package dev.interlock.lock;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.AwkwardKey;
import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Threads;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.LockContract;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

@Tag("KeyedLock")
@SuppressWarnings(
    "MustBeClosedChecker") // An actor takes a hold in one call and closes it in another.
class KeyedLockTest extends ConcurrentTest {
  private KeyedLock<Object> lock = new KeyedLock<>();

  @Nested
  class OneKey extends LockContract {
    OneKey() {
      super(() -> new KeysAsLock(new KeyedLock<>(), "x"), OWNED, FIFO, PARKS, DROP_IN);
    }
  }

  @Nested
  class SeveralKeys extends LockContract {
    SeveralKeys() {
      super(
          () -> new KeysAsLock(new KeyedLock<>(0, Waiting.PARK), "x", "y", "x", "z"),
          OWNED,
          FIFO,
          PARKS,
          DROP_IN);
    }
  }

  @Tag("exclusion")
  @Test
  void equalKeysExcludeEachOtherAndCollidingKeysDoNot() {
    List<AwkwardKey> evens = IntStream.range(0, 100).mapToObj(i -> new AwkwardKey(2 * i)).toList();
    Hold hold = a.get(() -> lock.holdAll(evens));
    for (int id = 0; id < 200; id++) {
      assertEquals(id % 2 == 1, isAvailable(new AwkwardKey(id)), "key " + id);
    }
    a.run(hold::close);
    assertIdle();
  }

  @Tag("all-or-nothing")
  @Test
  void aWaitingRequestHoldsNothingAndThenEverything() {
    Hold x = take(a, "x");
    Call<Hold> both = queue(b, "y", "x");
    assertFalse(lock.isLocked("y"));
    Hold y = take(c, "y");
    a.run(x::close);
    both.assertStillWaiting();
    assertFalse(lock.isLocked("x"));
    c.run(y::close);
    assertTrue(lock.isLocked("x") && lock.isLocked("y"));
    Hold hold = both.join();
    assertTrue(b.get(() -> lock.isHeldByCurrentThread("x")));
    assertFalse(lock.isHeldByCurrentThread("x"));
    b.run(hold::close);
    assertIdle();
  }

  @Tag("all-or-nothing")
  @Test
  void aRequestMayRepeatKeysOrHaveNone() throws InterruptedException {
    lock.holdAll(List.of()).close();
    Hold x = take(a, "x");
    Call<Hold> repeats = queue(b, new AwkwardKey(1), "x", new AwkwardKey(1), "x");
    assertEquals(1, lock.getQueueLength("x"));
    assertEquals(1, lock.getQueueLength(new AwkwardKey(1)));
    a.run(x::close);
    b.run(repeats.join()::close);
    assertIdle();
  }

  @Tag("bounded-passing")
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4, 9})
  void aWaiterIsPassedExactlyAsOftenAsAllowedOverAllItsKeys(int passes) {
    lock = new KeyedLock<>(passes);
    Hold x = take(a, "x");
    Call<Hold> waiter = queue(b, "x", "y", "z");
    List<List<String>> passers = List.of(List.of("y", "z", "y"), List.of("y"), List.of("z", "w"));
    for (int i = 0; i < passes; i++) {
      assertFalse(isAvailable("x", "y"), "a refused request is no pass");
      assertTrue(isAvailable("w"), "nor is one for other keys");
      assertTrue(isAvailable(passers.get(i % 3).toArray()), "pass " + i);
    }
    assertFalse(isAvailable("y"));
    assertFalse(isAvailable("z"));
    Call<Hold> late = queue(c, "z");
    a.run(x::close);
    Hold hold = waiter.join();
    late.assertStillWaiting();
    b.run(hold::close);
    c.run(late.join()::close);
    assertIdle();
  }

  @Tag("bounded-passing")
  @Test
  void aHandOffToALaterWaiterCountsAsAPass() {
    lock = new KeyedLock<>(1);
    Hold x = take(a, "x");
    Hold y = take(c, "y");
    Call<Hold> both = queue(b, "x", "y");
    Call<Hold> later = queue(d, "y");
    c.run(y::close);
    d.run(later.join()::close);
    assertFalse(isAvailable("y"));
    a.run(x::close);
    b.run(both.join()::close);
  }

  @Tag("cancellation")
  @Tag("wake-up")
  @Test
  void aWaiterThatGivesUpLetsInAllThatItBarred() {
    lock = new KeyedLock<>(0);
    take(a, "x");
    Call<Hold> head = queue(b, "x", "y", "z");
    Call<Hold> one = queue(c, "y");
    Call<Hold> other = queue(d, "z", "w");
    b.interrupt();
    head.fails(InterruptedException.class);
    assertNotNull(one.join());
    assertNotNull(other.join());
  }

  @Tag("nesting")
  @Test
  void aHolderPassesAWaiterThatWaitsForIt() {
    lock = new KeyedLock<>(0);
    Hold x = take(a, "x");
    Hold y = take(c, "y");
    Call<Hold> both = queue(b, "x", "y", "z");
    a.run(take(a, "z")::close);
    Call<Hold> nested = queue(a, "y");
    c.run(y::close);
    Hold inner = nested.join();
    a.run(x::close);
    both.assertStillWaiting();
    a.run(inner::close);
    b.run(both.join()::close);
    assertIdle();
  }

  @Tag("nesting")
  @Test
  void onlyAnOpenHoldOnTheSameLockExemptsAThread() {
    lock = new KeyedLock<>(0);
    take(a, "x");
    queue(b, "x", "y");
    Hold earlier = take(c, "w");
    c.get(() -> new KeyedLock<>().hold("w"));
    c.run(earlier::close);
    assertNull(c.get(() -> lock.tryHold("y")));
  }

  @Tag("ownership")
  @Test
  void aSetThatIncludesAHeldKeyIsRefusedWhole() {
    lock.named("accounts");
    Hold x = take(a, "x");
    assertMentions(
        a.fails(IllegalMonitorStateException.class, () -> lock.holdAll(List.of("y", "x"))),
        "actor-A",
        "key x",
        "accounts");
    assertNull(a.get(() -> lock.tryHoldAll(List.of("y", "x"), Duration.ofHours(1))));
    assertTrue(isAvailable("y"));
    assertMentions(b.fails(IllegalMonitorStateException.class, x::close), "actor-A", "actor-B");
    assertTrue(lock.isLocked("x"));
    a.run(x::close);
    take(b, "x");
    a.run(x::close);
    assertTrue(lock.isLocked("x"));
  }

  @Tag("isolation")
  @Test
  void aKeyThatThrowsChangesNothing() {
    Hold hold = take(a, AwkwardKey.throwing(1));
    Hold colliding = take(c, new AwkwardKey(2));
    b.fails(ArithmeticException.class, () -> lock.holdAll(List.of("x", AwkwardKey.throwing(3))));
    b.fails(NullPointerException.class, () -> lock.holdAll(Arrays.asList("x", null)));
    a.run(hold::close);
    c.run(colliding::close);
    assertIdle();
  }

  @Tag("isolation")
  @Tag("exclusion")
  @Test
  void aSlowEqualsHoldsNobodyUpAndMissesNoKey() {
    Semaphore gate = new Semaphore(0);
    Hold first = take(a, new AwkwardKey(1));
    Call<Hold> slow =
        b.queueGet(() -> lock.tryHold(new AwkwardKey(2, gate::acquireUninterruptibly)));
    a.run(first::close);
    Hold equal = take(c, new AwkwardKey(2));
    Hold resizing = take(a, IntStream.range(0, 1_000).boxed().toArray());
    gate.release(2);
    assertNull(slow.join());
    a.run(resizing::close);
    c.run(equal::close);
    assertIdle();
  }

  @Tag("memory")
  @Test
  void aBurstOfAMillionKeysLeavesNothingBehind() throws InterruptedException {
    long before = GraphLayout.parseInstance(lock).totalSize();
    try (Hold burst = lock.holdAll(IntStream.range(0, 1_000_000).boxed().toList())) {
      assertMentions(lock, "1000000 keys");
    }
    assertEquals(before, GraphLayout.parseInstance(lock).totalSize());
  }

  @Tag("memory")
  @Test
  void timeOutsLeaveNothingBehind() throws InterruptedException {
    long before = GraphLayout.parseInstance(lock).totalSize();
    Hold x = take(a, "x");
    for (int i = 0; i < 200; i++) {
      assertNull(lock.tryHoldAll(List.of(i, "x"), Timeouts.TINY.duration));
    }
    assertMentions(lock, "[1 key ");
    assertEquals(0, lock.getQueueLength("x"));
    a.run(x::close);
    assertEquals(before, GraphLayout.parseInstance(lock).totalSize());
  }

  @Tag("memory")
  @Test
  void aThreadKeepsNothingOfALockThatItUsed() {
    Hold older = a.get(() -> new KeyedLock<>().hold("x"));
    WeakReference<?> state =
        a.get(
            () -> {
              KeyedLock<Object> used = new KeyedLock<>();
              Hold hold = used.hold("x");
              lock.hold("x");
              older.close();
              hold.close();
              return new WeakReference<>(stateOf(used));
            });
    eventually(
        () -> {
          System.gc();
          return state.get() == null;
        });
    a.fails(IllegalMonitorStateException.class, () -> lock.hold("x"));
  }

  @Tag("cancellation")
  @ParameterizedTest
  @ValueSource(ints = {0, 4})
  void aCrowdThatIsInterruptedLeavesTheQueues(int passes) {
    lock = new KeyedLock<>(passes);
    Hold x = take(a, "x");
    Crowd.queueAndInterrupt("keyed crowd", index -> lock.holdAll(List.of("x", "y", index)));
    a.run(x::close);
    assertIdle();
  }

  /** So many keys that looking over the waiter's set for each would outlast the test's patience. */
  @Tag("wake-up")
  @ParameterizedTest
  @ValueSource(ints = {1, 200_000})
  void freeingManyKeysDoesNotRescanAWaiterForEach(int keysInEachHold) {
    List<Integer> keys = IntStream.rangeClosed(0, 200_000).boxed().toList();
    List<Hold> holds = new ArrayList<>();
    a.run(
        () -> {
          for (int from = 0; from < 200_000; from += keysInEachHold) {
            holds.add(lock.holdAll(keys.subList(from, from + keysInEachHold)));
          }
        });
    Hold last = take(b, 200_000);
    Call<Hold> all = c.queueGet(() -> lock.holdAll(keys));
    a.run(() -> holds.forEach(Hold::close));
    all.assertStillWaiting();
    b.run(last::close);
    c.run(all.join()::close);
    assertIdle();
  }

  @Test
  void theJvmFindsADeadlockBetweenKeys() {
    take(a, "x");
    take(b, "y");
    queue(a, "y");
    queue(b, "free", "x");
    long[] found = ManagementFactory.getThreadMXBean().findDeadlockedThreads();
    assertNotNull(found);
    List<Long> ids = Arrays.stream(found).boxed().toList();
    assertTrue(ids.containsAll(List.of(Threads.id(a.thread()), Threads.id(b.thread()))));
  }

  @Test
  void refusesBadArguments() {
    assertMentions(assertThrows(IllegalArgumentException.class, () -> new KeyedLock<>(-1)), "-1");
    assertThrows(NullPointerException.class, () -> new KeyedLock<>(null));
    assertThrows(NullPointerException.class, () -> lock.hold(null));
    assertThrows(NullPointerException.class, () -> lock.holdAll(null));
    assertThrows(NullPointerException.class, () -> lock.isLocked(null));
    assertEquals(4, lock.getMaxPasses());
    assertSame(lock, lock.named("accounts"));
    assertEquals("KeyedLock \"accounts\"[0 keys in use]", lock.toString());
  }

  /** Nested holds go from low keys to high ones, so plain locks would not deadlock either. */
  @Tag("exclusion")
  @Tag("visibility")
  @Tag("all-or-nothing")
  @Tag("nesting")
  @Tag("cancellation")
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4})
  void survivesRandomSetsNestingAndGivingUp(int passes) {
    lock = new KeyedLock<>(passes);
    Seeded seeded = Seeded.forTest("keyed mix " + passes);
    int keys = 8;
    int[] plain = new int[keys + 1];
    AtomicIntegerArray expected = new AtomicIntegerArray(keys + 1);
    inParallel(
        6,
        index -> {
          Random random = seeded.random(index);
          for (int i = 0; i < 3_000; i++) {
            List<Integer> set = random.ints(1 + random.nextInt(3), 0, keys).boxed().toList();
            List<Object> names = set.stream().map(KeyedLockTest::mixedKey).toList();
            int higher = random.nextInt(Collections.max(set) + 1, keys + 1);
            try (Hold outer =
                random.nextBoolean()
                    ? lock.holdAll(names)
                    : lock.tryHoldAll(names, Timeouts.TINY.duration)) {
              if (outer == null) {
                continue;
              }
              int before = plain[set.get(0)];
              if (random.nextInt(64) == 0) {
                LockSupport.parkNanos(1); // Makes the others queue, even on one CPU.
              }
              if (random.nextInt(4) == 0) {
                try (Hold inner = lock.hold(mixedKey(higher))) {
                  plain[higher]++;
                  expected.incrementAndGet(higher);
                }
              }
              plain[set.get(0)] = before + 1;
              expected.incrementAndGet(set.get(0));
            }
          }
        });
    assertEquals(expected.toString(), Arrays.toString(plain));
    assertIdle();
  }

  private static Object stateOf(KeyedLock<?> lock) throws ReflectiveOperationException {
    Field state = KeyedLock.class.getDeclaredField("requests");
    state.setAccessible(true);
    return state.get(lock);
  }

  private static Object mixedKey(int id) {
    return id % 2 == 0 ? new AwkwardKey(id) : "key " + id;
  }

  private Hold take(Actor actor, Object... keys) {
    return actor.get(() -> lock.holdAll(List.of(keys)));
  }

  private Call<Hold> queue(Actor actor, Object... keys) {
    return actor.queueGet(() -> lock.holdAll(List.of(keys)));
  }

  private boolean isAvailable(Object... keys) {
    try (Hold hold = lock.tryHoldAll(List.of(keys))) {
      return hold != null;
    }
  }

  private void assertIdle() {
    assertMentions(lock, "[0 keys");
  }
}
