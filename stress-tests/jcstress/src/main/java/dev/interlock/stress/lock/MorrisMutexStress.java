package dev.interlock.stress.lock;

import dev.interlock.Waiting;
import dev.interlock.lock.MorrisMutex;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races two threads through a {@link MorrisMutex}. */
public final class MorrisMutexStress {
  private MorrisMutexStress() {}

  @JCStressTest
  @Description("MorrisMutex: exclusion, visibility")
  @State
  public static class Excludes extends Exclusion {
    public Excludes() {
      super(new MorrisMutex());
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
  @Description("MorrisMutex: wake-up, visibility")
  @State
  public static class Wakes extends WakeUp {
    public Wakes() {
      super(new MorrisMutex(Waiting.PARK));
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
  @Description("MorrisMutex: cancellation")
  @State
  public static class TimesOut extends TimeOutRace {
    public TimesOut() {
      super(new MorrisMutex(Waiting.PARK));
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
  @Description("MorrisMutex: conditions, cancellation")
  @State
  public static class AwaitTimesOut extends SignalRace {
    public AwaitTimesOut() {
      super(new MorrisMutex(Waiting.PARK));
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
