package dev.interlock.bench.crowd;

import dev.interlock.readwrite.SleepReadWriteLock;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * Nine turns in ten only read. The tenth reads in order to decide whether to write, and half of
 * those then do. A turn counts as admitted when its first read begins.
 */
final class UpgradeTurns {
  private UpgradeTurns() {}

  static Group group() {
    return new Group(
        "upgrade",
        "10% checks, half of which write",
        checkingTwice("CheckTwice", false).titled("ReentrantReadWriteLock, checking twice"),
        checkingTwice("FairCheckTwice", true).titled("fair ReentrantReadWriteLock, checking twice"),
        List.of(
            Entrant.of(
                    "Upgradable",
                    setting -> new Upgrading(new SleepReadWriteLock(), setting.inside()))
                .titled("SleepReadWriteLock.upgradableLock")));
  }

  private static Entrant checkingTwice(String name, boolean fair) {
    Copy code = new Copy(CheckTwiceTurn.class);
    return Entrant.of(name, setting -> code.create(new ReentrantReadWriteLock(fair), setting));
  }

  private record Upgrading(SleepReadWriteLock lock, long inside) implements Turn {
    @Override
    public long takeTurn(int member) {
      int draw = ThreadLocalRandom.current().nextInt(20);
      Lock first = draw < 2 ? lock.upgradableLock() : lock.readLock();
      first.lock();
      try {
        long admitted = Turn.section(inside);
        if (draw == 0) {
          write();
        }
        return admitted;
      } finally {
        first.unlock();
      }
    }

    private void write() {
      lock.writeLock().lock();
      try {
        Turn.section(inside);
      } finally {
        lock.writeLock().unlock();
      }
    }
  }
}
