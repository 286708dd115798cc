package dev.interlock.soak;

import dev.interlock.readwrite.SleepReadWriteLock;

/** Workers read, write, and read in order to write. No write may come between those two. */
final class UpgradeWorkload implements Workload {
  private static final int READERS = 0;
  private static final int WRITERS = 1;

  private final Room room = new Room();
  private final Room upgraders = new Room();
  private final Door read;
  private final Door write;
  private final Door upgradable;

  /** Guarded by the lock alone. */
  private long writes;

  UpgradeWorkload(SleepReadWriteLock lock) {
    read = Door.of(lock.readLock());
    write = Door.of(lock.writeLock());
    upgradable = Door.of(lock.upgradableLock());
  }

  @Override
  public boolean takesACrowd() {
    return true;
  }

  @Override
  public boolean starvesNobody() {
    return true;
  }

  @Override
  public boolean step(Worker worker) throws Exception {
    return switch (worker.below(5)) {
      case 0, 1 -> read(worker);
      case 2 -> write(worker);
      case 3 -> upgrade(worker, upgradable);
      default -> upgrade(worker, write.downgradingTo(upgradable));
    };
  }

  private boolean read(Worker worker) throws Exception {
    if (!read.enter(worker)) {
      return false;
    }
    room.visit(worker, READERS, 1, MAX_WORKERS);
    read.leave();
    return true;
  }

  private boolean write(Worker worker) throws Exception {
    if (!write.enter(worker)) {
      return false;
    }
    writes++;
    room.visit(worker, WRITERS, 1, 1);
    write.leave();
    return true;
  }

  private boolean upgrade(Worker worker, Door door) throws Exception {
    if (!door.enter(worker)) {
      return false;
    }
    try {
      long seen = writes;
      upgraders.visit(worker, READERS, 1, 1);
      room.visit(worker, READERS, 1, MAX_WORKERS);
      boolean wrote = write(worker);
      Fault.check(writes == seen + (wrote ? 1 : 0), "upgrade: a writer came between");
      return wrote;
    } finally {
      door.leave();
    }
  }
}
