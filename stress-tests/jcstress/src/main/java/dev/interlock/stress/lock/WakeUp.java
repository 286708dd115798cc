package dev.interlock.stress.lock;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.LL_Result;

/** An unlock races a thread that is on its way to sleep. A lost wake-up hangs the test. */
@Outcome(id = "acquired, free", expect = ACCEPTABLE, desc = "The waiter got in after the holder.")
@Outcome(expect = FORBIDDEN, desc = "The waiter missed the holder's write, or the lock is stuck.")
public abstract class WakeUp extends Handover {
  protected WakeUp(Lock lock) {
    this(lock, lock);
  }

  protected WakeUp(Lock first, Lock second) {
    super(first, second);
  }

  @SuppressWarnings("LockNotBeforeTry") // leave() unlocks.
  protected final void ask(LL_Result result) {
    approach();
    second.lock();
    result.r1 = leave();
  }

  protected final void inspect(LL_Result result) {
    result.r2 = finalState();
  }
}
