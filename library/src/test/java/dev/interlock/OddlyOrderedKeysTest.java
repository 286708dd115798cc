package dev.interlock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.lock.KeyedLock;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Colliding keys whose {@code compareTo} is at odds with {@code equals} do as in a HashMap. */
@SuppressWarnings("MustBeClosedChecker") // Holds are kept in lists.
class OddlyOrderedKeysTest extends ConcurrentTest {
  private static final int FEW = 12;
  private static final int MANY = 200;

  private final KeyedLock<Object> lock = new KeyedLock<>();

  /** Its rank counts for its order, but not for its equality. */
  private record Ranked(int id, int rank, IntBinaryOperator order) implements Comparable<Ranked> {
    @Override
    public boolean equals(Object other) {
      return other instanceof Ranked that && id == that.id;
    }

    @Override
    public int hashCode() {
      return 0;
    }

    @Override
    public int compareTo(Ranked other) {
      return order.applyAsInt(rank, other.rank);
    }
  }

  @SuppressWarnings("ComparableType") // That is the case under test.
  private record ComparableToText(int id) implements Comparable<String> {
    @Override
    public boolean equals(Object other) {
      return other instanceof ComparableToText that && id == that.id;
    }

    @Override
    public int hashCode() {
      return 0;
    }

    @Override
    public int compareTo(String text) {
      throw new AssertionError("compared with " + text);
    }
  }

  @Test
  void aFewAreNeverCompared() throws InterruptedException {
    IntBinaryOperator refusal =
        (rank, other) -> {
          throw new UnsupportedOperationException("these keys have no order");
        };
    holdAndFreeAtRandom(FEW, id -> new Ranked(id, id, refusal));
  }

  @Test
  void theFewThatABurstLeavesAreFoundByEqualsAlone() throws InterruptedException {
    List<Hold> holds = new ArrayList<>();
    for (int id = 0; id < MANY; id++) {
      holds.add(lock.hold(new Ranked(id, id, Integer::compare)));
    }
    holds.subList(0, MANY - FEW).forEach(Hold::close);
    for (int id = MANY - FEW; id < MANY; id++) {
      assertTrue(lock.isLocked(new Ranked(id, -1, Integer::compare)), "key " + id);
    }
  }

  @Test
  void unequalKeysMayCompareAsZero() throws InterruptedException {
    holdAndFreeAtRandom(MANY, id -> new Ranked(id, id / 5, Integer::compare));
  }

  @Test
  void keysMayBeComparableToAnotherType() throws InterruptedException {
    holdAndFreeAtRandom(MANY, ComparableToText::new);
  }

  @Test
  void keysOfSeveralClassesMayCollide() throws InterruptedException {
    holdAndFreeAtRandom(
        MANY,
        id ->
            switch (id % 3) {
              case 0 -> new Ranked(id, id, Integer::compare);
              case 1 -> (long) id << 32 | id;
              default -> new ComparableToText(id);
            });
  }

  /** Twice holds all the keys and frees them, and looks for each after every tenth step. */
  private void holdAndFreeAtRandom(int count, IntFunction<Object> key) throws InterruptedException {
    Random random = new Random(Seeded.forTest("oddly ordered keys").seed());
    List<Integer> ids = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Map<Integer, Hold> holds = new HashMap<>();
    for (int round = 0; round < 4; round++) {
      Collections.shuffle(ids, random);
      for (int id : ids) {
        if (holds.containsKey(id)) {
          holds.remove(id).close();
        } else {
          holds.put(id, lock.hold(key.apply(id)));
        }
        for (int other = 0; id % 10 == 0 && other < count; other++) {
          assertEquals(holds.containsKey(other), lock.isLocked(key.apply(other)), "key " + other);
        }
      }
    }
  }
}
