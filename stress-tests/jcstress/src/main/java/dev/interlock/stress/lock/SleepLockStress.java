package dev.interlock.stress.lock;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.lock.SleepLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Races two threads through a {@link SleepLock}. */
public final class SleepLockStress {
  private SleepLockStress() {}

  @JCStressTest
  @Description("SleepLock: exclusion, visibility")
  @State
  public static class Excludes extends Exclusion {
    public Excludes() {
      super(new SleepLock());
    }

    @Actor
    public void one(IIII_Result result) {
      enterFirst(result);
    }

    @Actor
    public void other(IIII_Result result) {
      enterSecond(result);
    }
  }

  @JCStressTest
  @Description("SleepLock: wake-up, visibility")
  @State
  public static class WakesByFreeing extends WakeUp {
    public WakesByFreeing() {
      super(new SleepLock(Waiting.PARK));
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LL_Result result) {
      ask(result);
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      inspect(result);
    }
  }

  @JCStressTest
  @Description("SleepLock: wake-up, visibility")
  @State
  public static class WakesByHandOff extends WakeUp {
    public WakesByHandOff() {
      super(new SleepLock(true, Waiting.PARK));
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LL_Result result) {
      ask(result);
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      inspect(result);
    }
  }

  /** One thread leaves work for whoever holds the lock, and the holder looks after unlocking. */
  @JCStressTest
  @Description("SleepLock: visibility")
  @Outcome(id = "false, false", expect = FORBIDDEN, desc = "Each left the work to the other.")
  @Outcome(expect = ACCEPTABLE, desc = "The holder saw the work, or the other got the lock.")
  @State
  public static class UnlockComesBeforeALaterRead {
    private final SleepLock lock = new SleepLock();
    private volatile boolean work;

    @Actor
    @SuppressWarnings("LockNotBeforeTry") // There is nothing in between to throw.
    public void holder(ZZ_Result result) {
      lock.lock();
      lock.unlock();
      result.r1 = work;
    }

    @Actor
    public void other(ZZ_Result result) {
      work = true;
      result.r2 = lock.tryLock();
      if (result.r2) {
        lock.unlock();
      }
    }
  }

  @JCStressTest
  @Description("SleepLock: cancellation")
  @State
  public static class TimesOut extends TimeOutRace {
    public TimesOut() {
      super(new SleepLock(true, Waiting.PARK));
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LL_Result result) {
      ask(result);
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      inspect(result);
    }
  }

  @JCStressTest
  @Description("SleepLock: cancellation")
  @State
  public static class IsInterrupted extends InterruptRace {
    public IsInterrupted() {
      super(new SleepLock(Waiting.PARK));
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LLL_Result result) {
      ask(result);
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
      inspect(result);
    }
  }

  @JCStressTest
  @Description("SleepLock: conditions, cancellation")
  @State
  public static class AwaitTimesOut extends SignalRace {
    public AwaitTimesOut() {
      super(new SleepLock(Waiting.PARK));
    }

    @Actor
    public void signaller() {
      signal();
    }

    @Actor
    public void waiter(LL_Result result) {
      awaitBriefly(result);
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      inspect(result);
    }
  }
}
