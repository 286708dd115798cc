package dev.interlock.ring;

import dev.interlock.Waiting;

/** The two forms of a ring. Those made here start just before their counters overflow. */
enum Variant {
  ONE_TO_ONE,
  MANY_TO_MANY;

  /** Where a counter would go wrong if it were signed, unsigned or narrowed. */
  static final long[] OVERFLOWS = {Long.MAX_VALUE, -1, Integer.MAX_VALUE, 0xFFFF_FFFFL};

  Ring ring(int capacity) {
    return ring(capacity, Long.MAX_VALUE - 2);
  }

  Ring ring(int capacity, long start) {
    return new Ring("Ring", capacity, this == MANY_TO_MANY, Waiting.ADAPTIVE, start);
  }

  /** Returns how many threads a test runs on each end. */
  int threads() {
    return this == MANY_TO_MANY ? 3 : 1;
  }
}
