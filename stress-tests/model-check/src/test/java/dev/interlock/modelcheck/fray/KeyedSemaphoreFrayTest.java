package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.modelcheck.explore.Wait;
import dev.interlock.semaphore.KeyedSemaphore;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("KeyedSemaphore")
final class KeyedSemaphoreFrayTest {
  /** They have the same hash code. */
  private static final List<String> KEYS = List.of("Aa", "BB");

  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  @Tag("memory")
  void limitsEachKeyWhileItsSemaphoreComesAndGoes() {
    explore(
        run -> {
          int permits = run.between(1, 2);
          KeyedSemaphore<String> semaphore = new KeyedSemaphore<>(permits, run.anyWaiting());
          Room<String> room =
              new Room<>(
                  run, in -> KEYS.stream().allMatch(k -> Collections.frequency(in, k) <= permits));
          Crowd.gather(run, room, () -> door(semaphore, run.pick(KEYS)));
          assertIdle(semaphore);
        });
  }

  @Test
  @Tag("fifo")
  void servesAKeyInOrder() {
    explore(
        run -> {
          KeyedSemaphore<String> semaphore = new KeyedSemaphore<>(1, run.waiting());
          Crowd.gather(run, door(semaphore, "x")).assertNoPassing(String::equals);
        });
  }

  @Test
  @Tag("cancellation")
  @Tag("memory")
  void survivesAFutureThatIsCancelledAsItIsGranted() {
    explore(
        run -> {
          KeyedSemaphore<String> semaphore = new KeyedSemaphore<>(1, run.waiting());
          Hold held = semaphore.holdAsync("x").join();
          run.start(
              "quitter",
              () -> {
                CompletableFuture<Hold> future = semaphore.holdAsync("x");
                if (!future.cancel(false)) {
                  future.join().close();
                }
              });
          run.start(
              "follower",
              () -> {
                try (Hold hold = semaphore.hold("x")) {
                  run.pause();
                }
              });
          held.close();
          run.joinAll();
          assertIdle(semaphore);
        });
  }

  @SuppressWarnings("MustBeClosedChecker") // The door's exit closes the hold.
  private static Door<String> door(KeyedSemaphore<String> semaphore, String key) {
    Map<Thread, Hold> holds = new HashMap<>();
    Wait entry =
        Wait.<Hold>of(
            hold -> holds.put(Thread.currentThread(), hold),
            () -> semaphore.holdUninterruptibly(key),
            () -> semaphore.hold(key),
            timeout -> semaphore.tryHold(key, timeout),
            () -> semaphore.tryHold(key));
    return new Door<>(key, entry, () -> holds.remove(Thread.currentThread()).close());
  }

  private static void assertIdle(KeyedSemaphore<String> semaphore) {
    assertTrue(semaphore.toString().endsWith("[0 keys in use]"), semaphore::toString);
  }
}
