package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.monitor.Monitor;

/**
 * As in the {@link DiningHall}, nobody may be left eating alone. Now nobody may start alone either:
 * if no one is eating, a student stands with her tray until another comes.
 *
 * <p>Two who sit down together still do so one after the other. If the first began at once, she
 * could finish and be gone before the second had woken. So she waits until all are seated.
 */
final class ExtendedDiningHall {
  private final Monitor table = new Monitor(/* fair= */ true);
  private int standing;
  private int eating;
  private int finished;

  void student(Action sit, Action eat, Action leave) throws InterruptedException {
    try (Hold inside = table.hold()) {
      standing++;
      table.waitFor(() -> eating > 0 || standing > 1);
      sit.run();
      standing--;
      eating++;
      table.waitFor(() -> standing == 0);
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
