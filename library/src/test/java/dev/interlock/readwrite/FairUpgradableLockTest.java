package dev.interlock.readwrite;

import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.interlock.testing.Call;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SleepReadWriteLock")
class FairUpgradableLockTest extends UpgradableBehavior {
  FairUpgradableLockTest() {
    super(/* fair= */ true);
  }

  @Tag("phase-fair")
  @Test
  void anUpgradedWriteEndsWithTheTurnOfAllQueuedReaders() {
    a.run(upgradable::lock);
    Call<Void> writer = b.queue(write::lock);
    Call<Void> reader = c.queue(read::lock);
    a.run(write::lock);
    a.run(write::unlock);
    reader.join();
    a.run(upgradable::unlock);
    writer.assertStillWaiting();
    c.run(read::unlock);
    writer.join();
  }

  @Tag("upgradable")
  @Test
  void aHolderCannotTakeItBackFromAWaiter() {
    a.run(upgradable::lock);
    Call<Void> next = b.queue(upgradable::lock);
    assertFalse(
        a.get(
            () -> {
              upgradable.unlock();
              return upgradable.tryLock();
            }));
    next.join();
  }
}
