package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.monitor.Monitor;

/**
 * A child care centre must always have one adult for every three children. So a child may have to
 * wait to come in, and an adult to go home. An adult who is waiting to go is still there, and must
 * not keep a child out.
 *
 * <p>Each guard asks whether the rule would still hold after the step. A waiting adult has claimed
 * nothing, and so is in nobody's way.
 */
final class ChildCare {
  private final Monitor centre = new Monitor();
  private int adults;
  private int children;

  private static boolean legal(int adults, int children) {
    return children <= 3 * adults;
  }

  void adultEnters(Action enter) throws InterruptedException {
    try (Hold door = centre.hold()) {
      enter.run();
      adults++;
    }
  }

  void adultLeaves(Action leave) throws InterruptedException {
    try (Hold door = centre.holdWhen(() -> legal(adults - 1, children))) {
      leave.run();
      adults--;
    }
  }

  void childEnters(Action enter) throws InterruptedException {
    try (Hold door = centre.holdWhen(() -> legal(adults, children + 1))) {
      enter.run();
      children++;
    }
  }

  void childLeaves(Action leave) throws InterruptedException {
    try (Hold door = centre.hold()) {
      leave.run();
      children--;
    }
  }
}
