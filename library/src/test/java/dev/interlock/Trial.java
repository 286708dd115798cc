package dev.interlock;

import dev.interlock.barrier.Barrier;
import dev.interlock.testing.Action;
import dev.interlock.testing.AwaitForm;
import dev.interlock.testing.Eventually;
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Timeouts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** A call that a JVM error may cut short, with what comes before it and what must hold after it. */
record Trial(String name, Action before, Action call, Aftermath after) {
  static final String ALL_HELD = "every promise held";

  private static final long SMALL_STACK_BYTES = 160 * 1024;

  /** Checks the state after a call, and puts it back for the next. */
  interface Aftermath {
    void check(boolean cutShort) throws Exception;
  }

  /** Makes the call fail at each point in turn, and returns how often it did. */
  interface Sweep {
    int run(Trial trial) throws Exception;
  }

  /** Sweeps each trial on a thread of its own, and prints what went wrong or that nothing did. */
  static void sweepAll(Sweep sweep) throws InterruptedException {
    int problems = 0;
    int cuts = 0;
    for (Trial trial : all()) {
      FutureTask<Integer> task = new FutureTask<>(() -> sweep.run(trial));
      Thread thread = new Thread(null, task, trial.name, SMALL_STACK_BYTES);
      thread.setDaemon(true);
      thread.start();
      thread.join(Eventually.LIMIT.toMillis());
      if (thread.isAlive()) {
        System.out.println(trial.name + " hangs in " + Arrays.toString(thread.getStackTrace()));
        return;
      }
      try {
        cuts += task.get();
      } catch (ExecutionException e) {
        System.out.println(trial.name + ": " + e.getCause());
        problems++;
      }
    }
    System.out.println(
        problems == 0 && cuts > 0
            ? ALL_HELD
            : problems + " of them failed, after " + cuts + " errors");
  }

  private static List<Trial> all() {
    List<Trial> trials = new ArrayList<>();
    for (Subject subject : Subject.values()) {
      trials.add(acquiring(subject));
      trials.add(waiting(subject));
    }
    Subject.withConditions().forEach(subject -> trials.add(awaiting(subject)));
    trials.add(lastArrival());
    return trials;
  }

  /** A barrier's last party counts, or does not, or breaks it, but never leaves its action open. */
  private static Trial lastArrival() {
    Barrier barrier = new Barrier(2, () -> {});
    return new Trial(
        "Barrier arrive()",
        barrier::arrive,
        barrier::arrive,
        cutShort -> {
          require(barrier.getNumberWaiting() < 2, "left running its action");
          barrier.reset();
        });
  }

  /** An acquire that throws has acquired nothing. */
  private static Trial acquiring(Subject subject) {
    Subject.Sides sides = subject.create();
    return new Trial(
        subject + " hold()",
        () -> {},
        () -> LockForm.HOLD.acquire(sides.lock()),
        cutShort -> {
          if (!cutShort) {
            sides.lock().unlock();
          }
          requireFree(sides);
        });
  }

  /** A waiter that throws has left the queue, so the next unlock does not hand the lock to it. */
  private static Trial waiting(Subject subject) {
    Subject.Sides sides = subject.create();
    Holder holder = new Holder(sides.blocker());
    return new Trial(
        subject + " timed wait",
        holder::toggle,
        () -> LockForm.TIMED.acquire(sides.lock(), Timeouts.TINY),
        cutShort -> {
          holder.toggle();
          requireFree(sides);
        });
  }

  /** However a condition wait ends, the thread has its holds back. */
  private static Trial awaiting(Subject subject) {
    Subject.Sides sides = subject.create();
    Lock lock = sides.lock();
    Condition condition = lock.newCondition();
    int holds = subject == Subject.REENTRANT_SLEEP_LOCK ? 3 : 1;
    return new Trial(
        subject + " await",
        () -> {
          for (int i = 0; i < holds; i++) {
            require(lock.tryLock(), "cannot lock");
          }
        },
        () -> AwaitForm.TIMED.await(condition, Timeouts.TINY),
        cutShort -> {
          condition.signalAll(); // A waiter that was left behind would now be queued for the lock.
          for (int i = 0; i < holds; i++) {
            lock.unlock();
          }
          requireFree(sides);
        });
  }

  private static void requireFree(Subject.Sides sides) {
    require(sides.blocker().tryLock(), "left taken");
    sides.blocker().unlock();
    require(sides.lock().tryLock(), "left unusable");
    sides.lock().unlock();
    try {
      sides.lock().unlock();
    } catch (IllegalMonitorStateException expected) {
      return;
    }
    throw new AssertionError("left with a hold too many");
  }

  private static void require(boolean promise, String problem) {
    if (!promise) {
      throw new AssertionError(problem);
    }
  }

  /** Another thread, which locks and unlocks by turns. */
  private static final class Holder {
    private final ExecutorService thread =
        Executors.newSingleThreadExecutor(
            task -> {
              Thread daemon = new Thread(task);
              daemon.setDaemon(true);
              return daemon;
            });
    private final Lock lock;
    private boolean holding;

    Holder(Lock lock) {
      this.lock = lock;
    }

    void toggle() throws InterruptedException, ExecutionException {
      holding = !holding;
      Runnable step = holding ? lock::lock : lock::unlock;
      thread.submit(step).get();
    }
  }
}
