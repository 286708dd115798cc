package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;

/** The ways to ask for something. */
enum Form {
  UNINTERRUPTIBLE,
  INTERRUPTIBLE,
  TRY,
  TIMED;

  static Form anyThatWaits() {
    return oneOf(UNINTERRUPTIBLE, INTERRUPTIBLE);
  }

  static Form anyThatMayGiveUp() {
    return oneOf(INTERRUPTIBLE, INTERRUPTIBLE, TRY, TIMED, TIMED);
  }
}
