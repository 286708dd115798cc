package dev.interlock.bench.readwrite;

import dev.interlock.bench.Compare;
import dev.interlock.readwrite.Rcu;
import dev.interlock.readwrite.SeqLock;
import java.util.concurrent.locks.StampedLock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Reads of two fields through a {@link SeqLock} and an {@link Rcu}, with no writer. */
@Compare(label = "SeqLock read, function", ours = "seqLock", peers = "optimistic")
@Compare(label = "SeqLock read, raw pair", ours = "seqLockRaw", peers = "optimistic")
@Compare(label = "Rcu read, 2 threads", ours = "rcuFunction", peers = "readLocked", threads = 2)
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
  public long rcuFunction() {
    return rcu.read(Point::sum);
  }

  private static final class Point {
    long x = 3;
    long y = 4;

    long sum() {
      return x + y;
    }
  }
}
