package dev.interlock.bench.barrier;

import dev.interlock.barrier.Barrier;
import dev.interlock.bench.Compare;
import dev.interlock.bench.Metric;
import dev.interlock.bench.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Phaser;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Rounds of a barrier: one operation is one round of all the parties.
 *
 * <p>JMH stops its threads one by one, which would strand the rest at the barrier. So a JMH thread
 * is only one party. It starts the others, and tells them which round is the last.
 *
 * <p>A case with one peer has whichever of the JDK's two barriers does better in it.
 */
@Compare(
    label = "Barrier, 2 parties",
    ours = "round:kind=Barrier",
    peers = "round:kind=Phaser",
    params = "parties=2")
@Compare(
    label = "Barrier, 8 parties",
    ours = "round:kind=Barrier",
    peers = {"round:kind=Phaser", "round:kind=CyclicBarrier"},
    params = "parties=8")
@Compare(
    label = "Barrier, 8 parties beside 2 busy threads",
    ours = "round:kind=Barrier",
    peers = "round:kind=Phaser",
    params = "parties=8",
    busyThreads = 2)
@Compare(
    label = "Barrier, 8 parties, CPU behind a slow party",
    ours = "slowRound:kind=Barrier",
    peers = "slowRound:kind=CyclicBarrier",
    params = "parties=8",
    metric = Metric.CPU)
@State(Scope.Thread)
public class BarrierBenchmark {
  @Param({"Barrier", "Phaser", "CyclicBarrier"})
  public String kind;

  @Param({"2", "8"})
  public int parties;

  private Meeting meeting;
  private Others others;
  private long rounds;

  @Setup(Level.Iteration)
  public void startOthers() {
    meeting =
        switch (kind) {
          case "Barrier" -> new Barrier(parties)::await;
          case "Phaser" -> new Phaser(parties)::arriveAndAwaitAdvance;
          case "CyclicBarrier" -> new CyclicBarrier(parties)::await;
          default -> throw new IllegalArgumentException("Unknown kind " + kind);
        };
    rounds = 0;
    others = new Others(meeting);
    others.start(parties - 1);
  }

  @TearDown(Level.Iteration)
  public void stopOthers() throws InterruptedException, BrokenBarrierException, ExecutionException {
    others.stopAfter(rounds + 1);
  }

  @Benchmark
  public void round() throws InterruptedException, BrokenBarrierException {
    Work.outside();
    meeting.await();
    rounds++;
  }

  @Benchmark
  public void slowRound() throws InterruptedException, BrokenBarrierException {
    Work.longInside();
    meeting.await();
    rounds++;
  }

  private interface Meeting {
    void await() throws InterruptedException, BrokenBarrierException;
  }

  /** The other parties. They keep off the state's cache line, which is written every round. */
  private static final class Others {
    private final Meeting meeting;
    private final List<FutureTask<Void>> tasks = new ArrayList<>();
    private volatile long lastRound = Long.MAX_VALUE;

    Others(Meeting meeting) {
      this.meeting = meeting;
    }

    void start(int count) {
      for (int i = 0; i < count; i++) {
        FutureTask<Void> task = new FutureTask<>(this::attend);
        tasks.add(task);
        Thread thread = new Thread(task, "party-" + i);
        thread.setDaemon(true);
        thread.start();
      }
    }

    /** Nobody can finish that round before this thread arrives, so all of them see the number. */
    void stopAfter(long round)
        throws InterruptedException, BrokenBarrierException, ExecutionException {
      lastRound = round;
      meeting.await();
      for (FutureTask<Void> task : tasks) {
        task.get();
      }
    }

    private Void attend() throws InterruptedException, BrokenBarrierException {
      for (long round = 1; round <= lastRound; round++) {
        Work.outside();
        meeting.await();
      }
      return null;
    }
  }
}
