package dev.interlock.faults;

/** Something went wrong that says nothing about whether the tests notice a fault. */
final class NoVerdict extends Exception {
  private static final long serialVersionUID = 1;

  NoVerdict(String message) {
    super(message);
  }
}
