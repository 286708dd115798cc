package dev.interlock.soak;

/** A broken promise, which ends the run. */
final class Fault extends AssertionError {
  private static final long serialVersionUID = 1;

  Fault(String message) {
    super(message);
  }

  static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new Fault(otherwise);
    }
  }

  static void checkEqual(long expected, long actual, String what) {
    if (actual != expected) {
      throw new Fault(what + " is " + actual + " and should be " + expected);
    }
  }
}
