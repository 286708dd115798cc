package dev.interlock.stress.barrier;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.barrier.Barrier;
import dev.interlock.stress.lock.Pacing;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** Races two threads through a {@link Barrier}. */
public final class BarrierStress {
  private BarrierStress() {}

  /** Each party writes a plain field, the action adds them up, and each party reads the sum. */
  @JCStressTest
  @Description("Barrier: exclusion, visibility")
  @Outcome(
      id = {"0, 3, 1, 3", "1, 3, 0, 3"},
      expect = ACCEPTABLE,
      desc = "Both saw the whole sum.")
  @Outcome(expect = FORBIDDEN, desc = "A party left early, missed a write, or shared an index.")
  @State
  public static class Publishes {
    private int x;
    private int y;
    private int sum;
    private final Barrier barrier = new Barrier(2, () -> sum += x + y);

    @Actor
    public void one(IIII_Result result) {
      x = 1;
      result.r1 = Pacing.unchecked(barrier::await);
      result.r2 = sum;
    }

    @Actor
    public void other(IIII_Result result) {
      y = 2;
      result.r3 = Pacing.unchecked(barrier::await);
      result.r4 = sum;
    }
  }

  /**
   * Two rounds, with one party in the split form, so that either can lap the other as it wakes. A
   * lost wake-up hangs the test.
   */
  @JCStressTest
  @Description("Barrier: wake-up, visibility")
  @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "Each round waited for both.")
  @Outcome(expect = FORBIDDEN, desc = "A party got through a round alone.")
  @State
  public static class Wakes {
    private final Barrier barrier = new Barrier(2, null, Waiting.PARK);
    private int beforeFirstRound;
    private int beforeSecondRound;

    @Actor
    public void whole(II_Result result) {
      beforeFirstRound = 1;
      Pacing.unchecked(barrier::await);
      Pacing.unchecked(barrier::await);
      result.r1 = beforeSecondRound;
    }

    @Actor
    public void split(II_Result result) {
      Pacing.unchecked(() -> barrier.arrive().await());
      result.r2 = beforeFirstRound;
      beforeSecondRound = 1;
      Pacing.unchecked(() -> barrier.arrive().await());
    }
  }

  /** The last arrival races the end of the other party's timed wait. They must agree who won. */
  @JCStressTest
  @Description("Barrier: cancellation")
  @Outcome(id = "passed, passed, whole", expect = ACCEPTABLE, desc = "The arrival won.")
  @Outcome(id = "timed out, refused, broken", expect = ACCEPTABLE, desc = "The time-out won.")
  @Outcome(expect = FORBIDDEN, desc = "One party passed and the other did not, or it broke later.")
  @State
  public static class TimesOut {
    private final Barrier barrier = new Barrier(2, null, Waiting.PARK);
    private volatile boolean ready;
    private volatile boolean arriving;

    @Actor
    public void hasty(LLL_Result result) {
      Pacing.until(() -> ready);
      arriving = true;
      result.r1 = describe(() -> barrier.await(Pacing.RACING_NANOS, NANOSECONDS));
    }

    @Actor
    public void late(LLL_Result result) {
      ready = true;
      Pacing.until(() -> arriving);
      Pacing.jitter();
      result.r2 = describe(barrier::await);
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
      result.r3 = barrier.isBroken() ? "broken" : "whole";
    }

    private static String describe(Callable<Integer> await) {
      try {
        await.call();
        return "passed";
      } catch (TimeoutException e) {
        return "timed out";
      } catch (BrokenBarrierException e) {
        return "refused";
      } catch (Exception e) {
        return e.toString();
      }
    }
  }
}
