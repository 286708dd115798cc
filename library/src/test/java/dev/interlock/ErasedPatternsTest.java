package dev.interlock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import dev.interlock.testing.ForkedJvm;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The locks by key and by group know their holders after a pool has erased its thread locals. */
@SuppressWarnings("MustBeClosedChecker") // Some holds are closed at once.
class ErasedPatternsTest {
  @ParameterizedTest
  @ValueSource(classes = {Keys.class, Groups.class})
  void aHolderIsStillKnown(Class<?> program) throws Exception {
    ForkedJvm.run(List.of("--add-opens=java.base/java.lang=ALL-UNNAMED"), program);
  }

  static final class Keys {
    public static void main(String[] arguments) throws Exception {
      KeyedLock<String> lock = new KeyedLock<>(0);
      try (Hold outer = lock.hold("x")) {
        Thread barring = new Thread(() -> lock.holdAllUninterruptibly(List.of("x", "y")).close());
        barring.setDaemon(true);
        barring.start();
        while (lock.getQueueLength("y") == 0) {
          Thread.onSpinWait();
        }
        eraseThreadLocals();
        try (Hold inner = lock.tryHold("y")) {
          assertTrue(inner != null, "a nested request does not wait for its turn");
        }
        assertThrows(IllegalMonitorStateException.class, () -> lock.hold("x").close());
      }
    }
  }

  static final class Groups {
    public static void main(String[] arguments) throws Exception {
      GroupLock<String> lock = new GroupLock<>();
      try (Hold hold = lock.hold("east")) {
        eraseThreadLocals();
        assertTrue(lock.isHeldByCurrentThread());
        assertFalse(lock.forGroup("east").tryLock(Duration.ZERO));
      }
      assertEquals(0, lock.getOccupancy());
    }
  }

  private static void eraseThreadLocals() throws ReflectiveOperationException {
    Field locals = Thread.class.getDeclaredField("threadLocals");
    locals.setAccessible(true);
    locals.set(Thread.currentThread(), null);
  }
}
