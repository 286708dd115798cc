package dev.interlock.stress.monitor;

import static dev.interlock.stress.lock.Pacing.RACING_NANOS;
import static dev.interlock.stress.lock.Pacing.unchecked;
import static dev.interlock.stress.lock.Pacing.until;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.monitor.HoareMonitor;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.ZZZ_Result;

/** Races a signaller against a waiter in a {@link HoareMonitor}. */
public final class HoareMonitorStress {
  private HoareMonitorStress() {}

  /** The waiter runs in the middle of the signal. */
  @JCStressTest
  @Description("HoareMonitor: hand-off, urgent, visibility, exclusion")
  @Outcome(id = "1, 2", expect = ACCEPTABLE, desc = "Each saw what the other had just written.")
  @Outcome(expect = FORBIDDEN, desc = "The waiter ran before or after the signal.")
  @State
  public static class HandsOff {
    private final HoareMonitor monitor = new HoareMonitor(Waiting.PARK);
    private final HoareMonitor.Condition condition = monitor.newCondition();
    private volatile boolean entered;
    private int step;

    @Actor
    public void signaller(II_Result result) {
      until(() -> entered);
      monitor.enter();
      step = 1;
      condition.signal();
      result.r2 = step;
      step = -1;
      monitor.leave();
    }

    @Actor
    public void waiter(II_Result result) {
      monitor.enter();
      entered = true;
      condition.awaitUninterruptibly();
      result.r1 = step++;
      monitor.leave();
    }
  }

  /** Signaller and waiter must agree on whether the signal was received. */
  @JCStressTest
  @Description("HoareMonitor: cancellation, hand-off")
  @Outcome(id = "true, true, true", expect = ACCEPTABLE, desc = "The signal won.")
  @Outcome(id = "false, false, true", expect = ACCEPTABLE, desc = "The time-out won.")
  @Outcome(expect = FORBIDDEN, desc = "They disagree, or the monitor is stuck.")
  @State
  public static class SignalRacesTimeOut {
    private final HoareMonitor monitor = new HoareMonitor(Waiting.PARK);
    private final HoareMonitor.Condition condition = monitor.newCondition();
    private volatile boolean entered;

    @Actor
    public void signaller(ZZZ_Result result) {
      until(() -> entered);
      monitor.enter();
      result.r1 = condition.signalAndLeave();
    }

    @Actor
    public void waiter(ZZZ_Result result) {
      monitor.enter();
      entered = true;
      result.r2 = unchecked(() -> condition.await(RACING_NANOS, NANOSECONDS));
      monitor.leave();
    }

    @Arbiter
    public void afterwards(ZZZ_Result result) {
      result.r3 = monitor.tryEnter();
    }
  }
}
