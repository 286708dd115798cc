package dev.interlock.stress.semaphore;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.stress.lock.Exclusion;
import dev.interlock.stress.lock.InterruptRace;
import dev.interlock.stress.lock.Pacing;
import dev.interlock.stress.lock.WakeUp;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** Races two threads through a {@link FifoSemaphore}. */
public final class FifoSemaphoreStress {
  private FifoSemaphoreStress() {}

  @JCStressTest
  @Description("FifoSemaphore: exclusion, visibility")
  @State
  public static class Excludes extends Exclusion {
    public Excludes() {
      super(new PermitLock(new FifoSemaphore(1)));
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
  @Description("FifoSemaphore: wake-up, visibility")
  @State
  public static class Wakes extends WakeUp {
    public Wakes() {
      super(new PermitLock(new FifoSemaphore(1, Waiting.PARK)));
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
  @Description("FifoSemaphore: cancellation")
  @State
  public static class IsInterrupted extends InterruptRace {
    public IsInterrupted() {
      super(new PermitLock(Waiting.PARK));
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

  /** Two permits come one at a time while a wait for both runs out. */
  @JCStressTest
  @Description("FifoSemaphore: cancellation")
  @Outcome(id = "true, 0, 0", expect = ACCEPTABLE, desc = "The grant won.")
  @Outcome(id = "false, 2, 0", expect = ACCEPTABLE, desc = "The time-out won.")
  @Outcome(
      expect = FORBIDDEN,
      desc = "A permit was lost or doubled, or the waiter is still queued.")
  @State
  public static class TimesOut {
    private final FifoSemaphore semaphore = new FifoSemaphore(0, Waiting.PARK);
    private volatile boolean asking;

    @Actor
    public void releaser() {
      Pacing.until(() -> asking);
      semaphore.release();
      Pacing.jitter();
      semaphore.release();
    }

    @Actor
    public void waiter(LLL_Result result) {
      asking = true;
      result.r1 = Pacing.unchecked(() -> semaphore.tryAcquire(2, Pacing.RACING_NANOS, NANOSECONDS));
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
      result.r2 = semaphore.availablePermits();
      result.r3 = semaphore.getQueueLength();
    }
  }

  /** A shutdown races a thread that is on its way to sleep. If it misses, the test hangs. */
  @JCStressTest
  @Description("FifoSemaphore: shutdown")
  @Outcome(id = "refused", expect = ACCEPTABLE, desc = "The waiter was turned away.")
  @Outcome(expect = FORBIDDEN, desc = "The waiter took a permit that never existed.")
  @State
  public static class ShutsDown {
    private final FifoSemaphore semaphore = new FifoSemaphore(0, Waiting.PARK);
    private volatile boolean asking;

    @Actor
    public void closer() {
      Pacing.until(() -> asking);
      Pacing.jitter();
      semaphore.shutdown();
    }

    @Actor
    public void waiter(L_Result result) {
      asking = true;
      try {
        semaphore.acquireUninterruptibly();
        result.r1 = "acquired";
      } catch (IllegalStateException e) {
        result.r1 = "refused";
      }
    }
  }
}
