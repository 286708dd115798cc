package dev.interlock;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.barrier.Barrier;
import dev.interlock.lock.SleepLock;
import dev.interlock.testing.Action;
import dev.interlock.testing.ForkedJvm;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@link EveryClass} in an application server: redeployed, and under a security manager. */
@Timeout(120)
class HostedTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"false, false", "true, false", "false, true", "true, true"})
  void poolThreadsDoNotKeepTheLoader(boolean checked, boolean recording) throws Exception {
    assertMentions(
        ForkedJvm.run(options(checked, recording), Redeployment.class),
        "used every class, checked " + checked,
        "collected");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void underASecurityManagerCheckedModeIsOffAndAllElseWorks(boolean recording) throws Exception {
    assertMentions(
        ForkedJvm.run(managed(recording), Application.class), "used every class, checked false");
  }

  @Test
  void aPolicyThatGrantsOnlyThePropertyTurnsCheckedModeOn() throws Exception {
    Path policy =
        Files.writeString(
            directory.resolve("policy"),
            "grant { permission java.util.PropertyPermission \"interlock.checked\", \"read\"; };");
    List<String> options = managed(/* recording= */ false);
    options.add("-Djava.security.policy=" + policy);
    assertMentions(ForkedJvm.run(options, Application.class), "used every class, checked true");
    assertMentions(ForkedJvm.run(options, Deadlock.class), "DeadlockException", "waits for");
  }

  @Test
  void theApplicationUsesEveryClassThatCanBeNamed() throws Exception {
    assertEquals(
        LibraryClasses.exported().stream()
            .filter(type -> Stream.of(type.getMethods()).anyMatch(m -> m.getName().equals("named")))
            .collect(toSet()),
        EveryClass.uses().stream().map(use -> use.subject().getClass()).collect(toSet()));
  }

  private List<String> managed(boolean recording) {
    assumeTrue(Runtime.version().feature() < 24, "JDK 24 removed the security manager");
    List<String> options = options(/* checked= */ true, recording);
    options.add("-Djava.security.manager");
    return options;
  }

  private List<String> options(boolean checked, boolean recording) {
    List<String> options =
        new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-Dinterlock.checked=" + checked));
    if (recording) {
      options.add(
          "-XX:StartFlightRecording:settings=none,+dev.interlock.Wait#enabled=true,"
              + "+dev.interlock.Wait#threshold=0ms,filename="
              + directory.resolve("waits.jfr"));
    }
    return options;
  }

  static final class Application {
    public static void main(String[] arguments) throws Exception {
      System.out.println(EveryClass.run(startPool(), startPool()));
    }

    static ExecutorService startPool() throws Exception {
      ExecutorService pool =
          Executors.newSingleThreadExecutor(
              task -> {
                Thread thread = new Thread(task);
                thread.setDaemon(true);
                return thread;
              });
      pool.submit(() -> {}).get();
      return pool;
    }
  }

  /** Two threads each take a lock and ask for the other's. The one that is told lets go. */
  static final class Deadlock {
    public static void main(String[] arguments) throws Exception {
      SleepLock x = new SleepLock();
      SleepLock y = new SleepLock();
      Barrier both = new Barrier(2);
      Thread other = new Thread(() -> takeBoth(y, x, both));
      other.start();
      takeBoth(x, y, both);
      other.join();
    }

    private static void takeBoth(SleepLock first, SleepLock second, Barrier both) {
      try (Hold outer = first.hold()) {
        both.await();
        try (Hold inner = second.hold()) {
          System.out.println("has " + second);
        }
      } catch (Exception e) {
        System.out.println(e);
      }
    }
  }

  static final class Redeployment {
    public static void main(String[] arguments) throws Exception {
      List<ExecutorService> pools = List.of(Application.startPool(), Application.startPool());
      WeakReference<ClassLoader> loader = deploy(pools.get(0), pools.get(1));
      eventually(
          () -> {
            System.gc();
            return loader.get() == null;
          },
          () -> "the loader is still reachable");
      System.out.println("collected");
      pools.forEach(ExecutorService::shutdown); // Only now: their threads had to outlive it.
    }

    private static WeakReference<ClassLoader> deploy(ExecutorService one, ExecutorService other)
        throws Exception {
      URL[] path = {locationOf(Hold.class), locationOf(EveryClass.class), locationOf(Action.class)};
      try (var loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
        System.out.println(
            loader
                .loadClass(EveryClass.class.getName())
                .getMethod("run", ExecutorService.class, ExecutorService.class)
                .invoke(null, one, other));
        return new WeakReference<>(loader);
      }
    }

    private static URL locationOf(Class<?> type) {
      return type.getProtectionDomain().getCodeSource().getLocation();
    }
  }
}
