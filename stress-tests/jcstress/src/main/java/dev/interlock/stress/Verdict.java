package dev.interlock.stress;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.infra.Status;
import org.openjdk.jcstress.infra.collectors.TestResult;
import org.openjdk.jcstress.infra.grading.GradingResult;

/**
 * The tests that were asked for, by what became of them.
 *
 * <p>jcstress itself reports success for a test that it never ran, so a test passes here only if it
 * has left samples.
 */
record Verdict(List<StressTest> passed, List<StressTest> failed, List<StressTest> skipped) {

  static Verdict of(List<StressTest> tests, Collection<TestResult> results) {
    List<StressTest> passed = new ArrayList<>();
    List<StressTest> failed = new ArrayList<>();
    List<StressTest> skipped = new ArrayList<>();
    for (StressTest test : tests) {
      List<TestResult> runs =
          results.stream().filter(run -> run.getName().equals(test.name())).toList();
      if (runs.stream().anyMatch(Verdict::isFailure)) {
        failed.add(test);
      } else if (runs.stream().anyMatch(run -> run.getTotalCount() > 0)) {
        passed.add(test);
      } else {
        skipped.add(test);
      }
    }
    return new Verdict(passed, failed, skipped);
  }

  private static boolean isFailure(TestResult run) {
    return run.status() != Status.NORMAL || !run.grading().isPassed;
  }

  /** Returns the forbidden outcomes of a run that failed, or else why it did not end. */
  private static List<String> seenIn(TestResult run) {
    List<String> lines = new ArrayList<>();
    if (run.status() != Status.NORMAL) {
      lines.addAll(run.getMessages());
      lines.addAll(run.getVmErr());
      return lines;
    }
    for (GradingResult outcome : run.grading().gradingResults.values()) {
      if (outcome.count > 0 && outcome.expect == Expect.FORBIDDEN) {
        lines.add(
            "Seen in %d of %d samples: %s (%s)"
                .formatted(outcome.count, run.getTotalCount(), outcome.description, outcome.id));
      }
    }
    return lines;
  }

  boolean isSuccess() {
    return failed.isEmpty() && skipped.isEmpty();
  }

  void printTo(PrintStream out, Collection<TestResult> results) {
    for (StressTest test : failed) {
      out.printf("FAILED  %s (%s)%n", test.shortName(), test.description());
      results.stream()
          .filter(run -> run.getName().equals(test.name()) && isFailure(run))
          .findFirst()
          .ifPresent(run -> seenIn(run).forEach(line -> out.println("  " + line)));
    }
    int cpus = Runtime.getRuntime().availableProcessors();
    for (StressTest test : skipped) {
      out.printf("SKIPPED %s (%d actors, %d CPUs here)%n", test.shortName(), test.actors(), cpus);
    }
    out.printf(
        "jcstress: %d passed, %d failed, %d skipped%n",
        passed.size(), failed.size(), skipped.size());
  }
}
