package dev.interlock.diagnostics;

import static dev.interlock.diagnostics.DeadlockScenarios.pass;
import static dev.interlock.diagnostics.DeadlockScenarios.within;
import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.lock.SleepLock;
import dev.interlock.monitor.WaitChannels;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.Cast;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReadWriteLock;

/** Who is told of a cycle when one of its threads is held up while it inspects its wait. */
@SuppressWarnings("LockNotBeforeTry") // Actors lock in one call and unlock in a later one.
final class SlowInspectionScenarios extends Scenarios {
  private final SleepLock x = new SleepLock();
  private final ReadWriteLock lock = new SleepReadWriteLock();
  private final Cast cast = new Cast();
  private final Actor writer = cast.actor("writer", SlowThread::new);
  private final Actor reader = cast.actor("reader", SlowThread::new);

  public void theCloserIsToldAlthoughAnEarlierWaitFindsTheCycleFirst() {
    Call<Void> earlier = letAReadAndWaitForTheWriter();
    slow(writer).beforeClaim = () -> letAInspect(earlier);
    closeTheCycle(earlier);
  }

  public void theCloserIsToldAlthoughTheFirstCycleThatItFindsIsInterrupted() {
    Call<Void> earlier = letAReadAndWaitForTheWriter();
    reader.run(lock.readLock()::lock);
    Call<Void> leaving = reader.queue(x::lockInterruptibly);
    slow(writer).beforeClaim =
        () -> {
          slow(writer).beforeClaim = () -> letAInspect(earlier);
          reader.interrupt();
          leaving.fails(InterruptedException.class);
        };
    closeTheCycle(earlier);
  }

  public void theCloserIsToldAlthoughItLeavesAnotherCycleToALaterWait() {
    Call<Void> earlier = letAReadAndWaitForTheWriter();
    reader.run(lock.readLock()::lock);
    AtomicBoolean readerHasFoundIt = new AtomicBoolean();
    AtomicReference<Call<Void>> later = new AtomicReference<>();
    slow(reader).beforeClaim =
        () -> {
          readerHasFoundIt.set(true);
          eventually(() -> slow(writer).hasSearched);
        };
    slow(writer).beforeFirstSearch =
        () -> {
          later.set(reader.start(x::lockInterruptibly));
          eventually(readerHasFoundIt::get);
        };
    slow(writer).beforeClaim =
        () -> {
          later.get().fails(DeadlockException.class);
          letAInspect(earlier);
        };
    closeTheCycle(earlier);
  }

  /** A virtual thread that has gone to sleep may never get a carrier to look again. */
  public void nobodyLeavesACycleToAThreadThatHasGoneToSleep() {
    SleepLock y = new SleepLock();
    WaitChannels<String> channels = new WaitChannels<>();
    Call<Void> sleeper = a.queue(() -> within(x, () -> within(y, () -> channels.sleep("key", y))));
    writer.run(lock.writeLock()::lock);
    Call<Void> earlier = b.queue(() -> within(y, () -> pass(lock.readLock())));
    slow(writer).beforeClaim = () -> eventually(earlier::isDone);
    Call<Void> later = writer.queue(() -> pass(x));
    assertEquals(1, channels.wakeup("key"));
    earlier.fails(DeadlockException.class);
    sleeper.join();
    later.join();
    cast.close();
  }

  private Call<Void> letAReadAndWaitForTheWriter() {
    writer.run(x::lock);
    a.run(lock.readLock()::lock);
    return a.queue(() -> pass(x));
  }

  /** Returns when A has met the writer's wait in a search, and has been told or sleeps again. */
  private void letAInspect(Call<Void> earlier) {
    SlowThread closer = slow(writer);
    closer.seenBy = null;
    eventually(() -> earlier.isDone() || closer.seenBy == a.thread());
    eventually(() -> earlier.isDone() || a.thread().getState() == Thread.State.TIMED_WAITING);
  }

  private void closeTheCycle(Call<Void> earlier) {
    Call<Void> closer = writer.start(lock.writeLock()::lockInterruptibly);
    eventually(() -> closer.isDone() || earlier.isDone());
    earlier.assertStillWaiting();
    closer.fails(DeadlockException.class);
    writer.run(x::unlock);
    earlier.join();
    cast.close();
  }

  private static SlowThread slow(Actor actor) {
    return (SlowThread) actor.thread();
  }
}
