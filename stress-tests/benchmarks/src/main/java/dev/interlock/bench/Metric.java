package dev.interlock.bench;

/** What a comparison measures. More is better for throughput, and less for CPU time. */
public enum Metric {
  /** Operations each microsecond, over all threads. */
  THROUGHPUT("throughput", "ops/us"),

  /** The process's CPU time for each operation, less that of any busy threads. */
  CPU("CPU time for each operation", "CPU ns/op");

  private final String title;
  private final String unit;

  Metric(String title, String unit) {
    this.title = title;
    this.unit = unit;
  }

  String title() {
    return title;
  }

  String unit() {
    return unit;
  }

  boolean moreIsBetter() {
    return this == THROUGHPUT;
  }

  boolean isAtLeastAsGood(double value, double other) {
    return moreIsBetter() ? value >= other : value <= other;
  }
}
