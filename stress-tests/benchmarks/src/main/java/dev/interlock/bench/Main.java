package dev.interlock.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.runner.RunnerException;

/** The command line of the benchmarks jar. */
public final class Main {
  private static final String USAGE =
      """
      Usage: java -jar interlock-benchmarks.jar [OPTION...] [NAME...]

      A NAME is a family (lock) or a part of a case's label. The default is all.

        --quick        one short round, too short for the JIT to settle
        --rounds N     the number of rounds (default: 3, or 1 with --quick)
        --out DIR      where the table, the CSV and the charts go (default: benchmark-results)
        -D..., -X...   an option for the measured JVMs
        --verbose      show JMH's own output
        --list         list the cases instead of running them
        --help         show this text

      Exit status: 1 if a benchmark broke, 2 for a bad argument, else 0, even if a target is missed.
      For JMH's own command line: java -cp interlock-benchmarks.jar org.openjdk.jmh.Main -h
      """;

  private final List<String> names = new ArrayList<>();
  private final List<String> jvmOptions = new ArrayList<>();
  private final Pace pace;
  private Path out = Path.of("benchmark-results");
  private boolean verbose;
  private boolean list;
  private boolean help;

  private Main(List<String> arguments) {
    Pace chosen = arguments.contains("--quick") ? Pace.QUICK : Pace.NORMAL;
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String argument = rest.next();
      switch (argument) {
        case "--quick" -> {}
        case "--rounds" -> chosen = chosen.withRounds(Integer.parseInt(valueOf(argument, rest)));
        case "--out" -> out = Path.of(valueOf(argument, rest));
        case "--verbose" -> verbose = true;
        case "--list" -> list = true;
        case "--help", "-h" -> help = true;
        default -> {
          if (argument.startsWith("-D") || argument.startsWith("-X")) {
            jvmOptions.add(argument);
          } else if (argument.startsWith("-")) {
            throw new IllegalArgumentException("Unknown option " + argument + "; try --help");
          } else {
            names.add(argument);
          }
        }
      }
    }
    pace = chosen;
  }

  /** Runs the chosen comparisons and exits with the status that {@code --help} describes. */
  public static void main(String[] args) throws IOException {
    try {
      System.exit(new Main(List.of(args)).execute() ? 0 : 1);
    } catch (IllegalArgumentException e) {
      System.err.println("Bad argument: " + e.getMessage());
      System.exit(2);
    }
  }

  private static String valueOf(String option, Iterator<String> rest) {
    if (rest.hasNext()) {
      return rest.next();
    }
    throw new IllegalArgumentException(option + " needs a value");
  }

  private boolean execute() throws IOException {
    if (help) {
      System.out.print(USAGE);
      return true;
    }
    List<Comparison> comparisons = Catalog.select(Catalog.all(), names);
    if (list) {
      comparisons.forEach(each -> System.out.printf("%-12s %s%n", each.family(), each.label()));
      return true;
    }
    return compareAll(comparisons);
  }

  private boolean compareAll(List<Comparison> comparisons) throws IOException {
    Files.createDirectories(out);
    Report report = new Report(pace);
    boolean intact = true;
    for (int i = 0; i < comparisons.size(); i++) {
      Comparison comparison = comparisons.get(i);
      System.out.printf("[%d/%d] %s%n", i + 1, comparisons.size(), comparison.label());
      try {
        if (comparison.runsOnThisJdk()) {
          report.add(compare(comparison));
        } else {
          report.addUnmeasured(comparison, "needs JDK " + comparison.declared().minimumJdk());
        }
      } catch (RunnerException e) {
        e.printStackTrace();
        report.addUnmeasured(comparison, "the benchmark broke");
        intact = false;
      }
      // After each case, so that a run that is cut short keeps what it has.
      Files.writeString(out.resolve("results.md"), report.markdown());
      Files.writeString(out.resolve("results.csv"), report.csv());
      for (Map.Entry<String, String> chart : report.charts().entrySet()) {
        Files.writeString(out.resolve(chart.getKey()), chart.getValue());
      }
    }
    System.out.printf("%n%s%nWritten to %s%n", report.markdown(), out.toAbsolutePath());
    return intact;
  }

  /** Reverses the order each round, so that a drift in the machine's speed favours nobody. */
  private Outcome compare(Comparison comparison) throws RunnerException {
    Meter meter = new Meter(pace, jvmOptions, verbose);
    Map<Contender, List<Measurement>> measurements = new HashMap<>();
    List<Contender> order = new ArrayList<>(comparison.contenders());
    for (int round = 1; round <= pace.rounds(); round++) {
      System.out.printf("  round %d/%d, %s:", round, pace.rounds(), comparison.metric().unit());
      for (Contender contender : order) {
        Measurement measured = meter.measure(comparison, contender);
        measurements.computeIfAbsent(contender, unused -> new ArrayList<>()).add(measured);
        System.out.printf("  %s %s", comparison.nameOf(contender), Report.number(measured.value()));
      }
      System.out.println();
      Collections.reverse(order);
    }
    return new Outcome(comparison, measurements);
  }
}
