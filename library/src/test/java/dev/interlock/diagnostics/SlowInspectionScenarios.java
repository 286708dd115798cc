package dev.interlock.diagnostics;

import static dev.interlock.diagnostics.DeadlockScenarios.pass;
import static dev.interlock.diagnostics.DeadlockScenarios.within;
import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.WaitChannels;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.Cast;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Who is told of a cycle when one of its threads is held up while it inspects its wait. */
@SuppressWarnings("LockNotBeforeTry") // Actors lock in one call and unlock in a later one.
final class SlowInspectionScenarios extends Scenarios {
  private final SleepLock x = new SleepLock();
  private final SleepLock y = new SleepLock();
  private final SleepLock z = new SleepLock();
  private final Cast cast = new Cast();
  private final Actor slow = cast.actor("slow", SlowThread::new);
  private final AtomicBoolean slowWasInspected = new AtomicBoolean();
  private volatile BooleanSupplier slowMayGoOn = () -> true;

  public void theWaitThatClosesACycleIsToldAlthoughAnEarlierOneFindsItFirst() {
    a.run(x::lock);
    slow.run(y::lock);
    Call<Void> earlier = a.queue(() -> pass(y));
    slowMayGoOn =
        () -> slowWasInspected.get() && (earlier.isDone() || isAsleepOnATimer(a.thread()));
    Call<Void> closer = slow.start(x::lockInterruptibly);
    eventually(() -> closer.isDone() || earlier.isDone());
    earlier.assertStillWaiting();
    closer.fails(DeadlockException.class);
    slow.run(y::unlock);
    earlier.join();
    cast.close();
  }

  /** A virtual thread that has gone to sleep may never get a carrier to look again. */
  public void nobodyLeavesACycleToAThreadThatHasGoneToSleep() {
    WaitChannels<String> channels = new WaitChannels<>();
    Call<Void> sleeper = a.queue(() -> within(x, () -> within(y, () -> channels.sleep("key", y))));
    slow.run(z::lock);
    Call<Void> earlier = b.queue(() -> within(y, () -> pass(z)));
    slowMayGoOn = earlier::isDone;
    Call<Void> later = slow.queue(() -> pass(x));
    assertEquals(1, channels.wakeup("key"));
    earlier.fails(DeadlockException.class);
    sleeper.join();
    later.join();
    cast.close();
  }

  private static boolean isAsleepOnATimer(Thread thread) {
    return thread.getState() == Thread.State.TIMED_WAITING;
  }

  /** A thread that has found a cycle takes its own stack before it claims the cycle. */
  private final class SlowThread extends Thread {
    SlowThread(Runnable task) {
      super(task);
    }

    @Override
    public StackTraceElement[] getStackTrace() {
      if (this == currentThread()) {
        eventually(slowMayGoOn);
      }
      return super.getStackTrace();
    }

    /** A search asks this of each interruptible wait that it meets. */
    @Override
    public boolean isInterrupted() {
      if (a.thread() == currentThread()) {
        slowWasInspected.set(true);
      }
      return super.isInterrupted();
    }
  }
}
