package dev.interlock.bench;

import dev.interlock.bench.crowd.CrowdRun;
import dev.interlock.bench.crowd.Selection;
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

      A NAME is one of these. The default is "crowd cases".

        crowd          throughput and worst wait of each class, from 1 to 10,000 threads
        short          a part of that: every class, at five counts of threads
        cases          the single cases: uncontended cost, reads, the barrier, the rings, CPU time
        (other)        a family of the cases (lock), or a part of a case's label

      These narrow or change the crowd, and imply it. A LIST has commas; --list shows the names.

        --group LIST   such as mutex,rw10
        --class LIST   such as SleepLock,Monitor; the JDK's two classes always run
        --threads LIST such as 8,256,256busy,v1000
        --load LIST    fast or slow
        --capacity N   of the queues (default: 1024)
        --stretch X    multiplies the length of every window (default: 1)

      For all:

        --quick        one round after a warm-up that is too short for the JIT to settle
        --rounds N     the number of rounds (default: 2, or 1 with --quick)
        --report       draw the reports again from the CSVs in --out, and measure nothing
        --out DIR      where the CSVs, tables and charts go (default: benchmark-results);
                       a run replaces the figures there that it measures again
        -D..., -X...   an option for the measured JVMs
        --verbose      show JMH's own output
        --list         list the cases instead of running them
        --help         show this text

      Exit status: 1 if a benchmark broke, 2 for a bad argument, else 0.
      For JMH's own command line: java -cp interlock-benchmarks.jar org.openjdk.jmh.Main -h
      """;

  private final List<String> names = new ArrayList<>();
  private final List<String> jvmOptions = new ArrayList<>();
  private final Selection selection = new Selection();
  private final Pace pace;
  private Path out = Path.of("benchmark-results");
  private boolean crowd;
  private boolean allCases;
  private boolean reportOnly;
  private boolean verbose;
  private boolean list;
  private boolean help;

  private Main(List<String> arguments) {
    Pace chosen = arguments.contains("--quick") ? Pace.QUICK : Pace.NORMAL;
    if (arguments.contains("short")) {
      selection.shorten(); // First, so that other options can change it.
    }
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String argument = rest.next();
      switch (argument) {
        case "crowd", "short" -> crowd = true;
        case "cases" -> allCases = true;
        case "--report" -> reportOnly = true;
        case "--quick" -> {}
        case "--rounds" -> chosen = chosen.withRounds(Integer.parseInt(valueOf(argument, rest)));
        case "--out" -> out = Path.of(valueOf(argument, rest));
        case "--verbose" -> verbose = true;
        case "--list" -> list = true;
        case "--help", "-h" -> help = true;
        default -> {
          if (Selection.OPTIONS.contains(argument)) {
            selection.set(argument, valueOf(argument, rest));
            crowd = true;
          } else if (argument.startsWith("-D") || argument.startsWith("-X")) {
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
    if (!crowd && !allCases && names.isEmpty()) {
      crowd = true;
      allCases = true;
    }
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
    List<Comparison> comparisons = chosenCases();
    if (list) {
      System.out.print(crowd ? Selection.choices() : "");
      comparisons.forEach(each -> System.out.printf("%-12s %s%n", each.family(), each.label()));
      return true;
    }
    boolean intact = reportOnly || measure(comparisons);
    // REPORT
    System.out.printf("Written to %s%n", out.toAbsolutePath());
    return intact;
  }

  private List<Comparison> chosenCases() {
    List<Comparison> named = Catalog.select(Catalog.all(), names);
    if (allCases) {
      return Catalog.all();
    }
    return names.isEmpty() ? List.of() : named;
  }

  private boolean measure(List<Comparison> comparisons) throws IOException {
    Files.createDirectories(out);
    Forks forks = new Forks(jvmOptions, verbose);
    boolean intact =
        !crowd || new CrowdRun(selection, pace.crowdWarmUps(), pace.rounds(), forks).measure(out);
    Meter meter = new Meter(pace, forks);
    Report report = new Report(pace);
    for (int i = 0; i < comparisons.size(); i++) {
      Comparison comparison = comparisons.get(i);
      System.out.printf("[%d/%d] %s%n", i + 1, comparisons.size(), comparison.label());
      try {
        report.add(compare(comparison, meter));
      } catch (RunnerException e) {
        e.printStackTrace();
        intact = false;
      }
      Files.writeString(out.resolve("results.md"), report.markdown());
      Files.writeString(out.resolve("results.csv"), report.csv());
    }
    return intact;
  }

  /** Reverses the order each round, so that a drift in the machine's speed favours nobody. */
  private Outcome compare(Comparison comparison, Meter meter) throws RunnerException {
    Map<Contender, List<Measurement>> measurements = new HashMap<>();
    List<Contender> order = new ArrayList<>(comparison.contenders());
    for (int round = 1; round <= pace.rounds(); round++) {
      System.out.printf("  round %d/%d, %s:", round, pace.rounds(), comparison.metric().unit());
      for (Contender contender : order) {
        Measurement measured = meter.measure(comparison, contender);
        measurements.computeIfAbsent(contender, unused -> new ArrayList<>()).add(measured);
        System.out.printf(
            "  %s %s", comparison.nameOf(contender), Figures.number(measured.value()));
      }
      System.out.println();
      Collections.reverse(order);
    }
    return new Outcome(comparison, measurements);
  }
}
