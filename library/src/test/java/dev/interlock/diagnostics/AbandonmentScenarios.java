package dev.interlock.diagnostics;

import static dev.interlock.diagnostics.DeadlockScenarios.pass;
import static dev.interlock.diagnostics.DeadlockScenarios.within;
import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.interlock.diagnostics.Covered.Ways;
import dev.interlock.lock.SleepLock;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReadWriteLock;

/** Threads that end while they hold a lock. */
final class AbandonmentScenarios extends Scenarios {
  private final SleepLock lock = new SleepLock().named("left behind");

  public void waitersAreToldWhetherTheyCameBeforeTheEndOrAfter() {
    for (Covered covered : Covered.values()) {
      tellWaiters(covered.named("left behind"), actor("careless"), a);
    }
  }

  public void virtualThreadsAreToldOfVirtualHolders() {
    tellWaiters(
        Covered.SLEEP_LOCK.named("left behind"), virtualActor("careless"), virtualActor("waiter"));
  }

  private static void tellWaiters(Ways ways, Actor holder, Actor waiter) {
    holder.run(() -> forgetToUnlock(ways));
    Call<Void> asleep = Waits.begin(waiter, ways.second()::take);
    holder.close();
    assertMentions(
        asleep.fails(AbandonedLockException.class),
        "\"left behind\"",
        "thread \"careless\"",
        ".forgetToUnlock(");
    waiter.fails(AbandonedLockException.class, ways.second()::take);
  }

  private static void forgetToUnlock(Ways ways) throws InterruptedException {
    ways.first().take();
  }

  public void aTimedWaitIsToldAndATryOnlyFails() {
    a.run(lock::lock);
    a.close();
    b.fails(AbandonedLockException.class, () -> lock.tryLock(1, DAYS));
    b.run(() -> assertFalse(lock.tryLock()));
    assertFalse(lock.hasQueuedThreads());
  }

  public void aThreadThatLetGoBeforeItEndedIsForgotten() {
    ReadWriteLock both = new PhaseFairReadWriteLock();
    a.run(() -> within(both.writeLock(), both.readLock()::lock));
    a.run(() -> pass(both.readLock()));
    a.run(both.readLock()::unlock);
    a.close();
    b.run(both.readLock()::lock);
    Call<Void> writer = c.queue(both.writeLock()::lock);
    b.run(both.readLock()::unlock);
    writer.join();
  }

  public void aReaderIsNotHeldUpByAReaderThatEnded() {
    assertOnlyTheWriterIsToldOfAReaderThatEnded(new PhaseFairReadWriteLock());
  }

  public void aReaderThatLetsItselfInIsNotHeldUpByAReaderThatEnded() {
    assertOnlyTheWriterIsToldOfAReaderThatEnded(new SleepReadWriteLock());
  }

  private void assertOnlyTheWriterIsToldOfAReaderThatEnded(ReadWriteLock both) {
    a.run(both.readLock()::lock);
    Call<Void> writer = b.queue(both.writeLock()::lock);
    Call<Void> reader = c.queue(both.readLock()::lock);
    a.close();
    writer.fails(AbandonedLockException.class);
    reader.join();
  }

  public void aConditionWaitCannotThrowSoTheHandlerIsTold() {
    Condition condition = lock.newCondition();
    Thread sleeper =
        new Thread(
            () -> {
              lock.lock();
              try {
                while (true) {
                  condition.awaitUninterruptibly();
                }
              } finally {
                lock.unlock();
              }
            },
            "sleeper");
    sleeper.setDaemon(true); // It waits for as long as this JVM lasts.
    sleeper.start();
    eventually(() -> condition.toString().contains("1 waiting"));
    a.run(lock::lock);
    a.close();
    eventually(() -> !reports.isEmpty());
    assertEquals(Report.Kind.STUCK, reports.get(0).kind());
    assertMentions(reports.get(0), "\"sleeper\"", "must take back", "\"actor-A\"");
    eventually(() -> sleeper.getState() == Thread.State.WAITING); // No timer, so no second report.
    assertEquals(1, reports.size());
  }
}
