package dev.interlock.bench.patterns;

import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;

/** The usual hand-written lock by key: a map of locks, each kept while it has users. */
final class CountedLocks<K> {
  private final ConcurrentHashMap<K, Counted> locks = new ConcurrentHashMap<>();

  /** A lock with its number of users, which changes only inside the map's {@code compute}. */
  @SuppressWarnings("serial") // Never serialized.
  static final class Counted extends ReentrantLock {
    private int users;
  }

  @SuppressWarnings("LockNotBeforeTry") // The caller unlocks.
  Counted lock(K key) {
    Counted lock =
        locks.compute(
            key,
            (unused, present) -> {
              Counted counted = present == null ? new Counted() : present;
              counted.users++;
              return counted;
            });
    lock.lock();
    return lock;
  }

  void unlock(K key, Counted lock) {
    lock.unlock();
    locks.compute(key, (unused, counted) -> --counted.users == 0 ? null : counted);
  }
}
