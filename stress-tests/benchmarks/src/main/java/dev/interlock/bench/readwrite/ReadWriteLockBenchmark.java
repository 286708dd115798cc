package dev.interlock.bench.readwrite;

import dev.interlock.bench.Compare;
import dev.interlock.bench.Work;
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
 * The read-write locks beside the JDK's, under two loads: the usual {@link Work} in and between
 * sections, and a bare loop. The targets apply to both. Without writes the three locks run the same
 * code, so one stands for all.
 */
@Compare(
    label = "PhaseFairReadWriteLock, 1 thread reading, bare",
    ours = "bare:kind=PhaseFair",
    peers = "bare:kind=Reentrant",
    params = "writesPerHundred=0",
    target = 0.8)
@Compare(
    label = "PhaseFairReadWriteLock, 1 thread writing, bare",
    ours = "bare:kind=PhaseFair",
    peers = "bare:kind=Reentrant",
    params = "writesPerHundred=100")
@Compare(
    label = "PhaseFairReadWriteLock, 2 threads, no writes",
    ours = "working:kind=PhaseFair",
    peers = "working:kind=Stamped",
    beside = "working:kind=NoLock",
    threads = 2,
    params = "writesPerHundred=0",
    target = 3)
@Compare(
    label = "PhaseFairReadWriteLock, 2 threads, 1% writes",
    ours = "working:kind=PhaseFair",
    peers = "working:kind=Stamped",
    beside = "working:kind=NoLock",
    threads = 2,
    params = "writesPerHundred=1",
    target = 1.5,
    goal = 2.5)
@Compare(
    label = "PhaseFairReadWriteLock, 2 threads, 10% writes",
    ours = "working:kind=PhaseFair",
    peers = "working:kind=Reentrant",
    threads = 2,
    params = "writesPerHundred=10",
    target = 0.8)
@Compare(
    label = "PhaseFairReadWriteLock, 2 threads, no writes, bare",
    ours = "bare:kind=PhaseFair",
    peers = "bare:kind=Stamped",
    threads = 2,
    params = "writesPerHundred=0",
    target = 3)
@Compare(
    label = "PhaseFairReadWriteLock, 2 threads, 1% writes, bare",
    ours = "bare:kind=PhaseFair",
    peers = "bare:kind=Stamped",
    threads = 2,
    params = "writesPerHundred=1",
    target = 1.5,
    goal = 2.5)
@Compare(
    label = "PhaseFairReadWriteLock, 2 threads, 10% writes, bare",
    ours = "bare:kind=PhaseFair",
    peers = "bare:kind=Reentrant",
    threads = 2,
    params = "writesPerHundred=10",
    target = 0.8)
@Compare(
    label = "PhaseFairReadWriteLock, 8 threads, 1% writes",
    ours = "working:kind=PhaseFair",
    peers = "working:kind=FairReentrant",
    threads = 8,
    params = "writesPerHundred=1",
    target = 2)
@Compare(
    label = "WriterPriorityReadWriteLock, 2 threads, 1% writes",
    ours = "working:kind=WriterPriority",
    peers = "working:kind=Stamped",
    threads = 2,
    params = "writesPerHundred=1",
    target = 1.5,
    goal = 2.5)
@Compare(
    label = "WriterPriorityReadWriteLock, 2 threads, 10% writes",
    ours = "working:kind=WriterPriority",
    peers = "working:kind=Reentrant",
    threads = 2,
    params = "writesPerHundred=10",
    target = 0.8)
@Compare(
    label = "WriterPriorityReadWriteLock, 8 threads, 1% writes",
    ours = "working:kind=WriterPriority",
    peers = "working:kind=FairReentrant",
    threads = 8,
    params = "writesPerHundred=1",
    target = 2)
@Compare(
    label = "ReaderPriorityReadWriteLock, 2 threads, 1% writes",
    ours = "working:kind=ReaderPriority",
    peers = "working:kind=Stamped",
    threads = 2,
    params = "writesPerHundred=1",
    target = 1.5,
    goal = 2.5)
@Compare(
    label = "ReaderPriorityReadWriteLock, 2 threads, 10% writes",
    ours = "working:kind=ReaderPriority",
    peers = "working:kind=Reentrant",
    threads = 2,
    params = "writesPerHundred=10",
    target = 0.8)
@Compare(
    label = "ReaderPriorityReadWriteLock, 8 threads, 1% writes",
    ours = "working:kind=ReaderPriority",
    peers = "working:kind=FairReentrant",
    threads = 8,
    params = "writesPerHundred=1",
    target = 2)
@State(Scope.Benchmark)
public class ReadWriteLockBenchmark {
  @Param({
    "PhaseFair",
    "WriterPriority",
    "ReaderPriority",
    "Reentrant",
    "FairReentrant",
    "Stamped",
    "NoLock"
  })
  public String kind;

  @Param({"0", "1", "10"})
  public int writesPerHundred;

  private Lock readLock;
  private Lock writeLock;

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
          case "NoLock" -> new NoLock();
          default -> throw new IllegalArgumentException("Unknown kind " + kind);
        };
    readLock = lock.readLock();
    writeLock = lock.writeLock();
  }

  @Benchmark
  public void working() {
    Lock side = pickSide();
    side.lock();
    try {
      Work.inside();
    } finally {
      side.unlock();
    }
    Work.outside();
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
