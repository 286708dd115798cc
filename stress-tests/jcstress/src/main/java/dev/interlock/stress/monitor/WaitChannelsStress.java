package dev.interlock.stress.monitor;

import static dev.interlock.stress.lock.Pacing.RACING_NANOS;
import static dev.interlock.stress.lock.Pacing.jitter;
import static dev.interlock.stress.lock.Pacing.unchecked;
import static dev.interlock.stress.lock.Pacing.until;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.interlock.Waiting;
import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.WaitChannels;
import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.ZZZ_Result;

/** Races a wakeup against a sleeper of {@link WaitChannels}. */
public final class WaitChannelsStress {
  private WaitChannelsStress() {}

  /** A wakeup comes as soon as the sleeper has released the lock. */
  @JCStressTest
  @Description("WaitChannels: wake-up, visibility")
  @Outcome(id = "1, 42", expect = ACCEPTABLE, desc = "It woke the sleeper, which saw the write.")
  @Outcome(expect = FORBIDDEN, desc = "It missed the sleeper, or the sleeper the write.")
  @State
  public static class Wakes {
    private final WaitChannels<String> channels = new WaitChannels<>(Waiting.PARK);
    private final Lock lock = new SleepLock();
    private volatile boolean locked;
    private int data;

    @Actor
    public void waker(II_Result result) {
      until(() -> locked && lock.tryLock());
      lock.unlock();
      data = 42; // Outside the lock, so that only the wakeup publishes it.
      result.r1 = channels.wakeup("key");
    }

    @Actor
    public void sleeper(II_Result result) {
      lock.lock();
      try {
        locked = true;
        channels.sleepUninterruptibly("key", lock);
        result.r2 = data;
      } finally {
        lock.unlock();
      }
    }
  }

  /** Waker and sleeper must agree on whether the wakeup was received. */
  @JCStressTest
  @Description("WaitChannels: cancellation, no-residue")
  @Outcome(id = "true, true, true", expect = ACCEPTABLE, desc = "The wakeup won.")
  @Outcome(id = "false, false, true", expect = ACCEPTABLE, desc = "It came too early or too late.")
  @Outcome(expect = FORBIDDEN, desc = "They disagree, or the key is left behind.")
  @State
  public static class WakeupRacesTimeOut {
    private final WaitChannels<String> channels = new WaitChannels<>(Waiting.PARK);
    private final Lock lock = new SleepLock();
    private volatile boolean locked;

    @Actor
    public void waker(ZZZ_Result result) {
      until(() -> locked);
      jitter();
      result.r1 = channels.wakeupOne("key");
    }

    @Actor
    public void sleeper(ZZZ_Result result) {
      lock.lock();
      try {
        locked = true;
        result.r2 = unchecked(() -> channels.sleep("key", lock, RACING_NANOS, NANOSECONDS));
      } finally {
        lock.unlock();
      }
    }

    @Arbiter
    public void afterwards(ZZZ_Result result) {
      result.r3 = channels.toString().endsWith(" 0 keys]");
    }
  }
}
