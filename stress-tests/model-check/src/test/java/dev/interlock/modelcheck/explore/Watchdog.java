package dev.interlock.modelcheck.explore;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** Fails a schedule that stops taking steps: its running thread waits where Fray cannot see it. */
final class Watchdog {
  private static final int PATIENCE_SECONDS = 10;

  /** Fray has one state for the whole JVM, and the threads of a stalled run never let go of it. */
  private static volatile String stall;

  private record Watched(Schedule schedule, long seed) {}

  private volatile Watched watched;

  private Watchdog() {}

  /** Runs an exploration in a new thread, and throws what it throws, or a report of its stall. */
  static void supervise(Consumer<Watchdog> exploration) {
    if (stall != null) {
      throw new AssertionError("not run: an earlier schedule stalled in this JVM\n" + stall);
    }
    Watchdog watchdog = new Watchdog();
    FutureTask<Void> task = new FutureTask<>(() -> exploration.accept(watchdog), null);
    Thread explorer = new Thread(task, "explorer");
    explorer.start();
    try {
      watchdog.await(task, explorer);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) e.getCause();
    }
  }

  /** Turns to the schedule that is about to run. */
  void watch(Schedule schedule, long seed) {
    watched = new Watched(schedule, seed);
  }

  /** Outlasts an interrupt, since the next test cannot use Fray until this exploration is over. */
  private void await(FutureTask<Void> task, Thread explorer) throws ExecutionException {
    Schedule last = null;
    long progress = 0;
    int idleSeconds = 0;
    boolean interrupted = false;
    try {
      while (idleSeconds < PATIENCE_SECONDS) {
        try {
          task.get(1, SECONDS);
          return;
        } catch (InterruptedException e) {
          interrupted = true;
        } catch (TimeoutException e) {
          Watched now = watched;
          if (now != null) {
            boolean idle = now.schedule == last && last.progress() == progress;
            idleSeconds = idle ? idleSeconds + 1 : 0;
            last = now.schedule;
            progress = last.progress();
          }
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    stall = report(explorer);
    throw new AssertionError(stall);
  }

  private String report(Thread explorer) {
    Watched stalled = watched;
    StringBuilder report =
        new StringBuilder("stalled outside the scheduler: no step in " + PATIENCE_SECONDS + " s");
    report.append(stalled.schedule.describe(stalled.seed)).append("\nThe stacks:");
    Thread.getAllStackTraces()
        .forEach(
            (thread, stack) -> {
              if (thread.equals(explorer) || stalled.schedule.knows(thread)) {
                report.append("\n\"" + thread.getName() + "\" " + thread.getState());
                for (StackTraceElement frame : stack) {
                  report.append("\n    at ").append(frame);
                }
              }
            });
    return report.toString();
  }
}
