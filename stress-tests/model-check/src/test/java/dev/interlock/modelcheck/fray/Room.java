package dev.interlock.modelcheck.fray;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.explore.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A critical section that checks who is in it together. */
final class Room<C> {
  private final Run run;
  private final Predicate<List<C>> rule;
  private final List<C> inside = new ArrayList<>();

  Room(Run run, Predicate<List<C>> rule) {
    this.run = run;
    this.rule = rule;
  }

  static <C> Room<C> forOne(Run run) {
    return new Room<>(run, claims -> claims.size() == 1);
  }

  /** Goes in, lets the other threads run for a while, and comes out. */
  void visit(C claim) {
    inside.add(claim);
    assertTrue(rule.test(inside), () -> "inside together: " + inside);
    run.pause();
    inside.remove(claim);
  }

  boolean isEmpty() {
    return inside.isEmpty();
  }
}
