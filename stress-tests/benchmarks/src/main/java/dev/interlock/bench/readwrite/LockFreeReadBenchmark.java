package dev.interlock.bench.readwrite;

import dev.interlock.bench.Compare;
import dev.interlock.bench.Metric;
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.SeqLock;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.StampedLock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Reads of two fields through a {@link SeqLock} and an {@link Rcu}, with no writer. */
@Compare(label = "SeqLock read, function", ours = "seqLock", peers = "optimistic", target = 0.9)
@Compare(label = "SeqLock read, raw pair", ours = "seqLockRaw", peers = "optimistic", target = 0.9)
@Compare(
    label = "SeqLock read, allocation",
    ours = "seqLock",
    metric = Metric.ALLOCATION,
    target = 0.01)
@Compare(
    label = "Rcu read, 2 threads, section",
    ours = "rcuSection",
    peers = "readLocked",
    threads = 2,
    target = 3)
@Compare(
    label = "Rcu read, 2 threads, function",
    ours = "rcuFunction",
    peers = "readLocked",
    beside = "ownCounter",
    threads = 2,
    target = 3)
@State(Scope.Benchmark)
public class LockFreeReadBenchmark {
  private final Point point = new Point();
  private final SeqLock seqLock = new SeqLock();
  private final StampedLock stamped = new StampedLock();
  private final Rcu<Point> rcu = new Rcu<>(point, old -> {});

  @Benchmark
  public long seqLock() {
    return seqLock.readLong(() -> point.sum());
  }

  @Benchmark
  public long seqLockRaw() {
    long stamp = seqLock.beginRead();
    long sum = point.sum();
    return seqLock.validate(stamp) ? sum : seqLock();
  }

  @Benchmark
  public long optimistic() {
    long stamp = stamped.tryOptimisticRead();
    long sum = point.sum();
    return stamped.validate(stamp) ? sum : readLocked();
  }

  @Benchmark
  public long readLocked() {
    long stamp = stamped.readLock();
    try {
      return point.sum();
    } finally {
      stamped.unlockRead(stamp);
    }
  }

  @Benchmark
  public long rcuSection() {
    try (Rcu.Section<Point> section = rcu.enter()) {
      return section.get().sum();
    }
  }

  @Benchmark
  public long rcuFunction() {
    return rcu.read(Point::sum);
  }

  /** The least that a counted reader does: two atomic operations on a line of its own. */
  @Benchmark
  public long ownCounter(Counter counter) {
    counter.line.getAndIncrement(Counter.MIDDLE);
    long sum = point.sum();
    counter.line.getAndDecrement(Counter.MIDDLE);
    return sum;
  }

  /** A count in the middle of an array, where it has a cache line to itself. */
  @State(Scope.Thread)
  public static class Counter {
    static final int MIDDLE = 16;
    final AtomicLongArray line = new AtomicLongArray(2 * MIDDLE);
  }

  private static final class Point {
    long x = 3;
    long y = 4;

    long sum() {
      return x + y;
    }
  }
}
