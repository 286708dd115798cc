package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.explore.Run;
import dev.interlock.modelcheck.explore.Wait;
import dev.interlock.readwrite.KeyedReadWriteLock;
import java.util.List;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("KeyedReadWriteLock")
final class KeyedReadWriteLockFrayTest {
  /** They have the same hash code. */
  private static final List<String> KEYS = List.of("Aa", "BB");

  private record Claim(String key, boolean writes) {
    Lock side(KeyedReadWriteLock<String> lock) {
      return writes ? lock.forKey(key).writeLock() : lock.forKey(key).readLock();
    }
  }

  @Test
  @Tag("keys")
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  @Tag("memory")
  void excludesEqualKeysWhileTheirLocksComeAndGo() {
    explore(
        run -> {
          KeyedReadWriteLock<String> lock = new KeyedReadWriteLock<>(run.anyWaiting());
          Crowd.gather(run, room(run), () -> door(lock, new Claim(run.pick(KEYS), run.coin())));
          assertIdle(lock);
        });
  }

  @Test
  @Tag("conditions")
  @Tag("memory")
  void spendsNoSignalOnAWaiterThatGivesUp() {
    explore(
        run -> {
          KeyedReadWriteLock<String> lock = new KeyedReadWriteLock<>(run.waiting());
          Door<String> door = Door.of(lock.forKey("x").writeLock());
          Signals.of(run, door, lock.forKey("x").writeLock().newCondition()).raceACancellation();
          assertIdle(lock);
        });
  }

  private static Room<Claim> room(Run run) {
    return new Room<>(
        run,
        claims ->
            claims.stream()
                .filter(Claim::writes)
                .allMatch(
                    writer -> claims.stream().filter(c -> c.key.equals(writer.key)).count() == 1));
  }

  /** It leaves through another view than it entered by. */
  private static Door<Claim> door(KeyedReadWriteLock<String> lock, Claim claim) {
    return new Door<>(claim, Wait.of(claim.side(lock)), claim.side(lock)::unlock);
  }

  private static void assertIdle(KeyedReadWriteLock<String> lock) {
    assertTrue(lock.toString().endsWith("[0 keys in use]"), lock::toString);
  }
}
