package dev.interlock.faults;

import static java.util.stream.Collectors.joining;

import dev.interlock.faults.Trial.Result;
import dev.interlock.faults.Trial.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** The command line. It runs in {@code stress-tests/faults}. */
public final class Main {
  private static final String USAGE =
      """
      Usage: stress-tests/faults/run [OPTION...] [NAME...]

      Puts each fault of catalog/ into a copy of the library, and shows which test catches it.
      A NAME is a fault or a family (lock). The default is all. The faulty copies and the logs
      stay in target/runs.

        --list           list the faults and what they break
        --compile        only check that they still apply and compile
        --limit SECONDS  how long a unit test waits before it reports a hang (default: 4);
                         raise it on a busy machine
        --help           show this text

      Exit status: 0 if every fault was caught or is listed as a survivor, 1 if another survived
      or could not be judged, 2 for a bad argument or a malformed catalog.
      """;

  private final List<String> names = new ArrayList<>();
  private int limitSeconds = 4;
  private boolean list;
  private boolean compileOnly;
  private boolean help;

  private Main(List<String> arguments) {
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String argument = rest.next();
      switch (argument) {
        case "--list" -> list = true;
        case "--compile" -> compileOnly = true;
        case "--limit" -> limitSeconds = seconds(rest.hasNext() ? rest.next() : "");
        case "--help", "-h" -> help = true;
        default -> names.add(argument);
      }
    }
  }

  /** Tries the chosen faults and exits with the status that {@code --help} describes. */
  public static void main(String[] args) throws IOException, InterruptedException {
    int status;
    try {
      status = new Main(List.of(args)).execute() ? 0 : 1;
    } catch (NoVerdict e) {
      System.err.println("Cannot try any fault on this project, because " + e.getMessage());
      status = 1;
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage());
      status = 2;
    }
    System.exit(status);
  }

  private static int seconds(String text) {
    if (!text.matches("[1-9][0-9]{0,5}")) {
      throw new IllegalArgumentException("--limit needs a positive number of seconds: " + text);
    }
    return Integer.parseInt(text);
  }

  private boolean execute() throws IOException, InterruptedException, NoVerdict {
    if (help) {
      System.out.print(USAGE);
      return true;
    }
    List<Fault> faults = select(Catalog.read(Path.of("catalog")));
    if (list) {
      faults.forEach(fault -> System.out.printf("%-36s %s%n", fault.name(), fault.breaks()));
      return true;
    }
    Workshop workshop = new Workshop(Path.of("../.."), Path.of("target").toAbsolutePath());
    Trial trial = new Trial(workshop, new TestRunner(limitSeconds));
    if (!compileOnly) {
      System.out.println("Checking that the tests pass without a fault.");
      trial.requirePassing(faults.stream().map(fault -> fault.tests().get(0)).toList());
    }
    Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
    for (Fault fault : faults) {
      Result result = compileOnly ? trial.compile(fault) : trial.run(fault);
      System.out.printf("%-36s %s: %s%n", fault.name(), result.verdict().label, result.detail());
      counts.merge(result.verdict(), 1, Integer::sum);
    }
    System.out.println(
        counts.entrySet().stream()
            .map(count -> count.getKey().label + ": " + count.getValue())
            .collect(joining(", ")));
    return counts.keySet().stream().noneMatch(Verdict::failsTheRun);
  }

  private List<Fault> select(List<Fault> faults) {
    for (String name : names) {
      if (faults.stream().noneMatch(fault -> matches(fault, name))) {
        throw new IllegalArgumentException("Nothing is called " + name + "; try --list or --help");
      }
    }
    return faults.stream()
        .filter(fault -> names.isEmpty() || names.stream().anyMatch(name -> matches(fault, name)))
        .toList();
  }

  private static boolean matches(Fault fault, String name) {
    return fault.name().equals(name) || fault.file().startsWith(name + "/");
  }
}
