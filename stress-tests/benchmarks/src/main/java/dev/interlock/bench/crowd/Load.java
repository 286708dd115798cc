package dev.interlock.bench.crowd;

import java.util.Locale;

/** The time that a thread computes inside and outside the lock, its clock readings included. */
enum Load {
  FAST(35, 100, "35 ns inside, 100 ns outside", "100 ns between calls"),
  SLOW(1_000, 10_000, "1 µs inside, 10 µs outside", "10 µs between calls");

  final long insideNanos;
  final long outsideNanos;
  private final String onLock;
  private final String onQueue;

  Load(long insideNanos, long outsideNanos, String onLock, String onQueue) {
    this.insideNanos = insideNanos;
    this.outsideNanos = outsideNanos;
    this.onLock = onLock;
    this.onQueue = onQueue;
  }

  String describe(Group group) {
    return group.equals(Group.QUEUE) || group.equals(Group.BATCH) ? onQueue : onLock;
  }

  /** Returns the name on the command line and in the CSV. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
