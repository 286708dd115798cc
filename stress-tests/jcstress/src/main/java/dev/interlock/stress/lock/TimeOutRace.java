package dev.interlock.stress.lock;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.LL_Result;

/** An unlock races the end of a timed wait. */
@Outcome(id = "acquired, free", expect = ACCEPTABLE, desc = "The grant won.")
@Outcome(id = "timed out, free", expect = ACCEPTABLE, desc = "The time-out won.")
@Outcome(expect = FORBIDDEN, desc = "The lock went to a waiter that had left, or came too early.")
public abstract class TimeOutRace extends Handover {
  protected TimeOutRace(Lock lock) {
    this(lock, lock);
  }

  protected TimeOutRace(Lock first, Lock second) {
    super(first, second);
  }

  protected final void ask(LL_Result result) {
    approach();
    boolean acquired = Pacing.unchecked(() -> second.tryLock(Pacing.RACING_NANOS, NANOSECONDS));
    result.r1 = acquired ? leave() : "timed out";
  }

  protected final void inspect(LL_Result result) {
    result.r2 = finalState();
  }
}
