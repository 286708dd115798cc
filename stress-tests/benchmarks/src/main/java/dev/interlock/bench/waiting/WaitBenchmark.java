package dev.interlock.bench.waiting;

import static dev.interlock.bench.Metric.WORST_WAIT;

import dev.interlock.bench.Compare;
import dev.interlock.bench.Stopwatch;
import dev.interlock.bench.VirtualThreads;
import dev.interlock.bench.Work;
import dev.interlock.lock.SleepLock;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** How long an acquire takes. Each one is timed, which adds about 60 ns to an operation. */
@Compare(
    label = "SleepLock, 2 threads, worst wait",
    ours = "turn:kind=SleepLock",
    peers = "turn:kind=ReentrantLock",
    threads = 2,
    metric = WORST_WAIT,
    goal = 0.1)
@Compare(
    label = "SleepLock, 8 threads, worst wait",
    ours = "turn:kind=SleepLock",
    peers = "turn:kind=ReentrantLock",
    threads = 8,
    metric = WORST_WAIT,
    goal = 0.1)
@Compare(
    label = "SleepLock, 64 threads, worst wait",
    ours = "turn:kind=SleepLock",
    peers = "turn:kind=ReentrantLock",
    threads = 64,
    metric = WORST_WAIT,
    goal = 0.1)
@Compare(
    label = "SleepLock, 8 threads beside 2 busy ones, worst wait",
    ours = "turn:kind=SleepLock",
    peers = "turn:kind=ReentrantLock",
    threads = 8,
    busyThreads = 2,
    metric = WORST_WAIT)
@Compare(
    label = "SleepLock, 100 virtual threads, worst wait",
    ours = "crowd:kind=SleepLock",
    peers = "crowd:kind=ReentrantLock",
    minimumJdk = 21,
    metric = WORST_WAIT)
@Compare(
    label = "FifoSemaphore, 8 threads, worst wait",
    ours = "turn:kind=FifoSemaphore",
    peers = "turn:kind=FairSemaphore",
    threads = 8,
    metric = WORST_WAIT)
@State(Scope.Benchmark)
public class WaitBenchmark {
  private static final int VIRTUAL_THREADS = 100;
  private static final int TURNS = 2_000;

  @Param({"SleepLock", "ReentrantLock", "FifoSemaphore", "FairSemaphore"})
  public String kind;

  private Gate gate;
  private List<Stopwatch> crowd;

  @Setup
  public void create() {
    SleepLock sleepLock = new SleepLock();
    ReentrantLock reentrant = new ReentrantLock();
    FifoSemaphore fifo = new FifoSemaphore(1);
    Semaphore fair = new Semaphore(1, true);
    gate =
        switch (kind) {
          case "SleepLock" -> Gate.of(sleepLock, sleepLock::getQueueLength);
          case "ReentrantLock" -> Gate.of(reentrant, reentrant::getQueueLength);
          case "FifoSemaphore" ->
              new Gate(fifo::acquireUninterruptibly, fifo::release, fifo::getQueueLength);
          case "FairSemaphore" ->
              new Gate(fair::acquireUninterruptibly, fair::release, fair::getQueueLength);
          default -> throw new IllegalArgumentException("Unknown kind " + kind);
        };
    crowd = Stream.generate(Stopwatch::create).limit(VIRTUAL_THREADS).toList();
  }

  @Benchmark
  public void turn(Mine mine) {
    takeTurn(mine.stopwatch);
  }

  /** All queue first, or each would finish before the scheduler ran the next. */
  @Benchmark
  @OperationsPerInvocation(VIRTUAL_THREADS * TURNS)
  public void crowd() throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    gate.enter.run();
    for (Stopwatch stopwatch : crowd) {
      threads.add(VirtualThreads.start(() -> takeTurns(stopwatch)));
    }
    while (gate.queueLength.getAsInt() < VIRTUAL_THREADS) {
      Thread.onSpinWait();
    }
    gate.leave.run();
    for (Thread thread : threads) {
      thread.join();
    }
  }

  private void takeTurns(Stopwatch stopwatch) {
    for (int turn = 0; turn < TURNS; turn++) {
      takeTurn(stopwatch);
    }
  }

  private void takeTurn(Stopwatch stopwatch) {
    long start = System.nanoTime();
    gate.enter.run();
    stopwatch.stop(start);
    Work.inside();
    gate.leave.run();
    Work.outside();
  }

  @State(Scope.Thread)
  public static class Mine {
    final Stopwatch stopwatch = Stopwatch.create();
  }

  private record Gate(Runnable enter, Runnable leave, IntSupplier queueLength) {
    static Gate of(Lock lock, IntSupplier queueLength) {
      return new Gate(lock::lock, lock::unlock, queueLength);
    }
  }
}
