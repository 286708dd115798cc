package dev.interlock.stress;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.stream.Collectors.joining;

import dev.interlock.stress.custom.Kind;
import dev.interlock.stress.custom.Subject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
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

      To test a class of your own for exclusion, visibility and wake-ups, give one of these three.
      A NAME is then one of its tests.

        --lock CLASS             a Lock, or a class with lock() and unlock(), or with lock(int) and
                                 unlock(int) for threads 0 and 1
        --read-write-lock CLASS  a ReadWriteLock
        --queue CLASS            a BlockingQueue
        --class-path PATH        the directories and jars that hold the class and what it needs

      The class needs a constructor without arguments. A queue's may take the capacity instead.

      Exit status: 0 if every test ran and passed, 1 if one failed or was skipped, 2 for a bad
      argument, a NAME that matches nothing, or a CLASS that cannot be found or made.
      """;

  private final List<String> names = new ArrayList<>();
  private Depth depth = Depth.QUICK;
  private Path report = Path.of("jcstress-report");
  private Optional<Kind> kind = Optional.empty();
  private String className = "";
  private String classPath = "";
  private boolean list;
  private boolean help;

  private Main(List<String> arguments) {
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String argument = rest.next();
      switch (argument) {
        case "--depth" -> depth = Depth.named(valueOf(argument, rest));
        case "--report" -> report = Path.of(valueOf(argument, rest));
        case "--class-path" -> classPath = valueOf(argument, rest);
        case "--list" -> list = true;
        case "--help", "-h" -> help = true;
        default -> {
          if (!argument.startsWith("-")) {
            names.add(argument);
          } else if (Kind.ofOption(argument).isEmpty()) {
            throw new IllegalArgumentException("Unknown option " + argument + "; try --help");
          } else if (kind.isPresent()) {
            throw new IllegalArgumentException(
                "Test one class at a time: " + argument + " names a second");
          } else {
            kind = Kind.ofOption(argument);
            className = valueOf(argument, rest);
          }
        }
      }
    }
    if (kind.isEmpty() && !classPath.isEmpty()) {
      throw new IllegalArgumentException("--class-path needs --lock, --read-write-lock or --queue");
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
    Optional<Subject> subject = kind.map(chosen -> Subject.load(chosen, className, classPath));
    List<StressTest> ofKind =
        StressTest.all().stream().filter(test -> Kind.ofTest(test.name()).equals(kind)).toList();
    List<StressTest> tests = StressTest.select(ofKind, names);
    if (list) {
      tests.forEach(test -> System.out.printf("%-64s %s%n", test.shortName(), test.description()));
      return 0;
    }
    return run(tests, subject) ? 0 : 1;
  }

  private boolean run(List<StressTest> tests, Optional<Subject> subject) throws Exception {
    Files.createDirectories(report);
    Options options = optionsFor(tests, subject);
    boolean satisfied = true;
    try {
      new JCStress(options).run();
    } catch (AssertionError failures) { // How jcstress ends a failed run, after writing its report.
      System.out.println(failures.getMessage());
      satisfied = false;
    }
    Collection<TestResult> results = collect(Path.of(options.getResultFile()));
    Verdict verdict = Verdict.of(tests, results);
    verdict.printTo(System.out, results);
    return satisfied && verdict.isSuccess();
  }

  private Options optionsFor(List<StressTest> tests, Optional<Subject> subject) throws IOException {
    String filter =
        tests.stream().map(test -> Pattern.quote(test.name())).collect(joining("|", "^(", ")$"));
    List<String> arguments = new ArrayList<>(depth.options());
    arguments.addAll(List.of("-t", filter, "-r", report.toString()));
    subject.ifPresent(own -> arguments.addAll(List.of("-jvmArgsPrepend", own.jvmOption())));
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
