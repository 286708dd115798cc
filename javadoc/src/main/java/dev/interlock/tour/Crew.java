package dev.interlock.tour;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;

/** The threads of a scene. A thread that throws or hangs fails the tour. */
final class Crew {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Duration SAMPLE = Duration.ofMillis(150);

  private final List<FutureTask<Void>> tasks = new ArrayList<>();

  /** What one thread does. */
  interface Job {
    void run(int member) throws Exception;
  }

  private Crew() {}

  /** Starts threads, numbered from zero, that each run the job once. */
  static Crew start(int size, Job job) {
    Crew crew = new Crew();
    for (int i = 0; i < size; i++) {
      int member = i;
      FutureTask<Void> task =
          new FutureTask<>(
              () -> {
                job.run(member);
                return null;
              });
      crew.tasks.add(task);
      Thread thread = new Thread(task, "worker-" + member);
      thread.setDaemon(true);
      thread.start();
    }
    return crew;
  }

  /** Waits for all the threads to finish. */
  void join() throws InterruptedException, ExecutionException, TimeoutException {
    for (FutureTask<Void> task : tasks) {
      task.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }
  }

  /** Repeats a step on each thread for a moment, and returns the steps done each millisecond. */
  static long stepsPerMilli(int size, Job step) throws Exception {
    AtomicBoolean stop = new AtomicBoolean();
    LongAdder steps = new LongAdder();
    Crew crew =
        start(
            size,
            member -> {
              while (!stop.get()) {
                step.run(member);
                steps.increment();
              }
            });
    Thread.sleep(SAMPLE.toMillis()); // For the compiler.
    long before = steps.sum();
    long start = System.nanoTime();
    Thread.sleep(SAMPLE.toMillis());
    double rate = (double) (steps.sum() - before) / millisSince(start);
    stop.set(true);
    crew.join();
    return Math.round(rate);
  }

  /** Waits until other threads have reached a state. */
  static void until(BooleanSupplier reached) throws InterruptedException, TimeoutException {
    long start = System.nanoTime();
    while (!reached.getAsBoolean()) {
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new TimeoutException("The other threads made no progress for " + PATIENCE);
      }
      Thread.sleep(1);
    }
  }

  /** Keeps the CPU busy for a time, as real work would. */
  static void compute(Duration time) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < time.toNanos()) {
      Thread.onSpinWait();
    }
  }

  /** Returns the time since a reading of {@link System#nanoTime()}. */
  static double millisSince(long startNanos) {
    return (double) (System.nanoTime() - startNanos) / 1e6;
  }
}
