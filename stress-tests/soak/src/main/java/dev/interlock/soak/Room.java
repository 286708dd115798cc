package dev.interlock.soak;

import java.util.concurrent.atomic.AtomicLong;

/** Checks exclusion: all who are inside are of one group, and take no more places than it has. */
final class Room {
  /** The group in the high half, and the places taken in the low half. */
  private final AtomicLong state = new AtomicLong();

  void visit(Worker worker, int group, int places, int capacity) {
    long before = state.getAndUpdate(old -> ((long) group << 32) | ((int) old + places));
    int taken = (int) before;
    Fault.check(taken == 0 || before >> 32 == group, "exclusion: two groups are inside");
    Fault.check(taken + places <= capacity, "exclusion: too many are inside");
    worker.dawdle();
    state.addAndGet(-places);
  }
}
