package dev.interlock.bench.lock;

import dev.interlock.bench.Compare;
import dev.interlock.bench.Metric;
import dev.interlock.bench.Work;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The exclusive locks beside {@link ReentrantLock}. A fork sees one class, so its calls inline. */
@Compare(
    label = "SleepLock, uncontended",
    ours = "alone:kind=SleepLock",
    peers = "alone:kind=ReentrantLock")
@Compare(
    label = "ReentrantSleepLock, uncontended",
    ours = "alone:kind=ReentrantSleepLock",
    peers = "alone:kind=ReentrantLock")
@Compare(
    label = "SleepLock, 8 threads, CPU behind a long section",
    ours = "longSection:kind=SleepLock",
    peers = "longSection:kind=ReentrantLock",
    threads = 8,
    metric = Metric.CPU)
@Compare(
    label = "SleepLock, 2 threads, CPU behind a long section",
    ours = "longSection:kind=SleepLock",
    peers = "longSection:kind=ReentrantLock",
    threads = 2,
    metric = Metric.CPU)
@Compare(
    label = "MorrisMutex, 8 threads, CPU behind a long section",
    ours = "longSection:kind=MorrisMutex",
    peers = "longSection:kind=FairReentrantLock",
    threads = 8,
    metric = Metric.CPU)
@State(Scope.Benchmark)
public class LockBenchmark {
  @Param({"SleepLock", "ReentrantSleepLock", "MorrisMutex", "ReentrantLock", "FairReentrantLock"})
  public String kind;

  private Lock lock;

  @Setup
  public void create() {
    lock =
        switch (kind) {
          case "SleepLock" -> new SleepLock();
          case "ReentrantSleepLock" -> new ReentrantSleepLock();
          case "MorrisMutex" -> new MorrisMutex();
          case "ReentrantLock" -> new ReentrantLock();
          case "FairReentrantLock" -> new ReentrantLock(true);
          default -> throw new IllegalArgumentException("Unknown kind " + kind);
        };
  }

  @Benchmark
  @SuppressWarnings("LockNotBeforeTry") // There is nothing in between to throw.
  public void alone() {
    lock.lock();
    lock.unlock();
  }

  @Benchmark
  public void longSection() {
    lock.lock();
    try {
      Work.longInside();
    } finally {
      lock.unlock();
    }
    Work.outside();
  }
}
