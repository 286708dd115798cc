package dev.interlock.bench;

/**
 * What one fork of one contender showed.
 *
 * @param value the figure that is compared, in its metric's unit
 * @param cpuNanos the CPU time for each operation
 * @param bytes the allocation for each operation
 */
record Measurement(double value, double cpuNanos, double bytes) {}
