package dev.interlock.stress.lock;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** The holder interrupts the waiter and unlocks at once. */
@Outcome(id = "acquired, status set, free", expect = ACCEPTABLE, desc = "The grant won.")
@Outcome(id = "threw, status clear, free", expect = ACCEPTABLE, desc = "The interrupt won.")
@Outcome(expect = FORBIDDEN, desc = "The interrupt was lost or doubled, or the lock was.")
public abstract class InterruptRace extends Handover {
  protected InterruptRace(Lock lock) {
    this(lock, lock);
  }

  protected InterruptRace(Lock first, Lock second) {
    super(first, second);
  }

  @Override
  final void beforeUnlock(Thread waiter) {
    waiter.interrupt();
  }

  protected final void ask(LLL_Result result) {
    approach();
    try {
      second.lockInterruptibly();
      result.r1 = leave();
    } catch (InterruptedException e) {
      result.r1 = "threw";
    }
    result.r2 = Thread.interrupted() ? "status set" : "status clear";
  }

  protected final void inspect(LLL_Result result) {
    result.r3 = finalState();
  }
}
