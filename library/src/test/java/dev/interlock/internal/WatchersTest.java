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
  void anUnfencedWatcherFindsAChangeThatNobodyAnnounced() {
    Call<Outcome> watcher =
        a.queueGet(() -> watchers.awaitUnfenced(() -> level.get() == 1, Deadline.INTERRUPTIBLE));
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
