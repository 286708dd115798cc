package dev.interlock.modelcheck.explore;

/** The forms in which a thread can wait. */
public enum Form {
  UNINTERRUPTIBLE,
  INTERRUPTIBLE,
  TIMED,
  TRY
}
