package dev.interlock.stress.patterns;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.lock.GroupLock;
import dev.interlock.stress.lock.Exclusion;
import dev.interlock.stress.lock.TimeOutRace;
import dev.interlock.stress.lock.WakeUp;
import java.util.List;
import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Races two threads through a {@link GroupLock}. */
public final class GroupLockStress {
  private GroupLockStress() {}

  @JCStressTest
  @Description("GroupLock: exclusion, visibility")
  @State
  public static class Excludes extends Exclusion {
    public Excludes() {
      this(new GroupLock<>());
    }

    private Excludes(GroupLock<Object> lock) {
      super(lock.forGroup("red"), lock.forGroup("blue"));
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
  @Description("GroupLock: capacity, wake-up, visibility")
  @State
  public static class WakesInAFullRoom extends WakeUp {
    public WakesInAFullRoom() {
      this(new GroupLock<>(1, Waiting.PARK));
    }

    private WakesInAFullRoom(GroupLock<Object> lock) {
      super(lock.forGroup("red"), lock.forGroup("red"));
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
  @Description("GroupLock: cancellation")
  @State
  public static class TimesOut extends TimeOutRace {
    public TimesOut() {
      this(new GroupLock<>(Waiting.PARK));
    }

    private TimesOut(GroupLock<Object> lock) {
      super(lock.forGroup("red"), lock.forGroup("blue"));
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

  /** The groups are equal but not the same, and race to be the one that the lock keeps. */
  @JCStressTest
  @Description("GroupLock: capacity")
  @Outcome(id = "true, true", expect = ACCEPTABLE, desc = "Neither kept the other out.")
  @Outcome(expect = FORBIDDEN, desc = "Equal groups did not share.")
  @State
  public static class Shares {
    private final GroupLock<List<Integer>> lock = new GroupLock<>(2);

    @Actor
    public void one(ZZ_Result result) {
      result.r1 = pass();
    }

    @Actor
    public void other(ZZ_Result result) {
      result.r2 = pass();
    }

    private boolean pass() {
      Lock view = lock.forGroup(List.of(1));
      boolean entered = view.tryLock();
      if (entered) {
        view.unlock();
      }
      return entered;
    }
  }
}
