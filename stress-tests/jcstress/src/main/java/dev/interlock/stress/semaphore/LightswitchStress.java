package dev.interlock.stress.semaphore;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.semaphore.Lightswitch;
import dev.interlock.stress.lock.Exclusion;
import dev.interlock.stress.lock.Pacing;
import dev.interlock.stress.lock.TimeOutRace;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races two threads through a {@link Lightswitch}. */
public final class LightswitchStress {
  private LightswitchStress() {}

  @JCStressTest
  @Description("Lightswitch: exclusion, visibility")
  @State
  public static class Excludes extends Exclusion {
    public Excludes() {
      this(new PermitLock(Waiting.ADAPTIVE));
    }

    private Excludes(PermitLock room) {
      super(room, Lightswitch.over(room.semaphore()));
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
  @Description("Lightswitch: cancellation")
  @State
  public static class TimesOut extends TimeOutRace {
    public TimesOut() {
      this(new PermitLock(Waiting.PARK));
    }

    private TimesOut(PermitLock room) {
      super(room, Lightswitch.over(room.semaphore()));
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

  /**
   * Two threads pass through while actions on plain fields open and close the room. One often waits
   * for the other's action, and a lost wake-up hangs the test.
   */
  @JCStressTest
  @Description("Lightswitch: wake-up, visibility")
  @Outcome(id = "1, 1, 1, 1", expect = ACCEPTABLE, desc = "They shared one opening.")
  @Outcome(id = "1, 1, 2, 2", expect = ACCEPTABLE, desc = "Each opened and closed the room.")
  @Outcome(expect = FORBIDDEN, desc = "A thread was in a closed room, or the actions overlapped.")
  @State
  public static class Shares {
    private int openings;
    private int closings;
    private final AtomicInteger arrivals = new AtomicInteger();
    private final Lightswitch lightswitch =
        Lightswitch.of(() -> openings++, () -> closings++, Waiting.PARK);

    @Actor
    public void one(IIII_Result result) {
      result.r1 = visit();
    }

    @Actor
    public void other(IIII_Result result) {
      result.r2 = visit();
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = openings;
      result.r4 = closings;
    }

    private int visit() {
      arrivals.incrementAndGet();
      Pacing.until(() -> arrivals.get() == 2);
      Pacing.jitter();
      lightswitch.lock();
      try {
        return openings - closings;
      } finally {
        lightswitch.unlock();
      }
    }
  }
}
