package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;

import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import java.util.concurrent.locks.ReadWriteLock;
import org.junit.jupiter.api.Tag;

@Tag("ReaderPriorityReadWriteLock")
class ReaderPriorityReadWriteLockWeakTest extends ReadWriteScenarios {
  @Override
  ReadWriteLock newLock() {
    return new ReaderPriorityReadWriteLock(anyWaiting());
  }
}
