package dev.interlock.stress.lock;

import dev.interlock.Waiting;
import dev.interlock.lock.ReentrantSleepLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races two threads through a {@link ReentrantSleepLock}. */
public final class ReentrantSleepLockStress {
  private ReentrantSleepLockStress() {}

  @JCStressTest
  @Description("ReentrantSleepLock: exclusion, visibility")
  @State
  public static class Excludes extends Exclusion {
    public Excludes() {
      super(new ReentrantSleepLock(true));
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
  @Description("ReentrantSleepLock: conditions, wake-up")
  @State
  public static class IsSignalled extends SignalRace {
    public IsSignalled() {
      super(new ReentrantSleepLock(Waiting.PARK));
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
  @Description("ReentrantSleepLock: cancellation")
  @State
  public static class IsInterrupted extends InterruptRace {
    public IsInterrupted() {
      super(new ReentrantSleepLock(true, Waiting.PARK));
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
}
