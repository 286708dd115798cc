package dev.interlock.bench.crowd;

import java.util.concurrent.locks.Lock;

/** A turn on any lock. Each entrant runs a {@link Copy} of this class. */
final class LockTurn implements Turn {
  private final Lock lock;
  private final long inside;

  LockTurn(Lock lock, Setting setting) {
    this.lock = lock;
    inside = setting.inside();
  }

  @Override
  public long takeTurn(int member) {
    lock.lock();
    try {
      return Turn.section(inside);
    } finally {
      lock.unlock();
    }
  }
}
