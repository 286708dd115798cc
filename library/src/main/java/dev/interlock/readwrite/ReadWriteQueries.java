package dev.interlock.readwrite;

import dev.interlock.internal.Threads;
import dev.interlock.internal.Waiter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says who reads a read-write lock and who waits for it. A wait for the upgradable lock counts as
 * one to read, and an upgrade as one to write.
 */
final class ReadWriteQueries {
  private ReadWriteQueries() {}

  /** Returns an estimate of how many read holds all threads have. */
  static int readLockCount(ReadWriteAlgorithm lock) {
    // While a writer holds, whatever is in the counts is about to be refused.
    long holds =
        lock.isWriteLocked()
            ? lock.writersReads() + (upgrader(lock) == null ? 0L : 1L)
            : lock.counts.sum();
    return (int) Math.min(holds, Integer.MAX_VALUE);
  }

  private static @Nullable Thread upgrader(ReadWriteAlgorithm lock) {
    UpgradableReads upgradable = lock.upgradableIfAny();
    return upgradable == null ? null : upgradable.owner();
  }

  /** Returns an estimate of how many threads wait. */
  static int queueLength(ReadWriteAlgorithm lock) {
    return lock.queueLength() + upgradersWaiting(lock) + (lock.isUpgrading() ? 1 : 0);
  }

  private static int upgradersWaiting(ReadWriteAlgorithm lock) {
    UpgradableReads upgradable = lock.upgradableIfAny();
    return upgradable == null ? 0 : upgradable.queueLength();
  }

  /** Returns a waiting upgrade, then the line, then those that wait for another upgrader. */
  static List<Thread> queuedThreads(ReadWriteAlgorithm lock, boolean readers, boolean writers) {
    List<Thread> threads = new ArrayList<>();
    UpgradableReads upgradable = lock.upgradableIfAny();
    Waiter upgrade = upgradable == null ? null : upgradable.pendingUpgrade();
    if (writers && upgrade != null) {
      threads.add(upgrade.thread());
    }
    for (Waiter waiter : lock.snapshot()) {
      if (((ReadWriteAlgorithm.Request) waiter).reads() ? readers : writers) {
        threads.add(waiter.thread());
      }
    }
    if (readers && upgradable != null) {
      threads.addAll(upgradable.queuedThreads());
    }
    return threads;
  }

  static String describe(ReadWriteAlgorithm lock) {
    Thread writer = lock.owner();
    Thread upgrader = upgrader(lock);
    int readers = lock.readersWaiting() + upgradersWaiting(lock);
    return lock.label()
        + "["
        + (writer == null ? "no writer" : "write-locked by " + Threads.describe(writer))
        + (upgrader == null ? "" : ", upgradable by " + Threads.describe(upgrader))
        + ", "
        + readLockCount(lock)
        + " read holds, "
        + readers
        + " readers and "
        + Math.max(0, queueLength(lock) - readers)
        + " writers waiting]";
  }
}
