package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.semaphore.KeyedSemaphore;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("KeyedSemaphore")
@SuppressWarnings("MustBeClosedChecker") // The room closes what a door opens.
class KeyedSemaphoreWeakTest extends RoomScenarios {
  private final KeyedSemaphore<String> semaphore = new KeyedSemaphore<>(1, anyWaiting());

  /** The key is often idle between two visits, so the second gets a new semaphore. */
  @Override
  List<Door> doors() {
    return Collections.nCopies(3, door("a"));
  }

  private Door door(String key) {
    return new Door(
        form ->
            switch (form) {
              case UNINTERRUPTIBLE -> semaphore.holdUninterruptibly(key);
              case INTERRUPTIBLE -> semaphore.hold(key);
              case TRY -> semaphore.tryHold(key);
              case TIMED -> semaphore.tryHold(key, shortTime());
            },
        null);
  }

  @Test
  @Tag("exclusion")
  @Tag("visibility")
  void aKeyWithTheSameHashCodeComesAndGoes() throws Throwable {
    Room room = new Room(List.of(door("Aa"), door("Aa")));
    together(room.patient(0), room.patient(1), new Room(List.of(door("BB"))).patient(0));
  }

  @Test
  @Tag("visibility")
  @Tag("wake-up")
  void futuresAndThreadsTakeTurns() throws Throwable {
    Futures.takeTurnsWithAThread(
        () -> either() ? semaphore.holdAsync("a") : semaphore.holdAsync("a", task -> task.run()),
        door("a"));
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void aCancelledFutureLosesNoPermit() throws Throwable {
    Futures.oneIsCancelled(() -> semaphore.holdAsync("a"), door("a"));
    assertEquals(1, semaphore.availablePermits("a"));
  }
}
