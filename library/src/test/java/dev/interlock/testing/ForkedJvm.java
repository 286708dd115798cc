package dev.interlock.testing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a main class in a JVM of its own, with the library and the tests on the class path. */
public final class ForkedJvm {
  private static final int LIMIT_SECONDS = 90;

  private ForkedJvm() {}

  /** Returns all that the program printed. It must exit with status 0 within the time limit. */
  public static String run(List<String> jvmOptions, Class<?> main, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Dtest.limit=" + Eventually.LIMIT.toSeconds());
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", classPath(), main.getName()));
    command.addAll(List.of(arguments));
    Path log = Files.createTempFile("interlock-fork", ".log");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      boolean ended = process.waitFor(LIMIT_SECONDS, SECONDS);
      String output = Files.readString(log);
      assertTrue(ended, () -> main.getSimpleName() + " hangs after printing:\n" + output);
      assertEquals(0, process.exitValue(), () -> main.getSimpleName() + " failed:\n" + output);
      return output;
    } finally {
      process.destroyForcibly().waitFor();
      Files.delete(log);
    }
  }

  /** Finds the classes whether the tests themselves run on the class path or in the module. */
  private static String classPath() {
    List<String> entries = new ArrayList<>(List.of(System.getProperty("java.class.path")));
    for (String property : List.of("jdk.module.path", "jdk.module.patch.0")) {
      String value = System.getProperty(property);
      if (value != null) {
        entries.add(value.substring(value.indexOf('=') + 1));
      }
    }
    entries.add(ForkedJvm.class.getProtectionDomain().getCodeSource().getLocation().getPath());
    return String.join(File.pathSeparator, entries);
  }
}
