package dev.interlock.bench.semaphore;

import dev.interlock.bench.Compare;
import dev.interlock.bench.VirtualThreads;
import dev.interlock.bench.Work;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * One permit among 1,000 virtual threads. All of them queue before the clock starts; otherwise each
 * would finish before the scheduler ran the next, and only as many as there are CPUs would contend.
 */
@Compare(
    label = "FifoSemaphore, 1,000 virtual threads",
    ours = "crowd:kind=FifoSemaphore",
    peers = "crowd:kind=FairSemaphore",
    minimumJdk = 21,
    target = 0.9)
@State(Scope.Benchmark)
public class VirtualSemaphoreBenchmark {
  private static final int THREADS = 1_000;
  private static final int TURNS = 100;

  @Param({"FifoSemaphore", "FairSemaphore"})
  public String kind;

  private final List<Thread> threads = new ArrayList<>();
  private Permit permit;

  @Setup
  public void create() {
    permit = Permit.of(kind);
  }

  @Setup(Level.Invocation)
  public void queueAll() throws InterruptedException {
    permit.acquire();
    threads.clear();
    for (int i = 0; i < THREADS; i++) {
      threads.add(VirtualThreads.start(this::takeTurns));
    }
    while (permit.queueLength() < THREADS) {
      Thread.sleep(1);
    }
  }

  @Benchmark
  @OperationsPerInvocation(THREADS * TURNS)
  public void crowd() throws InterruptedException {
    permit.release();
    for (Thread thread : threads) {
      thread.join();
    }
  }

  private void takeTurns() {
    try {
      for (int turn = 0; turn < TURNS; turn++) {
        permit.acquire();
        Work.inside();
        permit.release();
        Work.outside();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException("Nothing interrupts these threads", e);
    }
  }
}
