package dev.interlock.bench.crowd;

import org.openjdk.jmh.infra.Blackhole;

/** One synchronizer, and what each member of a crowd does with it again and again. */
interface Turn {
  /** Acquires, works and releases, and returns the clock's reading on getting in. */
  long takeTurn(int member) throws InterruptedException;

  /** Does what a member must do after its last turn, so that the others can end theirs. */
  default void retire(int member) throws InterruptedException {}

  /** Returns how many turns count as one operation. */
  default int turnsPerOperation() {
    return 1;
  }

  /** Is a critical section, and returns the time at which it began. */
  static long section(long tokens) {
    long admitted = System.nanoTime();
    Blackhole.consumeCPU(tokens);
    return admitted;
  }
}
