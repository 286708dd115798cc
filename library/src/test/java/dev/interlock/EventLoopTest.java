package dev.interlock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.testing.Action;
import dev.interlock.testing.ForkedJvm;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.blockhound.BlockHound;
import reactor.blockhound.BlockingOperationError;

/** Runs {@link EventLoopCalls} on a thread that BlockHound watches, in a JVM of its own. */
@Timeout(120)
class EventLoopTest {
  /**
   * Where the JVM believes in one CPU a short wait yields at once, and with more it spins first.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void noCallThatShouldNotWaitIsReported(int cpus) throws Exception {
    ForkedJvm.run(options(cpus), Program.class, "seen");
  }

  /** A library that is loaded first, and where it cannot see BlockHound, does get reported. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aPauseThatThrowsLosesNothing(int cpus) throws Exception {
    ForkedJvm.run(options(cpus), Program.class, "hidden");
  }

  private static List<String> options(int cpus) {
    return List.of("-XX:+AllowRedefinitionToAddDeleteMethods", "-XX:ActiveProcessorCount=" + cpus);
  }

  @Test
  void everySynchronizerIsCovered() throws Exception {
    Set<String> synchronizers = new TreeSet<>();
    for (Class<?> type : LibraryClasses.exported()) {
      if (type.getName().matches("dev\\.interlock\\.(?!diagnostics)\\w+\\.\\w+")) {
        synchronizers.add(type.getSimpleName());
      }
    }
    EventLoopCalls.all().forEach(calls -> synchronizers.remove(calls.subject()));
    assertEquals(Set.of("BoundedBuffer"), synchronizers, "only this one always takes a lock");
  }

  static final class Program {
    private static final String LOOP = "event-loop";
    private static final int TURNS = 2_000;
    private static final int RIVALS = 3;

    private static final Set<String> reports = ConcurrentHashMap.newKeySet();
    private static final AtomicInteger reportCount = new AtomicInteger();

    public static void main(String[] arguments) throws Exception {
      if (arguments[0].equals("seen")) {
        List<EventLoopCalls> all = EventLoopCalls.all(); // BlockHound may come late.
        install();
        for (EventLoopCalls calls : all) {
          contend(calls.onLoop(), calls.rival(), TURNS);
          assertTrue(calls.isIdle().call(), calls.subject());
        }
        assertEquals(Set.of(), reports);
        assertTrue(catchesARealWait(), "BlockHound is not watching");
      } else {
        Map<String, Callable<?>> calls = hiddenFromBlockHound();
        install();
        while (reportCount.get() < 5) {
          // Long enough for the threads to meet on a loaded machine too.
          contend(calls.get("onLoop"), calls.get("rival"), 25 * TURNS);
        }
        assertEquals(true, calls.get("isIdle").call(), "permits are lost");
      }
    }

    private static void install() {
      BlockHound.builder()
          .nonBlockingThreadPredicate(others -> thread -> thread.getName().equals(LOOP))
          .blockingMethodCallback(
              method -> {
                BlockingOperationError error = new BlockingOperationError(method);
                reportCount.incrementAndGet();
                reports.add(
                    Stream.of(error.getStackTrace())
                        .filter(frame -> frame.getClassName().startsWith("dev.interlock"))
                        .skip(1)
                        .limit(5)
                        .toList()
                        .toString());
                throw error;
              })
          .install();
    }

    private static boolean catchesARealWait() throws Exception {
      FutureTask<Boolean> wait =
          new FutureTask<>(
              () -> {
                try {
                  new FifoSemaphore(0, Waiting.SPIN).acquire();
                  return false;
                } catch (BlockingOperationError expected) {
                  return true;
                }
              });
      start(wait, LOOP);
      return wait.get();
    }

    @SuppressWarnings("unchecked") // It is what the method declares.
    private static Map<String, Callable<?>> hiddenFromBlockHound() throws Exception {
      URL[] path =
          Stream.of(Hold.class, EventLoopCalls.class, Action.class)
              .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
              .toArray(URL[]::new);
      var method =
          new URLClassLoader(path, ClassLoader.getPlatformClassLoader())
              .loadClass(EventLoopCalls.class.getName())
              .getDeclaredMethod("semaphoreInJdkTypes");
      method.setAccessible(true);
      return (Map<String, Callable<?>>) method.invoke(null);
    }

    /** Goes on until both the loop and its rivals have had that many turns. */
    private static void contend(Callable<?> onLoop, Callable<?> rival, int turns) throws Exception {
      AtomicBoolean done = new AtomicBoolean();
      AtomicInteger rivalTurns = new AtomicInteger();
      List<FutureTask<Void>> tasks = new ArrayList<>();
      for (int i = 0; i <= RIVALS; i++) {
        boolean isLoop = i == 0;
        FutureTask<Void> task =
            new FutureTask<>(
                () -> {
                  try {
                    for (int turn = 0; !done.get(); turn++) {
                      if (!isLoop) {
                        rival.call();
                        rivalTurns.incrementAndGet();
                      } else if (turn < turns || rivalTurns.get() < turns) {
                        onLoop.call();
                      } else {
                        break;
                      }
                    }
                    return null;
                  } finally {
                    done.set(true);
                  }
                });
        tasks.add(task);
        start(task, isLoop ? LOOP : "rival");
      }
      for (FutureTask<Void> task : tasks) {
        task.get();
      }
    }

    private static void start(Runnable task, String name) {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      thread.start();
    }
  }
}
