package dev.interlock.stress;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.openjdk.jcstress.infra.Status;
import org.openjdk.jcstress.infra.collectors.TestResult;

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

  boolean isSuccess() {
    return failed.isEmpty() && skipped.isEmpty();
  }

  void printTo(PrintStream out) {
    for (StressTest test : failed) {
      out.printf("FAILED  %s (%s)%n", test.shortName(), test.description());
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
