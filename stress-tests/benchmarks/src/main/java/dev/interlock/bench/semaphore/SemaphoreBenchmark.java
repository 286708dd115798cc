package dev.interlock.bench.semaphore;

import dev.interlock.bench.Compare;
import dev.interlock.bench.Metric;
import dev.interlock.bench.Work;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One permit among platform threads. */
@Compare(
    label = "FifoSemaphore, uncontended",
    ours = "alone:kind=FifoSemaphore",
    peers = "alone:kind=FairSemaphore",
    target = 0.9)
// JMH's own few allocations for each iteration keep the figure just above zero.
@Compare(
    label = "FifoSemaphore, uncontended, allocation",
    ours = "alone:kind=FifoSemaphore",
    metric = Metric.ALLOCATION,
    target = 0.01)
@Compare(
    label = "FifoSemaphore, 2 threads",
    ours = "contended:kind=FifoSemaphore",
    peers = "contended:kind=FairSemaphore",
    threads = 2,
    target = 4,
    goal = 10)
@Compare(
    label = "FifoSemaphore, 8 threads",
    ours = "contended:kind=FifoSemaphore",
    peers = "contended:kind=FairSemaphore",
    threads = 8,
    target = 1.2,
    goal = 2)
@Compare(
    label = "FifoSemaphore, 8 threads beside 2 busy ones",
    ours = "contended:kind=FifoSemaphore",
    peers = "contended:kind=FairSemaphore",
    threads = 8,
    busyThreads = 2,
    target = 0.7)
@Compare(
    label = "FifoSemaphore, 2 threads, CPU behind a long section",
    ours = "longSection:kind=FifoSemaphore",
    peers = "longSection:kind=FairSemaphore",
    threads = 2,
    metric = Metric.CPU,
    target = 1.3)
@Compare(
    label = "FifoSemaphore, 8 threads, CPU behind a long section",
    ours = "longSection:kind=FifoSemaphore",
    peers = "longSection:kind=FairSemaphore",
    threads = 8,
    metric = Metric.CPU,
    target = 1.3)
@State(Scope.Benchmark)
public class SemaphoreBenchmark {
  @Param({"FifoSemaphore", "FairSemaphore"})
  public String kind;

  private Permit permit;

  @Setup
  public void create() {
    permit = Permit.of(kind);
  }

  @Benchmark
  public void alone() throws InterruptedException {
    permit.acquire();
    permit.release();
  }

  @Benchmark
  public void contended() throws InterruptedException {
    permit.acquire();
    Work.inside();
    permit.release();
    Work.outside();
  }

  @Benchmark
  public void longSection() throws InterruptedException {
    permit.acquire();
    Work.longInside();
    permit.release();
    Work.outside();
  }
}
