package dev.interlock.bench;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import org.openjdk.jmh.infra.Blackhole;

/**
 * Computation of a known length, to stand for what a program does around a synchronizer.
 *
 * <p>The amounts are calibrated once, in the JVM that runs the comparison, and handed to its forks,
 * so that all contenders do the same work. A fork started by plain JMH calibrates itself.
 */
public final class Work {
  private static final String PREFIX = "interlock.bench.work.";
  private static final long INSIDE = tokens(35, false);
  private static final long OUTSIDE = tokens(100, false);
  private static final long LONG_INSIDE = tokens(100_000, false);

  private Work() {}

  /** Computes for about 35 ns: a short critical section. */
  public static void inside() {
    Blackhole.consumeCPU(INSIDE);
  }

  /** Computes for about 100 ns: the time between critical sections. */
  public static void outside() {
    Blackhole.consumeCPU(OUTSIDE);
  }

  /** Computes for about 100 µs: a long critical section. */
  public static void longInside() {
    Blackhole.consumeCPU(LONG_INSIDE);
  }

  /**
   * Returns the tokens for {@link Blackhole#consumeCPU} that take a given time together with one
   * reading of the clock. So timing a call adds nothing to the load, if the clock is fast enough.
   */
  @CanIgnoreReturnValue
  public static long tokensBesideClock(long nanos) {
    return tokens(nanos, true);
  }

  /** Returns the options that give another JVM this one's calibration so far. */
  static List<String> jvmOptions() {
    return System.getProperties().stringPropertyNames().stream()
        .filter(name -> name.startsWith(PREFIX))
        .map(name -> "-D" + name + "=" + System.getProperty(name))
        .toList();
  }

  private static long tokens(long nanos, boolean withClock) {
    String name = PREFIX + (withClock ? "withClock." : "") + nanos;
    if (System.getProperty(name) == null) {
      System.setProperty(name, String.valueOf(Calibration.tokensFor(nanos, withClock)));
    }
    return Long.getLong(name, 0);
  }

  /** A class of its own, because the JIT holds back on one that is still being initialized. */
  private static final class Calibration {
    private static final int STEPS = 12;
    private static final int BATCHES = 20;
    private static final long BATCH_NANOS = 500_000;

    /** Converges in steps, since short calls overlap in the CPU and so cost less for each token. */
    static long tokensFor(long nanos, boolean withClock) {
      long calls = BATCH_NANOS / nanos;
      long tokens = nanos / 2;
      for (int step = 0; step < STEPS; step++) {
        long fastest = Long.MAX_VALUE;
        for (int batch = 0; batch < BATCHES; batch++) {
          fastest = Math.min(fastest, time(tokens, calls, withClock));
        }
        double shortfall = (double) (nanos * calls) / (double) Math.max(1, fastest);
        tokens = Math.max(1, Math.round((double) tokens * shortfall));
      }
      return tokens;
    }

    private static long time(long tokens, long calls, boolean withClock) {
      long start = System.nanoTime();
      long last = start;
      for (long call = 0; call < calls; call++) {
        if (withClock) {
          last = Math.max(last, System.nanoTime());
        }
        Blackhole.consumeCPU(tokens);
      }
      return Math.max(last, System.nanoTime()) - start;
    }
  }
}
