package dev.interlock.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Runs tests in a JVM of their own.
 *
 * @param limitSeconds how long a JUnit test waits for what must happen
 */
record TestRunner(int limitSeconds) {
  private static final String FAILED = "FAILED  ";
  private static final int LONGEST_RUN_MINUTES = 10;

  /**
   * Returns the first test that failed, with its reason, or nothing if all passed.
   *
   * @throws NoVerdict if a JVM ended in any other way
   */
  Optional<String> firstFailure(List<Selector> tests, String classPath, Path directory)
      throws IOException, InterruptedException, NoVerdict {
    List<String> unit = tests.stream().filter(test -> !test.stress()).map(Selector::name).toList();
    List<String> stress = tests.stream().filter(Selector::stress).map(Selector::name).toList();
    Optional<String> failure = Optional.empty();
    if (!unit.isEmpty()) {
      List<String> program =
          List.of(
              "-ea",
              "-Djdk.attach.allowAttachSelf=true",
              "-Dtest.limit=" + limitSeconds,
              FirstFailure.class.getName());
      failure = run(classPath, program, unit, directory.resolve("junit.log"));
    }
    if (failure.isEmpty() && !stress.isEmpty()) {
      List<String> program = List.of("dev.interlock.stress.Main", "--depth", "build");
      failure =
          run(classPath, program, stress, directory.resolve("jcstress.log"))
              .map(test -> "jcstress " + test);
    }
    return failure;
  }

  private static Optional<String> run(
      String classPath, List<String> program, List<String> tests, Path log)
      throws IOException, InterruptedException, NoVerdict {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java, "-cp", classPath));
    command.addAll(program);
    command.addAll(tests);
    Process process =
        new ProcessBuilder(command)
            .directory(log.resolveSibling(".").toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      if (!process.waitFor(LONGEST_RUN_MINUTES, MINUTES)) {
        throw new NoVerdict("the tests did not end; see " + log);
      }
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    if (process.exitValue() == 0) {
      return Optional.empty();
    }
    for (String line : new String(Files.readAllBytes(log), UTF_8).lines().toList()) {
      if (line.startsWith(FAILED)) {
        return Optional.of(line.substring(FAILED.length()));
      }
    }
    throw new NoVerdict("the tests could not be run; see " + log);
  }
}
