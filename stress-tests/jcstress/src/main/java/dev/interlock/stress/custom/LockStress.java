package dev.interlock.stress.custom;

import dev.interlock.stress.lock.Exclusion;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races two threads through the class that {@code --lock} names. */
public final class LockStress {
  private LockStress() {}

  @JCStressTest
  @Description("exclusion, visibility")
  @State
  public static class Excludes extends Exclusion {
    public Excludes() {
      this(Subject.newLock());
    }

    private Excludes(Sides sides) {
      super(sides.first(), sides.second());
    }

    @Actor
    public void one(IIII_Result result) {
      enterFirst(result);
      Watchdog.progress();
    }

    @Actor
    public void other(IIII_Result result) {
      enterSecond(result);
    }
  }

  @JCStressTest
  @Description("wake-up, visibility")
  @State
  public static class Wakes extends PlainWakeUp {
    public Wakes() {
      super(Subject.newLock());
    }

    @Actor
    public void holder() {
      hold();
    }

    @Actor
    public void waiter(LL_Result result) {
      ask(result);
      Watchdog.progress();
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      passEachSide(result);
    }
  }
}
