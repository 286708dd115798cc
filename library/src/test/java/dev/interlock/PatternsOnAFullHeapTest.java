package dev.interlock;

import dev.interlock.barrier.Rendezvous;
import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import dev.interlock.readwrite.KeyedReadWriteLock;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.KeyedSemaphore;
import dev.interlock.testing.ForkedJvm;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The first release of a new JVM, on a full heap, for the locks by key and by group and for the
 * rendezvous. See {@link FirstUseOnAFullHeapTest}.
 */
@Timeout(120)
class PatternsOnAFullHeapTest {
  @ParameterizedTest
  @EnumSource
  void releaseNeedsNoMemory(Scenario scenario) throws Exception {
    ForkedJvm.run(
        List.of("-Xmx8m", "-XX:+UseSerialGC", "-XX:-UseTLAB"), Program.class, scenario.name());
  }

  enum Scenario {
    KEY_IS_FREED,
    KEYS_ARE_HANDED_ON,
    READ_KEY_IS_FREED,
    WRITTEN_KEY_IS_HANDED_ON,
    PERMIT_OF_A_KEY_IS_FREED,
    PERMIT_OF_A_KEY_IS_HANDED_ON,
    PERMIT_IS_HANDED_ON,
    NEXT_GROUP_ENTERS,
    NEXT_GROUP_FORMS
  }

  @SuppressWarnings("MustBeClosedChecker") // The JVM ends with each scenario, open holds and all.
  static final class Program {
    private static Object[] ballast;
    private static volatile boolean acquired;

    public static void main(String[] arguments) throws Exception {
      KeyedLock<String> keys = new KeyedLock<>(Waiting.PARK);
      switch (Scenario.valueOf(arguments[0])) {
        case KEY_IS_FREED -> {
          Hold hold = keys.hold("a");
          fillHeap();
          try {
            hold.close();
          } finally {
            ballast = null;
          }
          if (keys.isLocked("a")) {
            throw new AssertionError("still held: " + keys);
          }
        }
        case KEYS_ARE_HANDED_ON ->
            handOn(keys.hold("a"), () -> keys.holdAllUninterruptibly(List.of("a", "b")));
        case READ_KEY_IS_FREED -> {
          KeyedReadWriteLock<String> lock = new KeyedReadWriteLock<>();
          free(lock.forKey("a").readLock().hold(), lock);
        }
        case WRITTEN_KEY_IS_HANDED_ON -> {
          KeyedReadWriteLock<String> lock = new KeyedReadWriteLock<>(Waiting.PARK);
          handOn(lock.forKey("a").writeLock().hold(), lock.forKey("a").readLock()::lock);
        }
        case PERMIT_OF_A_KEY_IS_FREED -> {
          KeyedSemaphore<String> semaphore = new KeyedSemaphore<>(1);
          free(semaphore.hold("a"), semaphore);
        }
        case PERMIT_OF_A_KEY_IS_HANDED_ON -> {
          KeyedSemaphore<String> semaphore = new KeyedSemaphore<>(1, Waiting.PARK);
          handOn(semaphore.hold("a"), () -> semaphore.holdUninterruptibly("a"));
        }
        case PERMIT_IS_HANDED_ON -> {
          FifoSemaphore semaphore = new FifoSemaphore(1, Waiting.PARK);
          handOn(semaphore.hold(), semaphore::acquireUninterruptibly);
        }
        case NEXT_GROUP_ENTERS -> {
          GroupLock<String> room = new GroupLock<>(Waiting.PARK);
          handOn(room.hold("east"), room.forGroup("west")::lock);
        }
        case NEXT_GROUP_FORMS -> {
          Rendezvous<String, String> solo =
              Rendezvous.recipe(Map.of("role", 1)).oneGroupAtATime().build(Waiting.PARK);
          handOn(solo.meet("role", "first"), () -> solo.meetUninterruptibly("role", "second"));
        }
      }
    }

    private static void free(Hold hold, Object keyed) {
      fillHeap();
      try {
        hold.close();
      } finally {
        ballast = null;
      }
      if (!keyed.toString().endsWith("[0 keys in use]")) {
        throw new AssertionError("still in use: " + keyed);
      }
    }

    private static void handOn(Hold hold, Runnable acquire) throws InterruptedException {
      Thread waiter =
          new Thread(
              () -> {
                acquire.run();
                acquired = true;
              });
      waiter.setDaemon(true);
      waiter.start();
      while (waiter.getState() != Thread.State.WAITING) {
        Thread.onSpinWait();
      }
      fillHeap();
      try {
        hold.close();
        waiter.join();
      } finally {
        ballast = null;
      }
      if (!acquired) {
        throw new AssertionError("the waiter threw");
      }
    }

    private static void fillHeap() {
      for (int size = 1 << 16; size > 0; ) {
        try {
          Object[] link = new Object[size];
          link[0] = ballast;
          ballast = link;
        } catch (OutOfMemoryError e) {
          size /= 16;
        }
      }
    }
  }
}
