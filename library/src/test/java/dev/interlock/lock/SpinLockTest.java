package dev.interlock.lock;

import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.CONDITIONS;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.OWNED;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.Action;
import dev.interlock.testing.AwaitForm;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Threads;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.ConditionContract;
import dev.interlock.testkit.LockContract;
import java.util.concurrent.locks.Condition;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SpinLock")
class SpinLockTest extends ConcurrentTest {
  @Nested
  class Contract extends LockContract {
    Contract() {
      super(SpinLock::new, OWNED, CONDITIONS, DROP_IN);
    }
  }

  @Nested
  class Conditions extends ConditionContract {
    Conditions() {
      super(SpinLock::new, OWNED, DROP_IN);
    }
  }

  @Tag("ownership")
  @Test
  void misuseNamesTheLockAndTheThreads() {
    SpinLock lock = new SpinLock().named("accounts");
    a.run(lock::lock);
    assertMentions(
        b.fails(IllegalMonitorStateException.class, lock::unlock),
        "accounts",
        "actor-A",
        "actor-B");
    assertMentions(a.fails(IllegalMonitorStateException.class, lock::lock), "accounts", "actor-A");
  }

  @Test
  void reportsWhoHoldsIt() {
    SpinLock lock = new SpinLock();
    assertFalse(lock.isLocked());
    a.run(lock::lock);
    assertTrue(lock.isLocked());
    assertTrue(a.get(lock::isHeldByCurrentThread));
    assertFalse(lock.isHeldByCurrentThread());
    assertMentions(lock, "SpinLock", "actor-A");
    a.run(lock::unlock);
    assertFalse(lock.isLocked());
    assertFalse(a.get(lock::isHeldByCurrentThread));
  }

  @Tag("never-parks")
  @Test
  void noWaitParks() {
    SpinLock lock = new SpinLock();
    Condition condition = lock.newCondition();
    Action timedWait =
        () -> {
          assertTrue(lock.tryLock());
          assertFalse(AwaitForm.TIMED.await(condition, Timeouts.SHORT));
          lock.unlock();
        };
    b.run(timedWait); // Loads the classes, which may count as waiting.
    assertEquals(0, b.get(() -> Threads.timesParkedIn(timedWait)));

    a.run(lock::lock);
    Call<Long> waiter = b.startGet(() -> Threads.timesParkedIn(lock::lock)).untilSpinning();
    waiter.assertStillWaiting();
    a.run(lock::unlock);
    assertEquals(0, waiter.join());
  }
}
