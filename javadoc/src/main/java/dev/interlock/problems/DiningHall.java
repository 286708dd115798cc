package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.monitor.Monitor;

/**
 * Students sit down at a table, eat, and leave. It is bad manners to leave somebody eating alone,
 * so a student who would do that stays until another sits down or the last one has finished.
 *
 * <p>The guard spells out the one case in which she must stay.
 */
final class DiningHall {
  private final Monitor table = new Monitor();
  private int eating;
  private int finished;

  void student(Action sit, Action eat, Action leave) throws InterruptedException {
    try (Hold inside = table.hold()) {
      sit.run();
      eating++;
    }
    eat.run();
    try (Hold inside = table.hold()) {
      eating--;
      finished++;
      table.waitFor(() -> !(eating == 1 && finished == 1));
      leave.run();
      finished--;
    }
  }
}
