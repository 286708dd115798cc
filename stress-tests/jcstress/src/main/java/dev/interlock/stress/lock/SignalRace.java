package dev.interlock.stress.lock;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.Callable;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.LL_Result;

/**
 * A signal races a thread that is on its way to sleep on a condition, or whose time is running out.
 * A lost signal hangs the untimed form.
 */
@Outcome(id = "signalled, free", expect = ACCEPTABLE, desc = "The signal won.")
@Outcome(id = "timed out, free", expect = ACCEPTABLE, desc = "The time-out won.")
@Outcome(expect = FORBIDDEN, desc = "A spurious wake-up, a missed write, or the lock is stuck.")
abstract class SignalRace extends TwoSides {
  private final Condition condition;
  private volatile boolean held;
  private boolean signalled;

  SignalRace(Lock lock) {
    super(lock, lock);
    condition = lock.newCondition();
  }

  final void signal() {
    Pacing.until(() -> held);
    Pacing.jitter();
    first.lock();
    try {
      condition.signal();
      signalled = true; // After the signal: the waiter must not run before the unlock.
    } finally {
      first.unlock();
    }
  }

  @SuppressWarnings("WaitNotInLoop") // These conditions never wake a thread spuriously.
  final void await(LL_Result result) {
    awaitWith(
        result,
        () -> {
          condition.await();
          return true;
        });
  }

  @SuppressWarnings("WaitNotInLoop") // As above.
  final void awaitBriefly(LL_Result result) {
    awaitWith(result, () -> condition.await(Pacing.RACING_NANOS, NANOSECONDS));
  }

  final void inspect(LL_Result result) {
    result.r2 = finalState();
  }

  private void awaitWith(LL_Result result, Callable<Boolean> await) {
    second.lock();
    try {
      held = true;
      if (Pacing.unchecked(await)) {
        result.r1 = signalled ? "signalled" : "woke too early";
      } else {
        result.r1 = "timed out";
      }
    } finally {
      second.unlock();
    }
  }
}
