package dev.interlock.stress;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.openjdk.jcstress.JCStress;
import org.openjdk.jcstress.Options;
import org.openjdk.jcstress.infra.collectors.DiskReadCollector;
import org.openjdk.jcstress.infra.collectors.InProcessCollector;
import org.openjdk.jcstress.infra.collectors.TestResult;

/** The command line of the jcstress jar. */
public final class Main {
  private static final String USAGE =
      """
      Usage: java -jar interlock-jcstress.jar [OPTION...] [NAME...]

      A NAME is a family (lock), a class of the library (SleepLock) or a test. The default is all.

        --depth DEPTH  build, quick (the default), normal or overnight
        --report DIR   where the HTML report goes (default: jcstress-report)
        --list         list the tests instead of running them
        --help         show this text

      Exit status: 0 if every test ran and passed, 1 if one failed or was skipped, 2 for a bad
      argument or a NAME that matches nothing.
      """;

  private final List<String> names = new ArrayList<>();
  private Depth depth = Depth.QUICK;
  private Path report = Path.of("jcstress-report");
  private boolean list;
  private boolean help;

  private Main(List<String> arguments) {
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String argument = rest.next();
      switch (argument) {
        case "--depth" -> depth = Depth.named(valueOf(argument, rest));
        case "--report" -> report = Path.of(valueOf(argument, rest));
        case "--list" -> list = true;
        case "--help", "-h" -> help = true;
        default -> {
          if (argument.startsWith("-")) {
            throw new IllegalArgumentException("Unknown option " + argument + "; try --help");
          }
          names.add(argument);
        }
      }
    }
  }

  /** Runs the chosen tests and exits with the status that {@code --help} describes. */
  public static void main(String[] args) throws Exception {
    int status;
    try {
      status = new Main(List.of(args)).execute();
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage());
      status = 2;
    }
    System.exit(status);
  }

  private static String valueOf(String option, Iterator<String> rest) {
    if (!rest.hasNext()) {
      throw new IllegalArgumentException(option + " needs a value");
    }
    return rest.next();
  }

  private int execute() throws Exception {
    if (help) {
      System.out.print(USAGE);
      return 0;
    }
    List<StressTest> tests = StressTest.select(StressTest.all(), names);
    if (list) {
      tests.forEach(test -> System.out.printf("%-64s %s%n", test.shortName(), test.description()));
      return 0;
    }
    return run(tests) ? 0 : 1;
  }

  private boolean run(List<StressTest> tests) throws Exception {
    Files.createDirectories(report);
    Options options = optionsFor(tests);
    boolean satisfied = true;
    try {
      new JCStress(options).run();
    } catch (AssertionError failures) { // How jcstress ends a failed run, after writing its report.
      System.out.println(failures.getMessage());
      satisfied = false;
    }
    Verdict verdict = Verdict.of(tests, collect(Path.of(options.getResultFile())));
    verdict.printTo(System.out);
    return satisfied && verdict.isSuccess();
  }

  private Options optionsFor(List<StressTest> tests) throws IOException {
    String filter =
        tests.stream().map(test -> Pattern.quote(test.name())).collect(joining("|", "^(", ")$"));
    List<String> arguments = new ArrayList<>(depth.options());
    arguments.addAll(List.of("-t", filter, "-r", report.toString()));
    Options options = new Options(arguments.toArray(String[]::new));
    if (!options.parse()) {
      throw new IllegalStateException("jcstress refused " + arguments);
    }
    return options;
  }

  /**
   * Reads the results, which jcstress leaves in the working directory, and moves them to the
   * report.
   */
  private Collection<TestResult> collect(Path file) throws IOException, ClassNotFoundException {
    if (!Files.exists(file)) {
      return List.of();
    }
    Path kept = Files.move(file, report.resolve("results.bin.gz"), REPLACE_EXISTING);
    InProcessCollector results = new InProcessCollector();
    DiskReadCollector reader = new DiskReadCollector(kept.toString(), results);
    try {
      reader.dump();
    } finally {
      reader.close();
    }
    return results.getTestResults();
  }
}
