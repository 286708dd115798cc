package dev.interlock.modelcheck.explore;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.faulty.SlowToInitialize;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fray cannot see a wait for a class initializer. Such a wait must never hang a run. */
final class InitializersFrayTest {
  private static final long SEED = 7;

  @TempDir Path directory;

  @Test
  void threadsRaceToInitializeAClassOfTheTests() {
    Explorer.explore(run -> race(run, () -> assertEquals(100, Yielder.YIELDS)), 1);
  }

  @Test
  void threadsRaceToInitializeAClassUnderTest() {
    Explorer.explore(run -> race(run, () -> assertEquals(100, SlowToInitialize.YIELDS)), 1);
  }

  @Test
  void threadsRaceToInitializeAClassOfTheJdk() throws Exception {
    inAFreshJvm(FirstUseOfBigDecimal.class);
  }

  @Test
  void aStallFailsWithItsSeedAndTheStacks() throws Exception {
    inAFreshJvm(Stall.class);
  }

  private static void race(Run run, Action firstUse) {
    for (String name : List.of("A", "B", "C")) {
      run.start(name, firstUse);
    }
  }

  private void inAFreshJvm(Class<?> main) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-Dfray.seed=" + SEED, "-cp", System.getProperty("java.class.path")));
    command.add(main.getName());
    Path output = directory.resolve("output");
    Process jvm =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertTrue(jvm.waitFor(1, MINUTES), "the JVM hangs");
      assertEquals(0, jvm.exitValue(), Files.readString(output));
    } finally {
      jvm.destroyForcibly();
    }
  }

  /** Runs a check and ends the JVM, which stalled threads would keep alive. */
  private static void exitAfter(Runnable check) {
    try {
      check.run();
    } catch (RuntimeException | Error e) {
      e.printStackTrace();
      System.exit(1);
    }
    System.exit(0);
  }

  static final class FirstUseOfBigDecimal {
    public static void main(String[] arguments) {
      Action multiply = () -> assertEquals(Duration.ofDays(2), Duration.ofDays(1).multipliedBy(2));
      exitAfter(() -> Explorer.explore(run -> race(run, multiply), 1));
    }
  }

  static final class Stall {
    public static void main(String[] arguments) {
      exitAfter(
          () -> {
            String report = failureOf(run -> Deadlocked.use());
            for (String part :
                List.of("stalled", "-Dfray.seed=" + SEED, "\"needy\"", "Deadlocked.<clinit>")) {
              assertTrue(report.contains(part), report);
            }
            String next = failureOf(run -> {});
            assertTrue(next.contains("an earlier schedule stalled"), next);
          });
    }

    private static String failureOf(Explorer.Scenario scenario) {
      return assertThrows(AssertionError.class, () -> Explorer.explore(scenario, 1)).getMessage();
    }
  }

  private static final class Yielder {
    static final int YIELDS = SlowToInitialize.Yields.repeat(100);
  }

  /** Its initializer waits for a thread that needs the class. */
  private static final class Deadlocked {
    static {
      Thread needy = new Thread(Deadlocked::use, "needy");
      needy.start();
      try {
        needy.join();
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }

    static void use() {}
  }
}
