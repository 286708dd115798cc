package dev.interlock.bench.crowd;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.Function;

/**
 * Looks up the lock of a random key, and reads or, one time in ten, writes. Each entrant runs a
 * {@link Copy} of this class.
 */
final class KeyedReadWriteTurn implements Turn {
  private final Function<String, ReadWriteLock> locks;
  private final String[] keys;
  private final long inside;

  KeyedReadWriteTurn(Function<String, ReadWriteLock> locks, String[] keys, Setting setting) {
    this.locks = locks;
    this.keys = keys;
    inside = setting.inside();
  }

  @Override
  public long takeTurn(int member) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    ReadWriteLock both = locks.apply(keys[random.nextInt(keys.length)]);
    Lock lock = random.nextInt(10) == 0 ? both.writeLock() : both.readLock();
    lock.lock();
    try {
      return Turn.section(inside);
    } finally {
      lock.unlock();
    }
  }
}
