package dev.interlock;

/**
 * How a thread passes the time while it waits. The choice changes speed and CPU use, never the
 * order of service or any other guarantee.
 */
public enum Waiting {
  /**
   * Spins or yields for some tens of microseconds where that has been paying, and then parks. It
   * parks at once on a virtual thread and on a machine with one CPU. This is the default.
   */
  ADAPTIVE,

  /** Parks at once. It uses the least CPU, and each hand-off costs a trip through the scheduler. */
  PARK,

  /**
   * Never parks, and yields only now and then. Each waiter keeps a CPU busy, so it suits short
   * waits among threads that have a core each. A virtual thread gives up its carrier for some
   * microseconds in place of a yield, or it could starve the thread that it waits for.
   */
  SPIN
}
