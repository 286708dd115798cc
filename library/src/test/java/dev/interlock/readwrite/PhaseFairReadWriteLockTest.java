package dev.interlock.readwrite;

import org.junit.jupiter.api.Tag;

@Tag("PhaseFairReadWriteLock")
class PhaseFairReadWriteLockTest extends PhaseFairBehavior {
  PhaseFairReadWriteLockTest() {
    super(PhaseFairReadWriteLock::new);
  }

  @Override
  AbstractReadWriteLock named(String name) {
    return ((PhaseFairReadWriteLock) lock).named(name);
  }
}
