package dev.interlock.stress.lock;

import dev.interlock.lock.SpinLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races two threads through a {@link SpinLock}. */
public final class SpinLockStress {
  private SpinLockStress() {}

  @JCStressTest
  @Description("SpinLock: exclusion, visibility")
  @State
  public static class Excludes extends Exclusion {
    public Excludes() {
      super(new SpinLock());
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
  @Description("SpinLock: conditions, wake-up")
  @State
  public static class IsSignalled extends SignalRace {
    public IsSignalled() {
      super(new SpinLock());
    }

    @Actor
    public void signaller() {
      signal();
    }

    @Actor
    public void waiter(LL_Result result) {
      await(result);
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      inspect(result);
    }
  }

  @JCStressTest
  @Description("SpinLock: cancellation")
  @State
  public static class TimesOut extends TimeOutRace {
    public TimesOut() {
      super(new SpinLock());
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
}
