package dev.interlock.bench;

/**
 * What one fork of one contender showed.
 *
 * @param value the figure that is compared, in its metric's unit
 * @param cpuNanos the CPU time for each operation
 * @param bytes the allocation for each operation
 * @param waits how long calls waited
 */
record Measurement(double value, double cpuNanos, double bytes, Waits waits) {
  /**
   * The median, 99.9th percentile and worst of the waits, in microseconds; zero if none was timed.
   */
  record Waits(double median, double tail, double worst) {}
}
