package dev.interlock;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Eventually.letPass;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.testing.Action;
import dev.interlock.testing.ForkedJvm;
import dev.interlock.testing.Threads;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What every class with bounded passing promises, in each {@link PassingScene}. */
@Tag("SleepLock")
@Tag("ReentrantSleepLock")
@Tag("SleepReadWriteLock")
@Tag("Monitor")
@Tag("HoareMonitor")
@Tag("BoundedBuffer")
@Timeout(120)
class BoundedPassingTest {
  private static final long QUARTER_MILLISECOND = 250_000;

  @Tag("no-starvation")
  @Test
  void aGreedyThreadStopsPassingWithinTheBound() throws Exception {
    ForkedJvm.run(List.of(), Greedy.class, "platform");
  }

  /** Here no waiter can win by luck: it runs only once the greedy thread has been stopped. */
  @Tag("no-starvation")
  @Test
  void aGreedyThreadGivesUpTheOnlyCarrierWithinTheBound() throws Exception {
    ForkedJvm.run(carriers(1), Greedy.class, "virtual");
  }

  @Tag("pinning")
  @Test
  void aClassInitializerPassesAWaiterThatHasNoCarrier() throws Exception {
    ForkedJvm.run(carriers(2), Pinned.class, "initializer");
  }

  @Tag("pinning")
  @Test
  void aSynchronizedBlockPassesAWaiterThatHasNoCarrier() throws Exception {
    List<String> options = new ArrayList<>(carriers(2));
    assumeTrue(Runtime.version().feature() <= 25, "later JDKs cannot make synchronized pin");
    options.add("-XX:LockingMode=1");
    ForkedJvm.run(options, Pinned.class, "synchronized");
  }

  private static List<String> carriers(int count) {
    Threads.virtual();
    return List.of(
        "-Djdk.virtualThreadScheduler.parallelism=" + count,
        "-Djdk.virtualThreadScheduler.maxPoolSize=" + count);
  }

  private static Thread start(ThreadFactory kind, Action action) {
    Thread thread =
        kind.newThread(
            () -> {
              try {
                action.run();
              } catch (Throwable thrown) {
                thrown.printStackTrace();
                Runtime.getRuntime().halt(1);
              }
            });
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Starts a thread that takes the waiter's way in, and returns once it sleeps. */
  private static Thread queue(PassingScene scene, ThreadFactory kind, AtomicInteger served) {
    Thread waiter = start(kind, () -> scene.waiter().pass(served::incrementAndGet));
    eventually(() -> waiter.getState() == Thread.State.WAITING, () -> scene + ": nobody waits");
    return waiter;
  }

  private static void join(PassingScene scene, List<Thread> threads) {
    eventually(() -> threads.stream().noneMatch(Thread::isAlive), () -> scene + " is stuck");
  }

  /** Counts passes that each take a quarter of a millisecond at least, so it need not time them. */
  static final class Greedy {
    private static final int WAITERS = 8;

    /** A millisecond, a quarter for each waiter, and the unlocks that a burst may add. */
    private static final int MOST_PASSES = 4 + WAITERS + 32;

    public static void main(String[] arguments) {
      ThreadFactory kind = arguments[0].equals("virtual") ? Threads.virtual() : Thread::new;
      PassingScene.all().forEach(scene -> play(scene, kind));
    }

    private static void play(PassingScene scene, ThreadFactory kind) {
      AtomicInteger served = new AtomicInteger();
      AtomicInteger passes = new AtomicInteger();
      List<Thread> waiters = new ArrayList<>();
      Runnable letThemQueue =
          () -> {
            while (waiters.size() < WAITERS) {
              waiters.add(queue(scene, kind, served));
            }
          };
      Runnable keepTheCarrier =
          () -> {
            long start = System.nanoTime();
            while (System.nanoTime() - start < QUARTER_MILLISECOND) {
              Thread.onSpinWait();
            }
          };
      Action greedy =
          () -> {
            scene.holder().pass(letThemQueue);
            while (served.get() < WAITERS && passes.getAndIncrement() <= MOST_PASSES) {
              scene.newcomer().pass(keepTheCarrier);
            }
          };
      join(scene, List.of(start(kind, greedy)));
      assertTrue(passes.get() <= MOST_PASSES, scene + " was passed too often");
      join(scene, waiters);
    }
  }

  /** One thread that pins a carrier asks again and again, while another pins the second. */
  static final class Pinned {
    private static final Duration PAST_THE_BOUND = Duration.ofMillis(2);
    private static volatile Action inInitializer;

    public static void main(String[] arguments) throws Exception {
      List<PassingScene> scenes = new ArrayList<>(PassingScene.all());
      scenes.addAll(PassingScene.withOtherNewcomers());
      for (PassingScene scene : scenes) {
        play(scene, arguments[0].equals("initializer"));
      }
    }

    private static void play(PassingScene scene, boolean byInitializer) throws Exception {
      AtomicInteger served = new AtomicInteger();
      AtomicInteger pinned = new AtomicInteger();
      AtomicBoolean released = new AtomicBoolean();
      Action asker =
          () -> {
            pinned.incrementAndGet();
            eventually(released::get);
            for (int i = 0; i < 4; i++) {
              scene.newcomer().pass(() -> letPass(PAST_THE_BOUND));
            }
            assertEquals(0, served.get(), scene + ": the waiter found a carrier");
          };
      Action pin = byInitializer ? initializing(asker) : synchronizing(asker);
      List<Thread> threads = new ArrayList<>();
      Action second =
          () -> {
            pinned.incrementAndGet();
            pin.run();
          };
      scene
          .holder()
          .pass(
              () -> {
                threads.add(queue(scene, Threads.virtual(), served));
                threads.add(start(Threads.virtual(), pin));
                eventually(() -> pinned.get() == 1);
                threads.add(start(Threads.virtual(), second));
                eventually(() -> pinned.get() == 2);
                letPass(PAST_THE_BOUND);
              });
      released.set(true);
      join(scene, threads);
      assertEquals(1, served.get());
    }

    /** Returns a call whose first caller runs the action, and whose second waits for that. */
    private static Action initializing(Action action) throws Exception {
      inInitializer = action;
      String file = Initializer.class.getName().replace('.', '/') + ".class";
      try (InputStream bytes = ClassLoader.getSystemResourceAsStream(file)) {
        MethodHandles.Lookup copy =
            MethodHandles.lookup().defineHiddenClass(bytes.readAllBytes(), /* initialize= */ false);
        return () -> copy.ensureInitialized(copy.lookupClass());
      }
    }

    private static Action synchronizing(Action action) {
      Object monitor = new Object();
      AtomicBoolean done = new AtomicBoolean();
      return () -> {
        synchronized (monitor) {
          if (!done.getAndSet(true)) {
            action.run();
          }
        }
      };
    }

    static void runInInitializer() {
      try {
        inInitializer.run();
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    }
  }

  /** Each copy of it can be initialized once. */
  static final class Initializer {
    static {
      Pinned.runInInitializer();
    }

    private Initializer() {}
  }
}
