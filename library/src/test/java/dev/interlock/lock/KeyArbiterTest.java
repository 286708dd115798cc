package dev.interlock.lock;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Ownerships;
import dev.interlock.lock.KeyArbiter.KeyState;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Counts the arbiter's steps, which call no code of a user's. */
class KeyArbiterTest extends ConcurrentTest {
  private static final int KEYS = 4_000;
  private static final int MOST_LOOKS_FOR_EACH = 5;

  private final KeyArbiter arbiter = new KeyArbiter(4, Waiting.PARK);

  /** How often the test's own thread has looked at a key's owner. */
  private long looks;

  @ParameterizedTest
  @ValueSource(ints = {1, KEYS})
  void freeingManyKeysDoesNotRescanAWaiterForEach(int keysInEachRelease) {
    KeyState[] keys = new KeyState[KEYS + 1];
    Arrays.setAll(keys, this::countingKey);
    assertTrue(arbiter.acquire(keys, /* nested= */ false, /* deadline= */ null));
    Call<Boolean> all =
        a.queueGet(() -> arbiter.acquire(keys, /* nested= */ false, Deadline.INTERRUPTIBLE));
    looks = 0;
    for (int from = 0; from < KEYS; from += keysInEachRelease) {
      arbiter.release(Arrays.copyOfRange(keys, from, from + keysInEachRelease));
    }
    assertTrue(looks >= KEYS && looks <= MOST_LOOKS_FOR_EACH * KEYS, looks + " looks");
    all.assertStillWaiting();
    arbiter.release(new KeyState[] {keys[KEYS]});
    assertTrue(all.join());
  }

  @SuppressWarnings("serial") // Never serialized.
  private KeyState countingKey(int id) {
    Thread counted = Thread.currentThread();
    return new KeyState(id, id, /* table= */ null, Ownerships.UNCHECKED) {
      @Override
      Thread owner() {
        if (Thread.currentThread() == counted) {
          looks++;
        }
        return super.owner();
      }
    };
  }
}
