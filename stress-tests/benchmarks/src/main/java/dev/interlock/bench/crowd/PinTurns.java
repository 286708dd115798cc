package dev.interlock.bench.crowd;

import dev.interlock.readwrite.Rcu;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;

/** Turns that keep a shared value alive while they work. Nobody replaces the value. */
final class PinTurns {
  private PinTurns() {}

  record OnRcu(Rcu<Long> inside) implements Turn {
    @Override
    public long takeTurn(int member) {
      try (Rcu.Pin<Long> pin = inside.pin()) {
        return Turn.section(pin.get());
      }
    }
  }

  /** The usual reference count, which must not rise again from zero. */
  record OnAtomicCount(AtomicInteger references, long inside) implements Turn {
    @Override
    public long takeTurn(int member) {
      references.updateAndGet(count -> count == 0 ? 0 : count + 1);
      try {
        return Turn.section(inside);
      } finally {
        references.decrementAndGet();
      }
    }
  }

  static final class OnLockedCount implements Turn {
    private final Lock lock;
    private final long inside;
    int references = 1;

    OnLockedCount(Lock lock, long inside) {
      this.lock = lock;
      this.inside = inside;
    }

    @Override
    public long takeTurn(int member) {
      add(1);
      try {
        return Turn.section(inside);
      } finally {
        add(-1);
      }
    }

    private void add(int change) {
      lock.lock();
      try {
        references += change;
      } finally {
        lock.unlock();
      }
    }
  }
}
