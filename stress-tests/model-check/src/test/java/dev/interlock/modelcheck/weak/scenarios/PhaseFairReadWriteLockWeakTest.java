package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;

import dev.interlock.readwrite.PhaseFairReadWriteLock;
import java.util.concurrent.locks.ReadWriteLock;
import org.junit.jupiter.api.Tag;

@Tag("PhaseFairReadWriteLock")
class PhaseFairReadWriteLockWeakTest extends ReadWriteScenarios {
  @Override
  ReadWriteLock newLock() {
    return new PhaseFairReadWriteLock(anyWaiting());
  }
}
