package dev.interlock.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.DoubleStream;

/** What both reports do with figures. */
public final class Figures {
  private Figures() {}

  /** Formats to three significant digits, and at most four decimals. */
  public static String number(double value) {
    return number(value, 3);
  }

  /** Formats to some significant digits, and at most four decimals. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    return BigDecimal.valueOf(Math.round(value * 10_000), 4)
        .round(new MathContext(digits))
        .stripTrailingZeros()
        .toPlainString();
  }

  /** Returns the median of one value or more. */
  public static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Describes this JDK and machine. */
  public static String machine() {
    return "JDK %s, %s %s, %d CPUs"
        .formatted(
            System.getProperty("java.version"),
            System.getProperty("os.name"),
            System.getProperty("os.arch"),
            Runtime.getRuntime().availableProcessors());
  }
}
