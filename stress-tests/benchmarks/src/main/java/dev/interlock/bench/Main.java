package dev.interlock.bench;

import dev.interlock.bench.crowd.CrowdReport;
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
  private static final String CASES_CSV = "results.csv";
  private static final String USAGE =
      """
      Usage: java -jar interlock-benchmarks.jar [OPTION...] [NAME...]

      A NAME is one of these. The default is "crowd cases".

        crowd          throughput and worst wait of each class, from 1 to 10,000 threads
        short          a part of that: the main classes, at five counts of threads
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
    Path csv = out.resolve(CASES_CSV);
    Results results =
        new Results(Catalog.all(), Files.exists(csv) ? Files.readAllLines(csv) : List.of());
    boolean intact = reportOnly || measure(comparisons, results);
    boolean drawn = CrowdReport.draw(out);
    if (!results.outcomes().isEmpty()) {
      draw(new Report(results.outcomes()));
    } else if (reportOnly && !drawn) {
      throw new IllegalArgumentException("There are no results in " + out.toAbsolutePath());
    }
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

  private boolean measure(List<Comparison> comparisons, Results results) throws IOException {
    Files.createDirectories(out);
    Forks forks = new Forks(jvmOptions, verbose);
    boolean intact =
        !crowd || new CrowdRun(selection, pace.crowdWarmUps(), pace.rounds(), forks).measure(out);
    Meter meter = new Meter(pace, forks);
    for (int i = 0; i < comparisons.size(); i++) {
      Comparison comparison = comparisons.get(i);
      System.out.printf("[%d/%d] %s%n", i + 1, comparisons.size(), comparison.label());
      try {
        results.put(compare(comparison, meter));
      } catch (RunnerException e) {
        e.printStackTrace();
        intact = false;
      }
      // After each case, so that a run that is cut short keeps what it has.
      Files.write(out.resolve(CASES_CSV), results.csv());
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
    return new Outcome(comparison, measurements, setup());
  }

  private String setup() {
    return "%s, %d round(s) of %d ms after %d ms of warm-up%s"
        .formatted(
            Figures.machine(),
            pace.rounds(),
            pace.iterations() * pace.millis(),
            pace.warmUps() * pace.millis(),
            jvmOptions.isEmpty() ? "" : ", with `" + String.join(" ", jvmOptions) + "`");
  }

  private void draw(Report report) throws IOException {
    Files.writeString(out.resolve("results.md"), report.markdown());
    for (Map.Entry<String, String> chart : report.charts().entrySet()) {
      Files.writeString(out.resolve(chart.getKey()), chart.getValue());
    }
    if (allCases || !names.isEmpty()) {
      System.out.printf("%n%s%n", report.markdown());
    }
  }
}
