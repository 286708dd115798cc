package dev.interlock.soak;

import dev.interlock.readwrite.SeqLock;
import java.util.function.Supplier;

/** Writers keep two plain fields equal. No reader may be given a run that saw them differ. */
final class SeqLockWorkload implements Workload {
  private final SeqLock lock;
  private final Door writing;
  private final Room room = new Room();
  private final long[] lastSeen = new long[MAX_WORKERS];
  private long first;
  private long second;

  SeqLockWorkload(SeqLock lock) {
    this.lock = lock;
    this.writing = Door.of(lock.writeLock());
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
    return worker.oneIn(3) ? write(worker) : read(worker);
  }

  private boolean write(Worker worker) throws Exception {
    if (worker.oneIn(4)) {
      lock.write(
          () -> {
            Worker.maybeThrow();
            change(worker);
          });
      return true;
    }
    if (!writing.enter(worker)) {
      return false;
    }
    change(worker);
    writing.leave();
    return true;
  }

  private void change(Worker worker) {
    first++;
    room.visit(worker, 0, 1, 1);
    lastSeen[worker.id] = ++second;
  }

  private boolean read(Worker worker) throws Exception {
    Supplier<Long> function = () -> look(worker);
    Long value =
        worker.fetch(
            () -> lock.read(function),
            () -> lock.readInterruptibly(function),
            () -> lock.tryRead(function).orElse(null),
            timeout -> lock.tryRead(function, timeout).orElse(null));
    if (value == null) {
      return false;
    }
    Fault.check(value >= 0, "a torn read was returned");
    Fault.check(value >= lastSeen[worker.id], "a read went back in time");
    lastSeen[worker.id] = value;
    return true;
  }

  /** Returns the value. If it is torn, returns -1 or throws, and the lock must discard either. */
  private long look(Worker worker) {
    long value = first;
    Worker.maybeThrow();
    if (worker.oneIn(4 * worker.round().dawdling())) {
      Worker.yieldCpu();
    }
    if (value == second) {
      return value;
    }
    if (worker.oneIn(2)) {
      throw new IllegalStateException("an exception from a torn read came out");
    }
    return -1;
  }
}
