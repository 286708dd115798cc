package dev.interlock.bench;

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
  private static final long INSIDE = tokens("inside", 35);
  private static final long OUTSIDE = tokens("outside", 100);
  private static final long LONG_INSIDE = tokens("longInside", 100_000);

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

  /** Returns the options that give another JVM this one's calibration. */
  static List<String> jvmOptions() {
    return List.of(
        "-D" + PREFIX + "inside=" + INSIDE,
        "-D" + PREFIX + "outside=" + OUTSIDE,
        "-D" + PREFIX + "longInside=" + LONG_INSIDE);
  }

  private static long tokens(String name, long nanos) {
    Long given = Long.getLong(PREFIX + name);
    return given != null ? given : Calibration.tokensFor(nanos);
  }

  /** A class of its own, because the JIT holds back on one that is still being initialized. */
  private static final class Calibration {
    private static final int STEPS = 12;
    private static final int BATCHES = 20;
    private static final long BATCH_NANOS = 500_000;

    /** Converges in steps, since short calls overlap in the CPU and so cost less for each token. */
    static long tokensFor(long nanos) {
      long calls = BATCH_NANOS / nanos;
      long tokens = nanos / 2;
      for (int step = 0; step < STEPS; step++) {
        long fastest = Long.MAX_VALUE;
        for (int batch = 0; batch < BATCHES; batch++) {
          fastest = Math.min(fastest, time(tokens, calls));
        }
        double shortfall = (double) (nanos * calls) / (double) Math.max(1, fastest);
        tokens = Math.max(1, Math.round((double) tokens * shortfall));
      }
      return tokens;
    }

    private static long time(long tokens, long calls) {
      long start = System.nanoTime();
      for (long call = 0; call < calls; call++) {
        Blackhole.consumeCPU(tokens);
      }
      return System.nanoTime() - start;
    }
  }
}
