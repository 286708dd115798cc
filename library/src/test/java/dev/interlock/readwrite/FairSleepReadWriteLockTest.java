package dev.interlock.readwrite;

import org.junit.jupiter.api.Tag;

@Tag("SleepReadWriteLock")
class FairSleepReadWriteLockTest extends PhaseFairBehavior {
  FairSleepReadWriteLockTest() {
    super(waiting -> new SleepReadWriteLock(true, waiting));
  }

  @Override
  AbstractReadWriteLock named(String name) {
    return ((SleepReadWriteLock) lock).named(name);
  }
}
