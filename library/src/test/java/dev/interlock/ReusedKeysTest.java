package dev.interlock;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.lock.KeyedLock;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.semaphore.KeyedSemaphore;
import dev.interlock.testing.ConcurrentTest;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A key may change once it is idle, even while a search among colliding keys is looking at it. */
@SuppressWarnings("MustBeClosedChecker") // Holds are closed from within a search.
class ReusedKeysTest extends ConcurrentTest {
  private static final int KEYS = 40;

  private static final class Key implements Comparable<Key> {
    int id;
    int equalsCalls;
    Consumer<Key> atFirstComparison = other -> {};
    Runnable afterFirstEquals = () -> {};

    Key(int id) {
      this.id = id;
    }

    @Override
    public int compareTo(Key other) {
      Consumer<Key> once = atFirstComparison;
      atFirstComparison = ignored -> {};
      once.accept(other);
      return Integer.compare(id, other.id);
    }

    @Override
    public boolean equals(Object other) {
      assertTrue(++equalsCalls < KEYS * KEYS, "the search does not end");
      boolean equal = other instanceof Key key && key.id == id;
      Runnable once = afterFirstEquals;
      afterFirstEquals = () -> {};
      once.run();
      return equal;
    }

    @Override
    public int hashCode() {
      return 7;
    }
  }

  static Stream<Named<Function<Key, Hold>>> tryHolds() {
    KeyedReadWriteLock<Key> readWrite = new KeyedReadWriteLock<>();
    return Stream.of(
        Named.of("KeyedLock", new KeyedLock<Key>()::tryHold),
        Named.of("KeyedSemaphore", new KeyedSemaphore<Key>(1)::tryHold),
        Named.of("KeyedReadWriteLock", key -> readWrite.forKey(key).writeLock().tryHold()));
  }

  @ParameterizedTest
  @MethodSource("tryHolds")
  void aChangedKeyDoesNotSendASearchTheWrongWay(Function<Key, Hold> tryHold) {
    for (int id = 0; id < KEYS; id++) {
      List<Hold> holds = holdAll(tryHold);
      Key wanted = new Key(id);
      wanted.atFirstComparison =
          other -> {
            a.run(holds.get(other.id)::close);
            other.id = other.id < wanted.id ? Integer.MAX_VALUE : Integer.MIN_VALUE;
          };
      assertFalse(isFree(tryHold, wanted), "a second holder of " + id);
      a.run(() -> holds.forEach(Hold::close));
    }
  }

  @ParameterizedTest
  @MethodSource("tryHolds")
  void aSearchOutlastsAllTheKeysThatItCollidedWith(Function<Key, Hold> tryHold) {
    List<Hold> holds = holdAll(tryHold);
    Key wanted = new Key(KEYS);
    wanted.atFirstComparison = other -> a.run(() -> holds.forEach(Hold::close));
    try (Hold hold = tryHold.apply(wanted)) {
      assertFalse(b.get(() -> isFree(tryHold, new Key(KEYS))));
    }
    assertTrue(isFree(tryHold, new Key(KEYS)));
  }

  @ParameterizedTest
  @MethodSource("tryHolds")
  void aKeyThatBecomesEqualToTheOneSearchedForIsNotHeldTwice(Function<Key, Hold> tryHold) {
    Key reused = new Key(1);
    Hold first = a.get(() -> tryHold.apply(reused));
    List<Hold> second = new ArrayList<>();
    Key wanted = new Key(2);
    wanted.afterFirstEquals =
        () -> {
          a.run(first::close);
          reused.id = wanted.id;
          second.add(a.get(() -> tryHold.apply(reused)));
        };
    assertFalse(isFree(tryHold, wanted), "a second holder");
    a.run(second.get(0)::close);
    assertTrue(isFree(tryHold, wanted));
  }

  @ParameterizedTest
  @MethodSource("tryHolds")
  void aSearchDoesNotTakeOverAnEqualKeyThatHasGoneIdle(Function<Key, Hold> tryHold) {
    Key reused = new Key(1);
    Hold first = a.get(() -> tryHold.apply(reused));
    Key wanted = new Key(1);
    wanted.afterFirstEquals = () -> a.run(first::close);
    try (Hold hold = tryHold.apply(wanted)) {
      reused.id = 2;
      assertFalse(b.get(() -> isFree(tryHold, new Key(1))), "a second holder");
    }
  }

  /** No key is changed here. */
  @ParameterizedTest
  @MethodSource("tryHolds")
  void aSearchPassesAnIdleEqualKeyThatAnotherSearchIsLookingAt(Function<Key, Hold> tryHold) {
    List<Hold> holds = holdAll(tryHold);
    Key slow = new Key(-1);
    slow.afterFirstEquals =
        () -> {
          a.run(holds.get(0)::close);
          assertTrue(b.get(() -> isFree(tryHold, new Key(0))));
        };
    assertTrue(isFree(tryHold, slow));
  }

  @ParameterizedTest
  @MethodSource("tryHolds")
  void aSearchPassesAnIdleKeyThatHasBecomeEqual(Function<Key, Hold> tryHold) {
    Key reused = new Key(0);
    List<Hold> holds = holdAll(tryHold, reused);
    Key wanted = new Key(-1);
    wanted.afterFirstEquals =
        () -> {
          a.run(holds.get(0)::close);
          reused.id = wanted.id;
        };
    assertTrue(isFree(tryHold, wanted));
  }

  private List<Hold> holdAll(Function<Key, Hold> tryHold) {
    return holdAll(tryHold, new Key(0));
  }

  private List<Hold> holdAll(Function<Key, Hold> tryHold, Key first) {
    List<Hold> holds = new ArrayList<>();
    for (int id = 0; id < KEYS; id++) {
      Key key = id == 0 ? first : new Key(id);
      holds.add(a.get(() -> tryHold.apply(key)));
    }
    return holds;
  }

  private static boolean isFree(Function<Key, Hold> tryHold, Key key) {
    try (Hold hold = tryHold.apply(key)) {
      return hold != null;
    }
  }
}
