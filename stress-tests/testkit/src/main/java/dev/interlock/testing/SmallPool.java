package dev.interlock.testing;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MINUTES;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinPool.ForkJoinWorkerThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** A {@link ForkJoinPool} of two workers, whose tasks are watched as an {@link Actor}'s are. */
public final class SmallPool implements AutoCloseable {
  /** How many workers the pool has while none of them waits. */
  public static final int WORKERS = 2;

  private final AtomicInteger started = new AtomicInteger();
  private final List<Thread> workers = new CopyOnWriteArrayList<>();
  private final ForkJoinPool pool;

  private SmallPool(int mostWorkers, Runnable beforeEachSpare) {
    ForkJoinWorkerThreadFactory factory =
        owner -> {
          if (started.incrementAndGet() > WORKERS) {
            beforeEachSpare.run();
          }
          var worker = ForkJoinPool.defaultForkJoinWorkerThreadFactory.newThread(owner);
          workers.add(worker);
          return worker;
        };
    pool = new ForkJoinPool(WORKERS, factory, null, false, 0, mostWorkers, 1, null, 1, MINUTES);
  }

  /** Returns a pool that starts a stand-in for a worker that tells it of a wait. */
  public static SmallPool thatGrows() {
    return thatGrows(() -> {});
  }

  /** The same, with something for its thread factory to do for each stand-in. */
  public static SmallPool thatGrows(Runnable beforeEachSpare) {
    return new SmallPool(Short.MAX_VALUE, beforeEachSpare);
  }

  /** Returns a pool that refuses to start a stand-in. */
  public static SmallPool thatMayNotGrow() {
    return new SmallPool(WORKERS, () -> {});
  }

  /** Checks that twice as many waits as workers all end, when a task behind them frees them. */
  public static void assertNotStarvedBy(Action wait, Action freeAll) {
    try (SmallPool pool = thatGrows()) {
      List<Call<Void>> waits = new ArrayList<>();
      for (int i = 0; i < 2 * WORKERS; i++) {
        waits.add(pool.start(wait));
      }
      pool.start(freeAll).join();
      waits.forEach(Call::join);
    }
  }

  /** Begins a task, and fails the test if no worker takes it. */
  public Call<Void> start(Action action) {
    AtomicReference<Call<Void>> taken = new AtomicReference<>();
    pool.execute(
        () -> {
          Call<Void> call =
              new Call<>(
                  Thread.currentThread(),
                  () -> {
                    action.run();
                    return null;
                  });
          taken.set(call);
          call.execute();
        });
    Eventually.eventually(() -> taken.get() != null, () -> "no worker takes the task: " + pool);
    Call<Void> call = requireNonNull(taken.get());
    call.untilBegun();
    return call;
  }

  /** Returns how many workers the pool has tried to start. */
  public int workersStarted() {
    return started.get();
  }

  /** Tells the pool to stop, which interrupts its workers. */
  public void stop() {
    pool.shutdownNow();
  }

  /** Stops the pool and waits for its workers. If one is stuck, the test fails. */
  @Override
  public void close() {
    stop();
    // Not awaitTermination(): a pool that has failed to start a stand-in never says that it ended.
    Eventually.eventually(
        () -> workers.stream().noneMatch(Thread::isAlive), () -> pool + " is stuck");
  }
}
