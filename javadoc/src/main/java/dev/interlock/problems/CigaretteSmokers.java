package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.monitor.Monitor;
import java.util.EnumSet;
import java.util.Set;

/**
 * A cigarette takes tobacco, paper and a match. Three smokers each have an endless supply of one.
 * An agent, who knows nothing of the smokers, puts two ingredients on the table, and waits until
 * they are gone. Only the smoker who lacks both may take them.
 *
 * <p>With a semaphore for each ingredient, two smokers can grab one each and both be stuck. A guard
 * looks at the whole table, so a smoker touches nothing until all that he needs is there.
 */
final class CigaretteSmokers {
  enum Ingredient {
    TOBACCO,
    PAPER,
    MATCH
  }

  private final Monitor monitor = new Monitor();
  private final Set<Ingredient> table = EnumSet.noneOf(Ingredient.class);

  void agent(Set<Ingredient> two, Action offer) throws InterruptedException {
    try (Hold inside = monitor.holdWhen(table::isEmpty)) {
      offer.run();
      table.addAll(two);
    }
  }

  void smoker(Ingredient own, Action roll) throws InterruptedException {
    Set<Ingredient> lacking = allBut(own);
    try (Hold inside = monitor.holdWhen(() -> table.containsAll(lacking))) {
      table.clear();
      roll.run();
    }
  }

  static Set<Ingredient> allBut(Ingredient one) {
    return EnumSet.complementOf(EnumSet.of(one));
  }
}
