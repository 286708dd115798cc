package dev.interlock.stress.lock;

import dev.interlock.Waiting;
import dev.interlock.lock.SleepLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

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
