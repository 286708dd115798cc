package dev.interlock.soak;

import java.util.function.IntSupplier;

/**
 * Checks first in, first out: all who were queued while a worker held the lock must enter before it
 * does again. That is so only in calm rounds, where nobody gives up, and only if every entry is
 * reported, which rules out conditions. The lock guards the fields.
 */
final class Order {
  private final IntSupplier queueLength;
  private final long[] earliestEntry = new long[Workload.MAX_WORKERS];
  private long entries;

  Order(IntSupplier queueLength) {
    this.queueLength = queueLength;
  }

  void entered(Worker worker) {
    Fault.check(entries >= earliestEntry[worker.id], "order: a worker passed one that was queued");
    entries++;
    if (worker.round().calm()) {
      earliestEntry[worker.id] = entries + queueLength.getAsInt();
    }
  }
}
