package dev.interlock.soak;

import dev.interlock.Waiting;
import dev.interlock.barrier.Barrier;
import java.time.Duration;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Parties cross a barrier. When it breaks, all must learn so, and they meet to reset it. */
final class BarrierWorkload implements Workload {
  final Barrier barrier;

  private final int parties;
  private final Phaser repair;
  private final long[] crossed;
  private final AtomicLong indexBits = new AtomicLong();
  private long actions; // Plain: the barrier orders it.

  BarrierWorkload(int parties, Waiting waiting) {
    this.parties = parties;
    this.crossed = new long[parties];
    this.barrier = new Barrier(parties, this::act, waiting);
    this.repair =
        new Phaser(parties) {
          @Override
          protected boolean onAdvance(int phase, int registered) {
            Fault.check(barrier.isBroken(), "all parties failed, but it is not broken");
            barrier.reset();
            return false;
          }
        };
  }

  private void act() {
    Worker.maybeThrow();
    actions++;
  }

  @Override
  public int workers() {
    return parties;
  }

  @Override
  public boolean step(Worker worker) throws Exception {
    Integer index;
    try {
      index =
          worker.fetch(
              barrier::awaitUninterruptibly,
              barrier::await,
              () -> arriveEarly(worker),
              this::awaitOrNull);
    } catch (BrokenBarrierException e) {
      index = null;
    } catch (InterruptedException | Injected e) {
      repair.arriveAndAwaitAdvance();
      throw e;
    }
    if (index == null) {
      repair.arriveAndAwaitAdvance();
      return false;
    }
    crossed[worker.id]++;
    Fault.checkEqual(crossed[worker.id], actions, "the number of actions run");
    indexBits.addAndGet(1L << index);
    return true;
  }

  private int arriveEarly(Worker worker) throws BrokenBarrierException, InterruptedException {
    Barrier.Arrival arrival = barrier.arrive();
    worker.dawdle();
    return arrival.await();
  }

  private @Nullable Integer awaitOrNull(Duration timeout)
      throws BrokenBarrierException, InterruptedException {
    try {
      return barrier.await(timeout);
    } catch (TimeoutException e) {
      return null;
    }
  }

  @Override
  public void audit() {
    long ofOneRound = IntStream.range(0, parties).mapToLong(index -> 1L << index).sum();
    Fault.checkEqual(actions * ofOneRound, indexBits.get(), "the checksum of the indexes");
  }
}
