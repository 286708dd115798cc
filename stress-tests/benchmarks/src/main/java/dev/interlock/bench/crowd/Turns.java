package dev.interlock.bench.crowd;

import dev.interlock.Hold;
import dev.interlock.lock.GroupLock;
import dev.interlock.lock.KeyedLock;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.readwrite.Rcu;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.stream.IntStream;

/** The turns on the classes that share no interface. */
final class Turns {
  private Turns() {}

  record OnMonitor(Monitor monitor, long inside) implements Turn {
    @Override
    public long takeTurn(int member) {
      monitor.enter();
      try {
        return Turn.section(inside);
      } finally {
        monitor.leave();
      }
    }
  }

  record OnHoareMonitor(HoareMonitor monitor, long inside) implements Turn {
    @Override
    public long takeTurn(int member) {
      monitor.enter();
      try {
        return Turn.section(inside);
      } finally {
        monitor.leave();
      }
    }
  }

  /** Each update publishes a new version, which holds the time at which it was made. */
  record OnRcu(Rcu<long[]> rcu, long inside) implements Turn {
    @Override
    public long takeTurn(int member) {
      long[] version = new long[1];
      rcu.update(
          old -> {
            version[0] = Turn.section(inside);
            return version;
          });
      return version[0];
    }
  }

  record OnOneKey(KeyedLock<String> lock, long inside) implements Turn {
    @Override
    public long takeTurn(int member) {
      try (Hold hold = lock.holdUninterruptibly("key")) {
        return Turn.section(inside);
      }
    }
  }

  /** Every member is a group of its own, so that the lock lets in one at a time. */
  static final class OnGroupLock implements Turn {
    private final GroupLock<Object> lock = new GroupLock<>();
    private final Object[] groups;
    private final long inside;

    OnGroupLock(Setting setting) {
      groups = IntStream.range(0, setting.threads()).boxed().toArray();
      inside = setting.inside();
    }

    @Override
    public long takeTurn(int member) throws InterruptedException {
      try (Hold hold = lock.hold(groups[member])) {
        return Turn.section(inside);
      }
    }
  }

  record OnFifoSemaphore(FifoSemaphore semaphore, long inside) implements Turn {
    @Override
    public long takeTurn(int member) throws InterruptedException {
      semaphore.acquire();
      try {
        return Turn.section(inside);
      } finally {
        semaphore.release();
      }
    }
  }
}
