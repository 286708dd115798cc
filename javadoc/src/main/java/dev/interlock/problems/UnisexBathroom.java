package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.lock.GroupLock;

/**
 * An office has one bathroom, for at most three people. Men and women may not be in it together,
 * and neither may keep the others out for ever.
 *
 * <p>That is what a group lock promises: once someone of the other group waits, the door closes to
 * newcomers, and the groups take turns.
 */
final class UnisexBathroom {
  enum Sex {
    FEMALE,
    MALE
  }

  private final GroupLock<Sex> bathroom = new GroupLock<>(3);

  void employee(Sex sex, Action use) throws InterruptedException {
    try (Hold inside = bathroom.hold(sex)) {
      use.run();
    }
  }
}
