package dev.interlock.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.Waiting;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

class WatchersTest extends ConcurrentTest {
  private final Watchers watchers = new Watchers("Watchers", "wait", Waiting.PARK);
  private final AtomicInteger level = new AtomicInteger();

  @Test
  void aWakeUpEndsOnlyTheWaitsWhoseConditionHolds() {
    Call<Outcome> low =
        a.queueGet(() -> watchers.awaitUntil(() -> level.get() >= 1, Deadline.INTERRUPTIBLE));
    Call<Outcome> high =
        b.queueGet(() -> watchers.awaitUntil(() -> level.get() >= 2, Deadline.INTERRUPTIBLE));
    level.set(1);
    watchers.wakeAll();
    assertEquals(Outcome.GRANTED, low.join());
    high.assertStillWaiting();
    level.set(2);
    watchers.wakeAll();
    assertEquals(Outcome.GRANTED, high.join());
  }

  @Test
  void aWatcherParksWithoutATimerOnlyIfTheNextChangeWillFence() {
    assertRestsIn(Thread.State.WAITING); // The maker has never come.
    makeChanges(Watchers.FENCES_PER_PROMISE - 1);
    assertRestsIn(Thread.State.WAITING);
    makeChanges(Watchers.FENCES_PER_PROMISE);
    assertRestsIn(Thread.State.TIMED_WAITING);
    assertRestsIn(Thread.State.WAITING); // The maker has found a sleeper.
  }

  private void assertRestsIn(Thread.State state) {
    Call<Outcome> watcher =
        a.queueGet(() -> watchers.awaitUntil(() -> level.get() == 1, Deadline.INTERRUPTIBLE));
    watcher.until(() -> a.thread().getState() == state);
    watchers.announce(); // Finds it queued, as its condition is false.
    level.setRelease(1);
    watchers.wakeAll();
    assertEquals(Outcome.GRANTED, watcher.join());
    level.set(0);
  }

  private void makeChanges(int count) {
    for (int i = 0; i < count; i++) {
      watchers.announce();
    }
  }

  @Test
  void anUnfencedWatcherFindsAChangeThatNobodyAnnounced() {
    makeChanges(1_000);
    Call<Outcome> watcher =
        a.queueGet(() -> watchers.awaitUntil(() -> level.get() == 1, Deadline.INTERRUPTIBLE));
    level.set(1);
    assertEquals(Outcome.GRANTED, watcher.join());
  }

  @Test
  void aConditionIsNotAskedAgainOnceItHasHeld() {
    BooleanSupplier consume = () -> level.compareAndSet(1, 0);
    Call<Outcome> watcher = a.queueGet(() -> watchers.awaitUntil(consume, Deadline.INTERRUPTIBLE));
    level.set(1);
    watchers.wakeAll();
    assertEquals(Outcome.GRANTED, watcher.join());
  }
}
