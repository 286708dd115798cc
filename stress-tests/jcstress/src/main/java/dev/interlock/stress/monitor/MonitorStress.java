package dev.interlock.stress.monitor;

import static dev.interlock.stress.lock.Pacing.RACING_NANOS;
import static dev.interlock.stress.lock.Pacing.jitter;
import static dev.interlock.stress.lock.Pacing.until;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.monitor.Monitor;
import java.util.concurrent.locks.Condition;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Races two threads through a {@link Monitor}. */
public final class MonitorStress {
  private MonitorStress() {}

  /** Each thread makes the other's guard true while that one is on its way to sleep. */
  @JCStressTest
  @Description("Monitor: wake-up, guard, visibility, exclusion")
  @Outcome(id = "1, 2", expect = ACCEPTABLE, desc = "They took turns.")
  @Outcome(expect = FORBIDDEN, desc = "One went on with its guard false.")
  @State
  public static class WakesInBothDirections {
    private final Monitor monitor = new Monitor(Waiting.PARK);
    private int step;

    @Actor
    public void first(II_Result result) {
      jitter();
      monitor.enter();
      step = 1;
      monitor.waitForUninterruptibly(() -> step > 1);
      result.r2 = step;
      monitor.leave();
    }

    @Actor
    public void second(II_Result result) {
      monitor.enterWhenUninterruptibly(() -> step > 0);
      result.r1 = step++;
      monitor.leave();
    }
  }

  /** A waiter is woken just as its time runs out. */
  @JCStressTest
  @Description("Monitor: cancellation, guard")
  @Outcome(id = "true, true", expect = ACCEPTABLE, desc = "The guard won.")
  @Outcome(id = "false, true", expect = ACCEPTABLE, desc = "The time-out won.")
  @Outcome(expect = FORBIDDEN, desc = "It entered too early, or the monitor is stuck.")
  @State
  public static class WakeRacesTimeOut {
    private final Monitor monitor = new Monitor(Waiting.PARK);
    private volatile boolean asked;
    private boolean ready;
    private boolean early;

    @Actor
    public void setter() {
      until(() -> asked);
      jitter();
      monitor.enter();
      ready = true;
      monitor.leave();
    }

    @Actor
    public void waiter(ZZ_Result result) {
      result.r1 = monitor.enterWhenUninterruptibly(this::isReady, RACING_NANOS, NANOSECONDS);
      if (result.r1) {
        early = !ready;
        monitor.leave();
      }
    }

    @Arbiter
    public void afterwards(ZZ_Result result) {
      result.r2 = !early && !monitor.hasQueuedThreads() && monitor.tryEnter();
    }

    private boolean isReady() {
      asked = true;
      return ready;
    }
  }

  /** A waiter is handed a fair monitor just as its time runs out. */
  @JCStressTest
  @Description("Monitor: cancellation, guard")
  @Outcome(id = "true, true", expect = ACCEPTABLE, desc = "The guard won.")
  @Outcome(id = "false, true", expect = ACCEPTABLE, desc = "The time-out won.")
  @Outcome(expect = FORBIDDEN, desc = "It entered too early, or the monitor is stuck.")
  @State
  public static class HandOffRacesTimeOut {
    private final Monitor monitor = new Monitor(true, Waiting.PARK);
    private volatile boolean asked;
    private boolean ready;
    private boolean early;

    @Actor
    public void setter() {
      until(() -> asked);
      jitter();
      monitor.enter();
      ready = true;
      monitor.leave();
    }

    @Actor
    public void waiter(ZZ_Result result) {
      result.r1 = monitor.enterWhenUninterruptibly(this::isReady, RACING_NANOS, NANOSECONDS);
      if (result.r1) {
        early = !ready;
        monitor.leave();
      }
    }

    @Arbiter
    public void afterwards(ZZ_Result result) {
      result.r2 = !early && !monitor.hasQueuedThreads() && monitor.tryEnter();
    }

    private boolean isReady() {
      asked = true;
      return ready;
    }
  }

  /** The monitor is given up by a condition wait, and only the guard's waiter can end that. */
  @JCStressTest
  @Description("Monitor: wake-up, conditions")
  @Outcome(id = "1, 2", expect = ACCEPTABLE, desc = "They took turns.")
  @Outcome(expect = FORBIDDEN, desc = "One went on too early.")
  @State
  public static class ConditionWaitWakesGuard {
    private final Monitor monitor = new Monitor(Waiting.PARK);
    private final Condition answered = monitor.newCondition();
    private int step;

    @Actor
    @SuppressWarnings("WaitNotInLoop") // This condition never wakes a thread spuriously.
    public void asker(II_Result result) {
      jitter();
      monitor.enter();
      step = 1;
      answered.awaitUninterruptibly();
      result.r2 = step;
      monitor.leave();
    }

    @Actor
    public void answerer(II_Result result) {
      monitor.enterWhenUninterruptibly(() -> step > 0);
      answered.signal();
      result.r1 = step++;
      monitor.leave();
    }
  }
}
