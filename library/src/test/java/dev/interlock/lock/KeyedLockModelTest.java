package dev.interlock.lock;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Makes random calls, one at a time, and checks the lock against its rules after each: whoever went
 * was allowed to, and whoever waits is not.
 */
@Tag("KeyedLock")
@SuppressWarnings(
    "MustBeClosedChecker") // An actor takes a hold in one call and closes it in another.
class KeyedLockModelTest extends ConcurrentTest {
  private static final int KEYS = 6;

  private final List<Request> waiting = new ArrayList<>();
  private final List<Request> holding = new ArrayList<>();
  private KeyedLock<Integer> lock;

  private static final class Request {
    Actor actor;
    Set<Integer> keys;
    boolean nested;
    Call<Hold> call;
    int passed;

    boolean overlaps(Request other) {
      return !Collections.disjoint(keys, other.keys);
    }
  }

  @Tag("exclusion")
  @Tag("bounded-passing")
  @Tag("nesting")
  @Tag("wake-up")
  @Tag("cancellation")
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void followsItsRules(int passes) {
    lock = new KeyedLock<>(passes, Waiting.PARK);
    Random random = Seeded.forTest("keyed model " + passes).random(0);
    List<Actor> actors = actors(7);
    for (int step = 0; step < 1_500; step++) {
      act(actors.get(random.nextInt(actors.size())), random);
      // A grant leaves the queues before the call that caused it returns.
      eventually(() -> queuedInLock() == queuedInModel());
      noteGrants(/* nested= */ false);
      noteGrants(/* nested= */ true);
      waiting.forEach(
          request -> assertFalse(mayGo(request), () -> request.keys + " was left waiting"));
    }
  }

  private void act(Actor actor, Random random) {
    List<Request> waits = of(actor, waiting);
    List<Request> holds = of(actor, holding);
    if (!waits.isEmpty()) {
      if (random.nextInt(4) == 0) {
        actor.interrupt();
        waits.get(0).call.fails(InterruptedException.class);
        waiting.remove(waits.get(0));
      }
    } else if (!holds.isEmpty() && random.nextInt(4) > 0) {
      Request ending = holds.get(random.nextInt(holds.size()));
      actor.run(ending.call.join()::close);
      holding.remove(ending);
    } else {
      Request request = new Request();
      request.actor = actor;
      request.nested = !holds.isEmpty();
      request.keys =
          random.ints(1 + random.nextInt(3), 0, KEYS).boxed().collect(Collectors.toSet());
      if (holds.stream().noneMatch(request::overlaps)) {
        request.call = actor.startGet(() -> lock.holdAll(request.keys));
        waiting.add(request);
      }
    }
  }

  private void noteGrants(boolean nested) {
    for (Request request : List.copyOf(waiting)) {
      if (request.nested == nested && request.call.isDone()) {
        assertTrue(mayGo(request), () -> request.keys + " went out of turn");
        ahead(request).forEach(earlier -> earlier.passed++);
        waiting.remove(request);
        holding.add(request);
      }
    }
  }

  private boolean mayGo(Request request) {
    return holding.stream().noneMatch(request::overlaps)
        && (request.nested
            || ahead(request).stream().allMatch(earlier -> earlier.passed < lock.getMaxPasses()));
  }

  private List<Request> ahead(Request request) {
    return waiting.subList(0, waiting.indexOf(request)).stream().filter(request::overlaps).toList();
  }

  private int queuedInLock() {
    return IntStream.range(0, KEYS).map(lock::getQueueLength).sum();
  }

  private int queuedInModel() {
    return waiting.stream()
        .filter(request -> !request.call.isDone())
        .mapToInt(request -> request.keys.size())
        .sum();
  }

  private static List<Request> of(Actor actor, List<Request> requests) {
    return requests.stream().filter(request -> request.actor.equals(actor)).toList();
  }
}
