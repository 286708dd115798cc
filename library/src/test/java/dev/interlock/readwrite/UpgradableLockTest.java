package dev.interlock.readwrite;

import org.junit.jupiter.api.Tag;

@Tag("SleepReadWriteLock")
class UpgradableLockTest extends UpgradableBehavior {
  UpgradableLockTest() {
    super(/* fair= */ false);
  }
}
