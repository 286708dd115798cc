package dev.interlock.diagnostics;

import static dev.interlock.diagnostics.DeadlockScenarios.pass;
import static dev.interlock.diagnostics.DeadlockScenarios.within;
import static dev.interlock.testing.Messages.assertMentions;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.interlock.lock.SleepLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.testing.Action;
import dev.interlock.testing.Call;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.stream.Stream;

/** The upgradable lock in checked mode. */
// Actors lock in one call and unlock in a later one, and the waits are meant to time out.
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"})
final class UpgradeScenarios extends Scenarios {
  private final SleepLock x = new SleepLock().named("x");
  private final List<SleepReadWriteLock> locks =
      List.of(new SleepReadWriteLock().named("rw"), new SleepReadWriteLock(true).named("rw"));

  public void anUpgradeThatClosesACycleThrowsAndKeepsItsHold() {
    for (SleepReadWriteLock lock : locks) {
      a.run(lock.upgradableLock()::lock);
      a.run(x::lock);
      b.run(lock.readLock()::lock);
      Call<Void> reader = b.queue(() -> pass(x));
      assertMentions(
          a.fails(DeadlockException.class, lock.writeLock()::lock),
          "holds the upgradable lock of SleepReadWriteLock \"rw\"",
          "waits for the write lock of SleepReadWriteLock \"rw\", read by thread \"actor-B\"");
      c.run(() -> pass(lock.readLock()));
      a.run(x::unlock);
      reader.join();
      b.run(lock.readLock()::unlock);
      a.run(() -> pass(lock.writeLock()));
      a.run(lock.upgradableLock()::unlock);
    }
  }

  public void aReaderBehindAnUpgradeIsPartOfACycle() {
    for (SleepReadWriteLock lock : locks) {
      a.run(lock.upgradableLock()::lock);
      b.run(lock.readLock()::lock);
      c.run(x::lock);
      Call<Void> upgrade = Waits.begin(a, () -> pass(lock.writeLock()));
      Call<Void> reader = Waits.begin(b, () -> pass(x));
      assertMentions(
          c.fails(DeadlockException.class, lock.readLock()::lock),
          "queued behind thread \"actor-A\"");
      c.run(x::unlock);
      reader.join();
      b.run(lock.readLock()::unlock);
      upgrade.join();
      a.run(lock.upgradableLock()::unlock);
    }
  }

  public void aWaitForADowngradedWriterIsPartOfACycle() {
    for (SleepReadWriteLock lock : locks) {
      a.run(lock.writeLock()::lock);
      a.run(lock.upgradableLock()::lock);
      a.run(lock.writeLock()::unlock);
      b.run(x::lock);
      Call<Void> holder = Waits.begin(a, () -> pass(x));
      assertMentions(
          b.fails(DeadlockException.class, lock.upgradableLock()::lock),
          "waits for the upgradable lock of SleepReadWriteLock \"rw\", held by thread \"actor-A\"");
      b.run(x::unlock);
      holder.join();
      a.run(lock.upgradableLock()::unlock);
      b.run(() -> pass(lock.upgradableLock()));
    }
  }

  public void aHoldThatCameBackFromAConditionIsStillKnown() throws InterruptedException {
    for (SleepReadWriteLock lock : locks) {
      Condition condition = lock.writeLock().newCondition();
      Thread holder =
          new Thread(
              () -> {
                lock.upgradableLock().lock();
                try {
                  within(lock.writeLock(), () -> assertFalse(condition.await(1, MICROSECONDS)));
                } catch (Exception e) {
                  throw new AssertionError(e);
                }
              });
      holder.start();
      holder.join();
      a.run(() -> pass(lock.readLock()));
      a.fails(AbandonedLockException.class, lock.upgradableLock()::lock);
      a.fails(AbandonedLockException.class, lock.writeLock()::lock);
    }
  }

  public void correctUseIsNeverReported() {
    for (SleepReadWriteLock lock : locks) {
      Lock read = lock.readLock();
      Lock write = lock.writeLock();
      Lock upgradable = lock.upgradableLock();
      Condition condition = write.newCondition();
      Action await = () -> assertFalse(condition.await(1, MICROSECONDS));
      Action everyWay =
          () -> {
            for (int round = 0; round < 100; round++) {
              within(upgradable, () -> within(read, () -> within(write, await)));
              within(upgradable, () -> within(x, () -> pass(upgradable)));
              within(write, () -> within(upgradable, await));
              write.lock();
              upgradable.lock();
              write.unlock();
              pass(write);
              upgradable.unlock();
              within(read, () -> pass(x));
            }
          };
      Stream.of(a, b, c, d).map(actor -> actor.start(everyWay)).toList().forEach(Call::join);
    }
    assertEquals(List.of(), reports);
  }
}
