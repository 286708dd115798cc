package dev.interlock.bench.readwrite;

import dev.interlock.bench.Compare;
import dev.interlock.readwrite.SleepReadWriteLock;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * The cost of a read-write lock itself, in a bare loop with no work in or between the sections.
 * Without writes all of ours run the same code, so one stands for all.
 */
@Compare(
    label = "SleepReadWriteLock, 1 thread reading, bare",
    ours = "bare:kind=Sleep",
    peers = "bare:kind=Reentrant",
    params = "writesPerHundred=0")
@Compare(
    label = "SleepReadWriteLock, 1 thread writing, bare",
    ours = "bare:kind=Sleep",
    peers = "bare:kind=Reentrant",
    params = "writesPerHundred=100")
@Compare(
    label = "SleepReadWriteLock, 2 threads, no writes, bare",
    ours = "bare:kind=Sleep",
    peers = "bare:kind=Stamped",
    threads = 2,
    params = "writesPerHundred=0")
@Compare(
    label = "SleepReadWriteLock, 2 threads, 1% writes, bare",
    ours = "bare:kind=Sleep",
    peers = "bare:kind=Stamped",
    threads = 2,
    params = "writesPerHundred=1")
@State(Scope.Benchmark)
public class ReadWriteLockBenchmark {
  @Param({"Sleep", "Reentrant", "Stamped"})
  public String kind;

  @Param({"0", "1", "100"})
  public int writesPerHundred;

  private Lock readLock;
  private Lock writeLock;

  @Setup
  public void create() {
    ReadWriteLock lock =
        switch (kind) {
          case "Sleep" -> new SleepReadWriteLock();
          case "Reentrant" -> new ReentrantReadWriteLock();
          case "Stamped" -> new StampedLock().asReadWriteLock();
          default -> throw new IllegalArgumentException("Unknown kind " + kind);
        };
    readLock = lock.readLock();
    writeLock = lock.writeLock();
  }

  @Benchmark
  @SuppressWarnings("LockNotBeforeTry") // There is nothing in between to throw.
  public void bare() {
    Lock side = pickSide();
    side.lock();
    side.unlock();
  }

  private Lock pickSide() {
    boolean writes =
        writesPerHundred > 0 && ThreadLocalRandom.current().nextInt(100) < writesPerHundred;
    return writes ? writeLock : readLock;
  }
}
