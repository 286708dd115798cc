package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.interlock.Hold;
import dev.interlock.lock.KeyedLock;
import dev.interlock.modelcheck.explore.Run;
import dev.interlock.modelcheck.explore.Wait;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("KeyedLock")
final class KeyedLockFrayTest {
  /** The first two have the same hash code. */
  private static final List<String> KEYS = List.of("Aa", "BB", "c");

  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  @Tag("all-or-nothing")
  void excludesEqualKeysInAnyOrder() {
    explore(
        run -> {
          KeyedLock<String> lock = new KeyedLock<>(run.between(0, 2), run.anyWaiting());
          Crowd.gather(run, room(run), () -> door(lock, someKeys(run)));
          KEYS.forEach(key -> assertFalse(lock.isLocked(key), key));
        });
  }

  @Test
  @Tag("bounded-passing")
  void passesNobodyWhereAllWantOneKey() {
    explore(
        run -> {
          KeyedLock<String> lock = new KeyedLock<>(run.waiting());
          Crowd.gather(run, room(run), () -> door(lock, List.of(KEYS.get(run.between(0, 1)))))
              .assertNoPassing(List::equals);
        });
  }

  @Test
  @Tag("bounded-passing")
  void passesAWaiterAtMostAsOftenAsAllowed() {
    explore(
        run -> {
          int passes = run.between(0, 1);
          KeyedLock<String> lock = new KeyedLock<>(passes, run.waiting());
          List<List<String>> wants = List.of(List.of("a", "b"), List.of("a"), List.of("b"));
          Crowd.gather(run, room(run), 3, 4, thread -> door(lock, wants.get(thread)))
              .assertOvertakenAtMost(
                  passes,
                  (waiter, other) ->
                      other.passed(waiter) && !Collections.disjoint(waiter.claim(), other.claim()));
        });
  }

  @Test
  @Tag("nesting")
  void aNestedRequestDoesNotWaitForItsTurn() {
    explore(
        run -> {
          KeyedLock<String> lock = new KeyedLock<>(0, run.waiting());
          Room<List<String>> room = room(run);
          for (List<String> keys : List.of(List.of("a", "b"), List.of("b"))) {
            run.start(
                "wanting " + keys,
                () -> {
                  try (Hold hold = lock.holdAll(keys)) {
                    room.visit(keys);
                  }
                });
          }
          try (Hold outer = lock.hold("a")) {
            run.pause();
            try (Hold inner = lock.hold("b")) {
              room.visit(List.of("a", "b"));
            }
          }
        });
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void survivesACancellationThatRacesTheGrant() {
    explore(
        run -> {
          KeyedLock<String> lock = new KeyedLock<>(run.waiting());
          Quitters.raceTheGrant(run, door(lock, someKeys(run)));
        });
  }

  @Test
  @Tag("cancellation")
  void aCancelledRequestLetsInThoseBehindIt() {
    explore(
        run -> {
          KeyedLock<String> lock = new KeyedLock<>(0, run.waiting());
          Quitters.unblockTheFollower(
              run,
              door(lock, List.of("a")),
              door(lock, List.of("a", "b")),
              door(lock, List.of("b")));
        });
  }

  private static List<String> someKeys(Run run) {
    return Stream.of(run.pick(KEYS), run.pick(KEYS)).distinct().toList();
  }

  private static Room<List<String>> room(Run run) {
    return new Room<>(
        run,
        claims ->
            claims.stream().flatMap(List::stream).distinct().count()
                == claims.stream().mapToInt(List::size).sum());
  }

  @SuppressWarnings("MustBeClosedChecker") // The door's exit closes the hold.
  private static Door<List<String>> door(KeyedLock<String> lock, List<String> keys) {
    Map<Thread, Hold> holds = new HashMap<>();
    Consumer<Hold> keep = hold -> holds.put(Thread.currentThread(), hold);
    String key = keys.get(0);
    Wait entry =
        keys.size() == 1
            ? Wait.of(
                keep,
                () -> lock.holdUninterruptibly(key),
                () -> lock.hold(key),
                timeout -> lock.tryHold(key, timeout),
                () -> lock.tryHold(key))
            : Wait.of(
                keep,
                () -> lock.holdAllUninterruptibly(keys),
                () -> lock.holdAll(keys),
                timeout -> lock.tryHoldAll(keys, timeout),
                () -> lock.tryHoldAll(keys));
    return new Door<>(keys, entry, () -> holds.remove(Thread.currentThread()).close());
  }
}
