package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;

import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import java.util.concurrent.locks.ReadWriteLock;
import org.junit.jupiter.api.Tag;

@Tag("WriterPriorityReadWriteLock")
class WriterPriorityReadWriteLockWeakTest extends ReadWriteScenarios {
  @Override
  ReadWriteLock newLock() {
    return new WriterPriorityReadWriteLock(anyWaiting());
  }
}
