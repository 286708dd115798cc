package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/** Counts who is where, as the actions report it, and checks a rule after every change. */
final class Census {
  private final Predicate<Census> rule;
  private final Map<String, Integer> present = new HashMap<>();
  private final Map<String, Integer> ever = new HashMap<>();

  Census(Predicate<Census> rule) {
    this.rule = rule;
  }

  /** Creates a census whose only rule is that no count goes below zero. */
  Census() {
    this(census -> true);
  }

  synchronized void add(String kind, int change) {
    int count = present.merge(kind, change, Integer::sum);
    ever.merge(kind, Math.max(change, 0), Integer::sum);
    assertTrue(count >= 0 && rule.test(this), () -> kind + " " + change + " makes " + present);
  }

  synchronized int now(String kind) {
    return present.getOrDefault(kind, 0);
  }

  synchronized int ever(String kind) {
    return ever.getOrDefault(kind, 0);
  }

  /** Returns an action that checks something about the counts as they are at one instant. */
  Action require(String what, Predicate<Census> condition) {
    return () -> {
      synchronized (this) {
        assertTrue(condition.test(this), () -> what + ", but " + present);
      }
    };
  }

  Action in(String kind) {
    return () -> add(kind, 1);
  }

  Action out(String kind) {
    return () -> add(kind, -1);
  }

  /** Returns an action that is counted for as long as it lasts. */
  Action stay(String kind) {
    return steps(in(kind), ProblemTest::linger, out(kind));
  }

  static Action steps(Action... steps) {
    return () -> {
      for (Action step : steps) {
        step.run();
      }
    };
  }
}
