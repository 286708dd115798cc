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
    peers = "alone:kind=FairSemaphore")
@Compare(
    label = "FifoSemaphore, 8 threads, CPU behind a long section",
    ours = "longSection:kind=FifoSemaphore",
    peers = "longSection:kind=FairSemaphore",
    threads = 8,
    metric = Metric.CPU)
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
  public void longSection() throws InterruptedException {
    permit.acquire();
    Work.longInside();
    permit.release();
    Work.outside();
  }
}
