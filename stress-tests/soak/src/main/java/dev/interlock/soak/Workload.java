package dev.interlock.soak;

/** What workers do with a synchronizer. If all take equally many steps, all must be able to end. */
interface Workload {
  /** Six make a queue with a head, a middle and a tail. */
  int FEW_WORKERS = 6;

  /** A crowd. No workload has more. */
  int MAX_WORKERS = 200;

  default int workers() {
    return FEW_WORKERS;
  }

  /** Whether any number of workers will do in place of {@link #workers}. */
  default boolean takesACrowd() {
    return false;
  }

  /** Whether a worker must get through its steps even if the others never stop taking theirs. */
  default boolean starvesNobody() {
    return false;
  }

  /**
   * Tries one operation and checks it. If it gives up, is interrupted or throws {@link Injected},
   * it holds nothing, and the worker tries again.
   *
   * @return false if it gave up
   */
  boolean step(Worker worker) throws Exception;

  /** Checks the books between rounds, when no worker is in a step. */
  default void audit() {}
}
