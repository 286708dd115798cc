package dev.interlock.stress.lock;

import dev.interlock.lock.PetersonLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races two threads through a {@link PetersonLock}. */
public final class PetersonLockStress {
  private PetersonLockStress() {}

  @JCStressTest
  @Description("PetersonLock: exclusion, visibility")
  @State
  public static class Excludes extends Exclusion {
    public Excludes() {
      this(new PetersonLock());
    }

    private Excludes(PetersonLock lock) {
      super(lock.left(), lock.right());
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
  @Description("PetersonLock: wake-up, visibility")
  @State
  public static class Wakes extends WakeUp {
    public Wakes() {
      this(new PetersonLock());
    }

    private Wakes(PetersonLock lock) {
      super(lock.left(), lock.right());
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
  @Description("PetersonLock: cancellation")
  @State
  public static class TimesOut extends TimeOutRace {
    public TimesOut() {
      this(new PetersonLock());
    }

    private TimesOut(PetersonLock lock) {
      super(lock.left(), lock.right());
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
