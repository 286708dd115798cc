package dev.interlock.soak;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One turn of one subject, on new threads. Stormy and calm rounds alternate, and the last is calm.
 * The calling thread only watches: nothing but the synchronizer ever helps a worker to finish.
 */
final class Slice {
  private static final long TICK_MILLIS = 100;
  private static final long ROUND_NANOS = MILLISECONDS.toNanos(4);
  private static final int MAX_STEPS = 4096;

  private final Subject subject;
  private final Workload workload;
  private final ThreadKind kind;
  private final SplittableRandom random;
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final List<Worker> workers = new ArrayList<>();
  private final Phaser meeting;
  private final AtomicInteger unfinished = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private final CountDownLatch over = new CountDownLatch(1);
  private volatile Round round;

  // Only the last worker to reach a meeting uses these, once the threads have started.
  private final Counts counts = new Counts();
  private long end;
  private long roundStart;
  private int maxSteps = 2;

  Slice(Subject subject, ThreadKind kind, long seed) {
    this.subject = subject;
    this.workload = subject.workload();
    this.kind = kind;
    this.random = new SplittableRandom(seed);
    this.round = Round.random(random, maxSteps, false, false);
    this.meeting =
        new Phaser(subject.workers()) {
          @Override
          protected boolean onAdvance(int phase, int parties) {
            return (phase > 0 || !meetsToStart()) && !nextRound();
          }
        };
  }

  /**
   * Whether the first meeting only waits for all to start. In a pool it would start them, which is
   * left to the synchronizer's own waits.
   */
  private boolean meetsToStart() {
    return kind != ThreadKind.POOL;
  }

  /** Runs for about the given time, or throws a {@link Fault} that holds the whole report. */
  Counts run(long nanos, Duration patience) throws InterruptedException {
    roundStart = System.nanoTime();
    end = roundStart + nanos;
    unfinished.set(subject.workers());
    for (int id = 0; id < subject.workers(); id++) {
      workers.add(new Worker(id, random.split(), threads, round));
    }
    kind.start(workers.stream().<Runnable>map(worker -> () -> work(worker)).toList());
    try {
      watch(patience);
    } finally {
      meeting.forceTermination();
    }
    for (Thread thread : threads) {
      thread.join();
    }
    workers.forEach(worker -> counts.add(worker.counts));
    return counts;
  }

  /** Counts its own ticks and not the clock, so a machine that was suspended is no stall. */
  private void watch(Duration patience) throws InterruptedException {
    long lastProgress = -1;
    long stillTicks = 0;
    while (!over.await(TICK_MILLIS, MILLISECONDS)) {
      long progress = workers.stream().mapToLong(worker -> worker.progress.get()).sum();
      stillTicks = progress == lastProgress ? stillTicks + 1 : 0;
      lastProgress = progress;
      if (stillTicks * TICK_MILLIS >= patience.toMillis()) {
        throw report(
            "stall: no worker with steps left completed one in " + patience.toMillis() + " ms");
      }
    }
    Throwable thrown = failure.get();
    if (thrown != null) {
      throw report(Dump.trace(thrown));
    }
  }

  private Fault report(String what) throws InterruptedException {
    return new Fault(
        "%s on %s threads, in %s%n%s%nSynchronizer: %s%n%n%s"
            .formatted(
                subject,
                kind,
                round,
                what,
                Dump.state(subject.synchronizer()),
                Dump.threads(threads)));
  }

  private void work(Worker worker) {
    Thread thread = Thread.currentThread();
    thread.setName("soak-worker-" + worker.id);
    thread.setUncaughtExceptionHandler((unused, thrown) -> uncaught(thrown));
    threads.add(thread);
    try {
      if (meetsToStart()) {
        meeting.arriveAndAwaitAdvance();
      }
      while (!meeting.isTerminated()) {
        play(worker, round);
        meeting.arriveAndAwaitAdvance();
      }
      over.countDown();
    } catch (Throwable thrown) {
      fail(thrown);
    }
  }

  private void play(Worker worker, Round round) throws Exception {
    worker.begin(round);
    int done = 0;
    while (done < round.steps() && !meeting.isTerminated()) {
      if (worker.tryStep(workload)) {
        done++;
        worker.progress.lazySet(worker.progress.get() + 1); // A fence here could hide a fault.
      }
    }
    unfinished.decrementAndGet();
    while (round.greedy() && unfinished.get() > 0 && !meeting.isTerminated()) {
      worker.tryStep(workload);
      if (kind == ThreadKind.VIRTUAL && worker.oneIn(16)) {
        LockSupport.parkNanos(1); // Nothing preempts a virtual thread, and the rest need a carrier.
      }
    }
    worker.end();
  }

  /** Checks the round that has ended, and plans the next unless the slice is over. */
  private boolean nextRound() {
    workload.audit();
    Fault.check(subject.idle().getAsBoolean(), "all have left, but it is not free or has a waiter");
    counts.rounds++;
    long now = System.nanoTime();
    if (round.calm() && now - end >= 0) {
      return false;
    }
    // Rounds keep to about one length, although the cost of a step varies a millionfold.
    maxSteps =
        now - roundStart < ROUND_NANOS
            ? Math.min(2 * maxSteps, MAX_STEPS)
            : Math.max(maxSteps / 2, 2);
    roundStart = now;
    unfinished.set(subject.workers());
    round = Round.random(random, maxSteps, !round.calm(), workload.starvesNobody());
    return true;
  }

  /** Gets what a callback threw if the library has no caller to give it to. */
  private void uncaught(Throwable thrown) {
    if (!(thrown instanceof Injected)) {
      fail(thrown);
    }
  }

  private void fail(Throwable thrown) {
    failure.compareAndSet(null, thrown);
    over.countDown();
  }
}
