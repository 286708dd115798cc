package dev.interlock.bench.lock;

import dev.interlock.bench.Compare;
import dev.interlock.bench.Metric;
import dev.interlock.bench.Work;
import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The exclusive locks beside {@link ReentrantLock}. A fork sees one class, so its calls inline. */
@Compare(
    label = "SleepLock, uncontended",
    ours = "alone:kind=SleepLock",
    peers = "alone:kind=ReentrantLock",
    beside = "alone:kind=SpinLock",
    target = 0.9,
    goal = 1.3)
// JMH's own few allocations for each iteration keep the figure just above zero.
@Compare(
    label = "SleepLock, uncontended, allocation",
    ours = "alone:kind=SleepLock",
    metric = Metric.ALLOCATION,
    target = 0.01)
@Compare(
    label = "ReentrantSleepLock, uncontended",
    ours = "alone:kind=ReentrantSleepLock",
    peers = "alone:kind=ReentrantLock")
@Compare(
    label = "SleepLock, 2 threads",
    ours = "contended:kind=SleepLock",
    peers = "contended:kind=ReentrantLock",
    threads = 2,
    target = 0.9,
    goal = 1)
@Compare(
    label = "SleepLock, 8 threads",
    ours = "contended:kind=SleepLock",
    peers = "contended:kind=ReentrantLock",
    beside = "bareTurns:kind=ReentrantLock",
    threads = 8,
    target = 0.9,
    goal = 1)
@Compare(
    label = "SleepLock, 64 threads",
    ours = "contended:kind=SleepLock",
    peers = "contended:kind=ReentrantLock",
    threads = 64,
    goal = 1)
@Compare(
    label = "SleepLock, 8 threads, CPU behind a long section",
    ours = "longSection:kind=SleepLock",
    peers = "longSection:kind=ReentrantLock",
    threads = 8,
    metric = Metric.CPU,
    target = 1.3)
@Compare(
    label = "SleepLock, 2 threads, CPU behind a long section",
    ours = "longSection:kind=SleepLock",
    peers = "longSection:kind=ReentrantLock",
    threads = 2,
    metric = Metric.CPU,
    target = 1.3)
@Compare(
    label = "MorrisMutex, 2 threads",
    ours = "contended:kind=MorrisMutex",
    peers = "contended:kind=FairReentrantLock",
    threads = 2,
    target = 3)
@Compare(
    label = "MorrisMutex, 8 threads",
    ours = "contended:kind=MorrisMutex",
    peers = "contended:kind=FairReentrantLock",
    threads = 8,
    target = 1)
@Compare(
    label = "MorrisMutex, 8 threads, CPU behind a long section",
    ours = "longSection:kind=MorrisMutex",
    peers = "longSection:kind=FairReentrantLock",
    threads = 8,
    metric = Metric.CPU,
    target = 1.3)
@State(Scope.Benchmark)
public class LockBenchmark {
  /** About a seventh of a millisecond's worth, so that each of seven waiters waits about one. */
  private static final int OPERATIONS_PER_TURN = 1_000;

  @Param({
    "SleepLock",
    "FairSleepLock",
    "ReentrantSleepLock",
    "MorrisMutex",
    "SpinLock",
    "ReentrantLock",
    "FairReentrantLock"
  })
  public String kind;

  private final Lock turn = new ReentrantLock(true);
  private Lock lock;

  @Setup
  public void create() {
    lock =
        switch (kind) {
          case "SleepLock" -> new SleepLock();
          case "FairSleepLock" -> new SleepLock(true);
          case "ReentrantSleepLock" -> new ReentrantSleepLock();
          case "MorrisMutex" -> new MorrisMutex();
          case "SpinLock" -> new SpinLock();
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
  public void contended() {
    lock.lock();
    try {
      Work.inside();
    } finally {
      lock.unlock();
    }
    Work.outside();
  }

  /**
   * The price of serving seven waiters each millisecond, with the JDK's locks alone. Threads take
   * turns, and within a turn nobody contends or is woken.
   */
  @Benchmark
  @OperationsPerInvocation(OPERATIONS_PER_TURN)
  public void bareTurns() {
    turn.lock();
    try {
      for (int i = 0; i < OPERATIONS_PER_TURN; i++) {
        contended();
      }
    } finally {
      turn.unlock();
    }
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
