package dev.interlock.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Records the length of every wait of one thread, to within about 6%. JMH's own sampling would skip
 * most calls, and with them the worst.
 */
public final class Stopwatch {
  static final String MEDIAN = "wait.median";
  static final String TAIL = "wait.p99.9";
  static final String WORST = "wait.worst";

  /** Each power of two is split into 2^4 buckets. */
  private static final int PRECISION = 4;

  private static final int BUCKETS = Long.SIZE << PRECISION;
  private static final Queue<Stopwatch> ALL = new ConcurrentLinkedQueue<>();

  private final long[] counts = new long[BUCKETS];

  private Stopwatch() {}

  /** Returns a stopwatch for one thread at a time, which counts toward this JVM's figures. */
  public static Stopwatch create() {
    Stopwatch stopwatch = new Stopwatch();
    ALL.add(stopwatch);
    return stopwatch;
  }

  /** Records a wait that began at a reading of {@link System#nanoTime} and ends now. */
  public void stop(long start) {
    counts[bucketOf(Math.max(0, System.nanoTime() - start))]++;
  }

  static int bucketOf(long nanos) {
    int dropped = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(nanos) - PRECISION - 1);
    return (dropped << PRECISION) + (int) (nanos >> dropped);
  }

  static long leastIn(int bucket) {
    int dropped = Math.max(0, (bucket >> PRECISION) - 1);
    return (long) (bucket - (dropped << PRECISION)) << dropped;
  }

  /** Returns the time, in microseconds, within which a share of the waits ended. */
  static double quantile(long[] counts, double share) {
    long rank = (long) Math.ceil(share * (double) Arrays.stream(counts).sum());
    int bucket = 0;
    for (long seen = counts[0]; seen < rank; seen += counts[bucket]) {
      bucket++;
    }
    return (double) leastIn(bucket) / 1000;
  }

  /** Sums all stopwatches after each iteration, while JMH's threads are at rest. */
  public static final class Profiler implements InternalProfiler {
    @Override
    public String getDescription() {
      return "The median, 99.9th percentile and worst of the recorded waits";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
      ALL.forEach(stopwatch -> Arrays.fill(stopwatch.counts, 0));
    }

    @Override
    public List<ScalarResult> afterIteration(
        BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
      long[] sum = new long[BUCKETS];
      ALL.forEach(stopwatch -> Arrays.setAll(sum, i -> sum[i] + stopwatch.counts[i]));
      return List.of(
          new ScalarResult(MEDIAN, quantile(sum, 0.5), "us", AggregationPolicy.AVG),
          new ScalarResult(TAIL, quantile(sum, 0.999), "us", AggregationPolicy.AVG),
          new ScalarResult(WORST, quantile(sum, 1), "us", AggregationPolicy.MAX));
    }
  }
}
