package dev.interlock.bench;

/** What a comparison measures. More is better for throughput, and less for the others. */
public enum Metric {
  /** Operations each microsecond, over all threads. */
  THROUGHPUT("ops/us"),

  /** The process's CPU time for each operation, less that of any busy threads. */
  CPU("CPU ns/op"),

  /** Bytes allocated for each operation. */
  ALLOCATION("B/op"),

  /** The median time of a call, from JMH's samples. */
  MEDIAN_TIME("us median"),

  /** The 99.9th percentile of the time of a call. */
  TAIL_TIME("us p99.9"),

  /** The longest call among the samples. */
  WORST_TIME("us worst");

  private final String unit;

  Metric(String unit) {
    this.unit = unit;
  }

  String unit() {
    return unit;
  }

  boolean isSampled() {
    return this == MEDIAN_TIME || this == TAIL_TIME || this == WORST_TIME;
  }

  boolean moreIsBetter() {
    return this == THROUGHPUT;
  }

  boolean isAtLeastAsGood(double value, double other) {
    return moreIsBetter() ? value >= other : value <= other;
  }
}
