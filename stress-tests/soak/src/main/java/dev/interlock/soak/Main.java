package dev.interlock.soak;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs the soak test in two JVMs of its own: half the time on one CPU, and half on all. */
public final class Main {
  /** A small heap, and a collector that leaves no garbage behind to blur the live size. */
  private static final List<String> HEAP =
      List.of(
          "-Xmx256m",
          "-XX:+UseSerialGC",
          "-XX:MarkSweepDeadRatio=0",
          "-XX:+ExitOnOutOfMemoryError");

  /** With so few, a waiter that keeps its carrier soon stops everything. */
  private static final List<String> FEW_CARRIERS =
      List.of(
          "-Djdk.virtualThreadScheduler.parallelism=2",
          "-Djdk.virtualThreadScheduler.maxPoolSize=2");

  private Main() {}

  /**
   * Runs the soak test and exits.
   *
   * @param arguments see {@code --help}
   */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    System.exit(run(System.out, arguments));
  }

  /** Returns the exit status. */
  static int run(PrintStream out, String... arguments) throws IOException, InterruptedException {
    if (List.of(arguments).contains("--help")) {
      out.println(Options.USAGE);
      return 0;
    }
    Options options;
    try {
      options = Options.parse(arguments);
      int count = Catalog.select(options.names()).size();
      out.printf(
          "Soaking %d subjects on JDK %s with seed %d%n", count, Runtime.version(), options.seed());
    } catch (IllegalArgumentException e) {
      out.println(e.getMessage());
      out.println(Options.USAGE);
      return 2;
    }
    boolean passed = onOneCpu(options, out) && onAllCpus(options, out);
    out.printf("%n%s with seed %d%n", passed ? "PASSED" : "FAILED", options.seed());
    return passed ? 0 : 1;
  }

  private static boolean onOneCpu(Options options, PrintStream out)
      throws IOException, InterruptedException {
    List<String> pin = pinningCommand();
    if (pin.isEmpty()) {
      out.printf(
          "%nOne CPU, not pinned: without taskset, -XX:ActiveProcessorCount=1 only makes the JVM believe it%n");
    } else {
      out.printf("%nOne CPU, pinned with %s%n", String.join(" ", pin));
    }
    return fork(pin, List.of("-XX:ActiveProcessorCount=1"), options, out);
  }

  private static boolean onAllCpus(Options options, PrintStream out)
      throws IOException, InterruptedException {
    out.printf("%nAll CPUs, and two carriers for virtual threads%n");
    return fork(List.of(), FEW_CARRIERS, options, out);
  }

  /** Returns the words that pin a command to a CPU that we may use, or none if nothing can. */
  private static List<String> pinningCommand() throws InterruptedException {
    try {
      Matcher allowed =
          Pattern.compile("Cpus_allowed_list:\\s*(\\d+)")
              .matcher(Files.readString(Path.of("/proc/self/status")));
      String cpu = allowed.find() ? allowed.group(1) : "0";
      boolean works = new ProcessBuilder("taskset", "-c", cpu, "true").start().waitFor() == 0;
      return works ? List.of("taskset", "-c", cpu) : List.of();
    } catch (IOException notOnThisSystem) {
      return List.of();
    }
  }

  private static boolean fork(
      List<String> pin, List<String> flags, Options options, PrintStream out)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(pin);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(HEAP);
    command.addAll(flags);
    command.addAll(
        List.of("-ea", "-cp", System.getProperty("java.class.path"), Fork.class.getName()));
    command.add(options.time().dividedBy(2).toString());
    command.add(Long.toString(options.seed()));
    command.addAll(options.names());
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (BufferedReader lines = process.inputReader()) {
      lines.lines().forEach(out::println);
      int status = process.waitFor();
      if (status != 0) {
        out.println("The JVM exited with status " + status);
      }
      return status == 0;
    } finally {
      process.destroyForcibly();
    }
  }
}
