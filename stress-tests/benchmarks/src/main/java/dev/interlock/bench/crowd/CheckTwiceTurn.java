package dev.interlock.bench.crowd;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * What the JDK's lock needs for an upgrade: unlock, take the write lock, and repeat the check. Each
 * entrant runs a {@link Copy} of this class.
 */
final class CheckTwiceTurn implements Turn {
  private final ReentrantReadWriteLock lock;
  private final long inside;

  CheckTwiceTurn(ReentrantReadWriteLock lock, Setting setting) {
    this.lock = lock;
    inside = setting.inside();
  }

  @Override
  public long takeTurn(int member) {
    long admitted = read();
    if (ThreadLocalRandom.current().nextInt(20) == 0) {
      checkAgainAndWrite();
    }
    return admitted;
  }

  private long read() {
    lock.readLock().lock();
    try {
      return Turn.section(inside);
    } finally {
      lock.readLock().unlock();
    }
  }

  private void checkAgainAndWrite() {
    lock.writeLock().lock();
    try {
      Turn.section(inside);
      Turn.section(inside);
    } finally {
      lock.writeLock().unlock();
    }
  }
}
