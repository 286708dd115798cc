package dev.interlock;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Eventually.letPass;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.internal.Mutex;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.testing.ForkedJvm;
import dev.interlock.testing.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bounded passing when the line, or the use of the carriers, changes during a wait. */
@Tag("ReentrantSleepLock")
@Tag("SleepReadWriteLock")
@Timeout(120)
@SuppressWarnings("LockNotBeforeTry") // A failure ends the forked JVM.
class PassingEdgesTest {
  private static final Duration PAST_THE_BOUND = Duration.ofMillis(3);

  @Tag("pinning")
  @Test
  void anUnlockKeepsItsCarrierWhileItWaitsForTheGuard() throws Exception {
    ForkedJvm.run(pinning(1), BusyGuard.class);
  }

  @Tag("pinning")
  @ParameterizedTest
  @ValueSource(strings = {"jdk", "mutex", "write"})
  void aPinnedThreadThatFoundTheLockFreeOutlastsTheFirstReservation(String kind) throws Exception {
    ForkedJvm.run(pinning(2), SecondWaiter.class, kind);
  }

  @Tag("no-starvation")
  @ParameterizedTest
  @ValueSource(strings = {"mutex", "write"})
  void aWaiterDoesNotInheritTheDelayOfACrowdThatHasGone(String kind) throws Exception {
    ForkedJvm.run(carriers(1), AfterACrowd.class, kind);
  }

  private static List<String> carriers(int count) {
    Threads.virtual();
    return List.of(
        "-Djdk.virtualThreadScheduler.parallelism=" + count,
        "-Djdk.virtualThreadScheduler.maxPoolSize=" + count);
  }

  private static List<String> pinning(int carriers) {
    List<String> options = new ArrayList<>(carriers(carriers));
    assumeTrue(Runtime.version().feature() <= 25, "later JDKs cannot make synchronized pin");
    options.add("-XX:LockingMode=1");
    return options;
  }

  private static Lock lockOf(String kind) {
    return switch (kind) {
      case "jdk" -> new ReentrantLock();
      case "mutex" -> new ReentrantSleepLock();
      default -> new SleepReadWriteLock().writeLock();
    };
  }

  private static Thread start(Runnable body) {
    Thread thread = Threads.virtual().newThread(body);
    thread.start();
    return thread;
  }

  private static Thread queue(Runnable body) {
    Thread thread = start(body);
    eventually(() -> thread.getState() == Thread.State.WAITING);
    return thread;
  }

  private static void keepCarrierUntil(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      Thread.onSpinWait();
    }
  }

  private static void pass(Lock lock, Runnable inside) {
    lock.lock();
    inside.run();
    lock.unlock();
  }

  /** The main thread plays one that the system has preempted while it holds the guard. */
  static final class BusyGuard {
    public static void main(String[] arguments) {
      Mutex mutex = new Mutex("test", /* reentrant= */ false, /* fair= */ false, Waiting.PARK);
      Runnable pass =
          () -> {
            mutex.lock();
            mutex.unlock();
          };
      AtomicBoolean unlock = new AtomicBoolean();
      start(
          () -> {
            mutex.lock();
            keepCarrierUntil(unlock::get);
            mutex.unlock();
          });
      eventually(mutex::isLocked);
      Thread waiter = new Thread(pass);
      waiter.setDaemon(true);
      waiter.start();
      eventually(() -> waiter.getState() == Thread.State.WAITING);
      letPass(PAST_THE_BOUND);
      Thread pinned =
          start(
              () -> {
                synchronized (unlock) {
                  pass.run();
                }
              });
      mutex.lockQueue();
      unlock.set(true);
      letPass(Duration.ofMillis(300));
      mutex.unlockQueue();
      eventually(() -> !pinned.isAlive(), () -> "the owner lost its carrier in unlock: " + mutex);
    }
  }

  /** The first waiter comes for its turn and then pins its carrier, so the second has none. */
  static final class SecondWaiter {
    public static void main(String[] arguments) {
      for (int round = 0; round < 100; round++) {
        play(lockOf(arguments[0]));
      }
    }

    private static void play(Lock lock) {
      Object monitor = new Object();
      AtomicInteger mounted = new AtomicInteger();
      AtomicBoolean released = new AtomicBoolean();
      AtomicBoolean asked = new AtomicBoolean();
      lock.lock();
      Thread first =
          queue(
              () -> {
                pass(lock, () -> {});
                synchronized (monitor) {
                  mounted.incrementAndGet();
                }
              });
      Thread second = queue(() -> pass(lock, () -> {}));
      Thread pinned =
          start(
              () -> {
                synchronized (monitor) {
                  mounted.incrementAndGet();
                  keepCarrierUntil(released::get);
                  pass(lock, () -> asked.set(true));
                }
              });
      eventually(() -> mounted.get() == 1);
      start(
          () -> {
            mounted.incrementAndGet();
            keepCarrierUntil(() -> asked.get() || pinned.getState() == Thread.State.TIMED_WAITING);
          });
      eventually(() -> mounted.get() == 2);
      letPass(PAST_THE_BOUND);
      lock.unlock();
      released.set(true);
      eventually(
          () -> !pinned.isAlive() && !first.isAlive() && !second.isAlive(),
          () -> "the pinned thread is " + pinned.getState() + " for " + lock);
    }
  }

  /** Counts passes that each take a quarter of a millisecond at least, so it need not time them. */
  static final class AfterACrowd {
    private static final int CROWD = 50_000;

    /** A millisecond, a quarter for the one waiter ahead, and the unlocks that bursts may add. */
    private static final int MOST_PASSES = 4 + 1 + 2 * 32;

    public static void main(String[] arguments) {
      Lock lock = lockOf(arguments[0]);
      AtomicInteger passes = new AtomicInteger();
      Thread greedy = start(() -> passes.set(play(lock)));
      eventually(() -> !greedy.isAlive());
      assertTrue(
          passes.get() > 0 && passes.get() <= MOST_PASSES,
          "a waiter with one ahead of it was passed " + passes + " times");
    }

    private static int play(Lock lock) {
      lock.lock();
      List<Thread> crowd = new ArrayList<>();
      AtomicInteger gone = new AtomicInteger();
      while (crowd.size() < CROWD) {
        crowd.add(
            start(
                () -> {
                  try {
                    lock.lockInterruptibly();
                  } catch (InterruptedException expected) {
                    gone.incrementAndGet();
                  }
                }));
      }
      eventually(() -> crowd.stream().allMatch(t -> t.getState() == Thread.State.WAITING));
      queue(() -> pass(lock, () -> {}));
      crowd.forEach(Thread::interrupt);
      eventually(() -> gone.get() == CROWD);
      AtomicBoolean served = new AtomicBoolean();
      queue(() -> pass(lock, () -> served.set(true)));
      int passes = 0;
      while (!served.get()) {
        long start = System.nanoTime();
        keepCarrierUntil(() -> System.nanoTime() - start >= 250_000);
        lock.unlock();
        lock.lock();
        passes++;
      }
      lock.unlock();
      return passes;
    }
  }
}
