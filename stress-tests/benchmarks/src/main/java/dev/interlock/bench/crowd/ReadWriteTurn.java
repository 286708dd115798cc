package dev.interlock.bench.crowd;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;

/** A read or a write, picked at random. Each entrant runs a {@link Copy} of this class. */
final class ReadWriteTurn implements Turn {
  private final Lock readLock;
  private final Lock writeLock;
  private final int writesPerHundred;
  private final long inside;

  ReadWriteTurn(ReadWriteLock lock, int writesPerHundred, Setting setting) {
    readLock = lock.readLock();
    writeLock = lock.writeLock();
    this.writesPerHundred = writesPerHundred;
    inside = setting.inside();
  }

  @Override
  public long takeTurn(int member) {
    return ThreadLocalRandom.current().nextInt(100) < writesPerHundred ? write() : read();
  }

  private long read() {
    readLock.lock();
    try {
      return Turn.section(inside);
    } finally {
      readLock.unlock();
    }
  }

  private long write() {
    writeLock.lock();
    try {
      return Turn.section(inside);
    } finally {
      writeLock.unlock();
    }
  }
}
