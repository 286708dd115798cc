package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;

import dev.interlock.readwrite.SleepReadWriteLock;
import java.util.concurrent.locks.ReadWriteLock;
import org.junit.jupiter.api.Tag;

@Tag("SleepReadWriteLock")
class SleepReadWriteLockWeakTest extends ReadWriteScenarios {
  @Override
  ReadWriteLock newLock() {
    return new SleepReadWriteLock(oneOf(false, false, true), anyWaiting());
  }
}
