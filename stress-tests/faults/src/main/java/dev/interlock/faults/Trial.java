package dev.interlock.faults;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Tries faults against their tests. A test counts only once it has passed without the fault. */
final class Trial {
  /** What became of a fault. The two that fail a run are printed in capitals. */
  enum Verdict {
    CAUGHT("caught"),
    COMPILES("compiles"),
    EXPECTED_SURVIVOR("survived as expected"),
    SURVIVOR("SURVIVED"),
    ERROR("ERROR");

    final String label;

    Verdict(String label) {
      this.label = label;
    }

    boolean failsTheRun() {
      return this == SURVIVOR || this == ERROR;
    }
  }

  /** A verdict, with the test or the reason behind it. */
  record Result(Verdict verdict, String detail) {}

  private final Workshop workshop;
  private final TestRunner runner;
  private final Set<Selector> passing = new HashSet<>();

  Trial(Workshop workshop, TestRunner runner) {
    this.workshop = workshop;
    this.runner = runner;
  }

  /** Runs those of the tests that have not yet passed on the library as it is. */
  void requirePassing(List<Selector> tests) throws IOException, InterruptedException, NoVerdict {
    List<Selector> fresh = tests.stream().filter(t -> !passing.contains(t)).distinct().toList();
    Optional<String> failure =
        runner.firstFailure(fresh, workshop.intact(), workshop.directory("no-fault"));
    if (failure.isPresent()) {
      throw new NoVerdict("a test fails without any fault: " + failure.get());
    }
    passing.addAll(fresh);
  }

  /** Applies and compiles the fault, and runs no test. */
  Result compile(Fault fault) throws IOException {
    try {
      workshop.with(fault);
      return new Result(Verdict.COMPILES, fault.breaks());
    } catch (NoVerdict e) {
      return error(e);
    }
  }

  /** Applies the fault, and runs its tests until one fails. */
  Result run(Fault fault) throws IOException, InterruptedException {
    try {
      String classPath = workshop.with(fault);
      for (Selector selector : fault.tests()) {
        requirePassing(List.of(selector));
        Optional<String> failure =
            runner.firstFailure(List.of(selector), classPath, workshop.directory(fault.name()));
        if (failure.isPresent()) {
          return new Result(Verdict.CAUGHT, failure.get());
        }
      }
    } catch (NoVerdict e) {
      return error(e);
    }
    String excuse = fault.survives();
    return excuse == null
        ? new Result(Verdict.SURVIVOR, "it passed " + fault.tests())
        : new Result(Verdict.EXPECTED_SURVIVOR, excuse);
  }

  private static Result error(NoVerdict cause) {
    return new Result(Verdict.ERROR, String.valueOf(cause.getMessage()));
  }
}
