package dev.interlock.bench.readwrite;

import dev.interlock.bench.Compare;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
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
 * The read-write locks beside the JDK's. A section reads or writes two fields and threads do
 * nothing between sections, so the figures are the cost of the lock alone. Without writes the three
 * locks run the same code, so one stands for all.
 */
@Compare(
    label = "PhaseFairReadWriteLock, 1 thread reading",
    ours = "mixed:kind=PhaseFair",
    peers = "mixed:kind=Reentrant",
    params = "writesPerHundred=0",
    target = 0.8)
@Compare(
    label = "PhaseFairReadWriteLock, 1 thread writing",
    ours = "mixed:kind=PhaseFair",
    peers = "mixed:kind=Reentrant",
    params = "writesPerHundred=100")
@Compare(
    label = "PhaseFairReadWriteLock, 2 threads, no writes",
    ours = "mixed:kind=PhaseFair",
    peers = "mixed:kind=Stamped",
    threads = 2,
    params = "writesPerHundred=0",
    target = 3)
@Compare(
    label = "PhaseFairReadWriteLock, 2 threads, 1% writes",
    ours = "mixed:kind=PhaseFair",
    peers = "mixed:kind=Stamped",
    threads = 2,
    params = "writesPerHundred=1",
    target = 1.5)
@Compare(
    label = "PhaseFairReadWriteLock, 2 threads, 10% writes",
    ours = "mixed:kind=PhaseFair",
    peers = "mixed:kind=Reentrant",
    threads = 2,
    params = "writesPerHundred=10",
    target = 0.8)
@Compare(
    label = "PhaseFairReadWriteLock, 8 threads, 1% writes",
    ours = "mixed:kind=PhaseFair",
    peers = "mixed:kind=FairReentrant",
    threads = 8,
    params = "writesPerHundred=1",
    target = 2)
@Compare(
    label = "WriterPriorityReadWriteLock, 2 threads, 1% writes",
    ours = "mixed:kind=WriterPriority",
    peers = "mixed:kind=Stamped",
    threads = 2,
    params = "writesPerHundred=1",
    target = 1.5)
@Compare(
    label = "WriterPriorityReadWriteLock, 2 threads, 10% writes",
    ours = "mixed:kind=WriterPriority",
    peers = "mixed:kind=Reentrant",
    threads = 2,
    params = "writesPerHundred=10",
    target = 0.8)
@Compare(
    label = "WriterPriorityReadWriteLock, 8 threads, 1% writes",
    ours = "mixed:kind=WriterPriority",
    peers = "mixed:kind=FairReentrant",
    threads = 8,
    params = "writesPerHundred=1",
    target = 2)
@Compare(
    label = "ReaderPriorityReadWriteLock, 2 threads, 1% writes",
    ours = "mixed:kind=ReaderPriority",
    peers = "mixed:kind=Stamped",
    threads = 2,
    params = "writesPerHundred=1",
    target = 1.5)
@Compare(
    label = "ReaderPriorityReadWriteLock, 2 threads, 10% writes",
    ours = "mixed:kind=ReaderPriority",
    peers = "mixed:kind=Reentrant",
    threads = 2,
    params = "writesPerHundred=10",
    target = 0.8)
@Compare(
    label = "ReaderPriorityReadWriteLock, 8 threads, 1% writes",
    ours = "mixed:kind=ReaderPriority",
    peers = "mixed:kind=FairReentrant",
    threads = 8,
    params = "writesPerHundred=1",
    target = 2)
@State(Scope.Benchmark)
public class ReadWriteLockBenchmark {
  @Param({"PhaseFair", "WriterPriority", "ReaderPriority", "Reentrant", "FairReentrant", "Stamped"})
  public String kind;

  @Param({"0", "1", "10"})
  public int writesPerHundred;

  private Lock readLock;
  private Lock writeLock;
  private long x;
  private long y;

  @Setup
  public void create() {
    ReadWriteLock lock =
        switch (kind) {
          case "PhaseFair" -> new PhaseFairReadWriteLock();
          case "WriterPriority" -> new WriterPriorityReadWriteLock();
          case "ReaderPriority" -> new ReaderPriorityReadWriteLock();
          case "Reentrant" -> new ReentrantReadWriteLock();
          case "FairReentrant" -> new ReentrantReadWriteLock(true);
          case "Stamped" -> new StampedLock().asReadWriteLock();
          default -> throw new IllegalArgumentException("Unknown kind " + kind);
        };
    readLock = lock.readLock();
    writeLock = lock.writeLock();
  }

  @Benchmark
  public long mixed() {
    boolean writes =
        writesPerHundred > 0 && ThreadLocalRandom.current().nextInt(100) < writesPerHundred;
    return writes ? write() : read();
  }

  private long read() {
    readLock.lock();
    try {
      return x + y;
    } finally {
      readLock.unlock();
    }
  }

  private long write() {
    writeLock.lock();
    try {
      x++;
      return --y;
    } finally {
      writeLock.unlock();
    }
  }
}
