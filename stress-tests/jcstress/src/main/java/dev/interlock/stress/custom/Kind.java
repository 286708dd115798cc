package dev.interlock.stress.custom;

import java.util.Arrays;
import java.util.Optional;

/** What a class can be tested as. */
public enum Kind {
  LOCK("--lock", LockStress.class),
  READ_WRITE_LOCK("--read-write-lock", ReadWriteLockStress.class),
  QUEUE("--queue", QueueStress.class);

  private final String option;
  private final Class<?> tests;

  Kind(String option, Class<?> tests) {
    this.option = option;
    this.tests = tests;
  }

  /** Returns the kind that an option of the command line stands for. */
  public static Optional<Kind> ofOption(String option) {
    return Arrays.stream(values()).filter(kind -> kind.option.equals(option)).findFirst();
  }

  /** Returns the kind that a test is for, or nothing for a test of the library. */
  public static Optional<Kind> ofTest(String name) {
    return Arrays.stream(values())
        .filter(kind -> name.startsWith(kind.tests.getName() + "."))
        .findFirst();
  }
}
