package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;

import dev.interlock.readwrite.KeyedReadWriteLock;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("KeyedReadWriteLock")
class KeyedReadWriteLockWeakTest extends ReadWriteScenarios {
  private final KeyedReadWriteLock<String> locks = new KeyedReadWriteLock<>(anyWaiting());

  /** The threads share one view. The key is often idle between two visits. */
  @Override
  ReadWriteLock newLock() {
    return locks.forKey("a");
  }

  @Test
  @Tag("keys")
  @Tag("exclusion")
  @Tag("visibility")
  void aKeyWithTheSameHashCodeComesAndGoes() throws Throwable {
    Room room = new Room(List.of(door("Aa", /* reads= */ false), door("Aa", either())));
    Room other = new Room(List.of(door("BB", either())));
    together(room.patient(0), room.patient(1), other.patient(0));
  }

  /** Locks through one new view, and unlocks through another. */
  private Door door(String key, boolean reads) {
    Supplier<Lock> lock =
        () -> reads ? locks.forKey(key).readLock() : locks.forKey(key).writeLock();
    return new Door(form -> Door.lock(lock.get(), form) ? lock.get()::unlock : null, null);
  }
}
