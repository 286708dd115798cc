package dev.interlock.soak;

import org.jspecify.annotations.Nullable;

/** Carries numbers from producers to consumers, so that one workload serves every queue. */
interface Pipe {
  /** Returns false if it gave up. The producer's next call is then for the same item. */
  boolean put(Worker worker, long item) throws Exception;

  /** Returns null if it gave up. */
  @Nullable Long take(Worker worker) throws Exception;
}
