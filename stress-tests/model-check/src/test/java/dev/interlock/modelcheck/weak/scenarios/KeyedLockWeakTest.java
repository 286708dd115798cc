package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;

import dev.interlock.Hold;
import dev.interlock.lock.KeyedLock;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;

@Tag("KeyedLock")
@SuppressWarnings("MustBeClosedChecker") // The room closes what a door opens.
class KeyedLockWeakTest extends RoomScenarios {
  @Override
  List<Door> doors() {
    KeyedLock<String> lock = new KeyedLock<>(oneOf(0, 1), anyWaiting());
    Door both = new Door(form -> holdAll(lock, List.of("a", "b"), form), null);
    Door first = new Door(form -> hold(lock, "a", form), "one key");
    Door second = new Door(form -> hold(lock, "b", form), "one key");
    return oneOf(
        List.of(first, both, second),
        List.of(both, first, second),
        Collections.nCopies(3, new Door(first.entry(), null)));
  }

  private static @Nullable Hold hold(KeyedLock<String> lock, String key, Form form)
      throws InterruptedException {
    return switch (form) {
      case UNINTERRUPTIBLE -> lock.holdUninterruptibly(key);
      case INTERRUPTIBLE -> lock.hold(key);
      case TRY -> lock.tryHold(key);
      case TIMED -> lock.tryHold(key, shortTime());
    };
  }

  private static @Nullable Hold holdAll(KeyedLock<String> lock, List<String> keys, Form form)
      throws InterruptedException {
    return switch (form) {
      case UNINTERRUPTIBLE -> lock.holdAllUninterruptibly(keys);
      case INTERRUPTIBLE -> lock.holdAll(keys);
      case TRY -> lock.tryHoldAll(keys);
      case TIMED -> lock.tryHoldAll(keys, shortTime());
    };
  }
}
