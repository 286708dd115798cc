package dev.interlock.lock;

import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.CONDITIONS;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static dev.interlock.testkit.Trait.REENTRANT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.testing.AwaitForm;
import dev.interlock.testing.DropIn;
import dev.interlock.testing.LockForm;
import dev.interlock.testkit.ConditionContract;
import dev.interlock.testkit.LockContract;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("ReentrantSleepLock")
class ReentrantSleepLockTest extends SleepLockBehavior {
  @Nested
  class Default extends LockContract {
    Default() {
      super(ReentrantSleepLock::new, REENTRANT, OWNED, PARKS, CONDITIONS, DROP_IN);
    }
  }

  @Nested
  class FairParking extends LockContract {
    FairParking() {
      super(
          () -> new ReentrantSleepLock(true, Waiting.PARK),
          REENTRANT,
          OWNED,
          FIFO,
          PARKS,
          CONDITIONS,
          DROP_IN);
    }
  }

  @Nested
  class Conditions extends ConditionContract {
    Conditions() {
      super(ReentrantSleepLock::new, REENTRANT, OWNED, PARKS, DROP_IN);
    }
  }

  @Override
  AbstractSleepLock newLock(boolean fair, Waiting waiting) {
    return new ReentrantSleepLock(fair, waiting);
  }

  @Test
  void isFairOnlyOnRequest() {
    assertFalse(new ReentrantSleepLock().isFair());
    assertFalse(new ReentrantSleepLock(false).isFair());
    assertFalse(new ReentrantSleepLock(Waiting.PARK).isFair());
    assertTrue(new ReentrantSleepLock(true).isFair());
    assertTrue(new ReentrantSleepLock(true, Waiting.PARK).isFair());
  }

  @Tag("ownership")
  @Test
  void misuseNamesTheLockAndTheThreads() {
    ReentrantSleepLock lock = new ReentrantSleepLock().named("accounts");
    a.run(lock::lock);
    assertMentions(
        b.fails(IllegalMonitorStateException.class, lock::unlock),
        "accounts",
        "actor-A",
        "actor-B");
  }

  @Test
  void hasEveryPublicMethodOfReentrantLock() {
    DropIn.assertHasEveryPublicMethod(ReentrantLock.class, ReentrantSleepLock.class);
  }

  @Tag("reentrancy")
  @Test
  void countsMoreHoldsThanFitInSixteenBits() {
    ReentrantSleepLock lock = new ReentrantSleepLock();
    int most = 70_000;
    for (int holds = 1; holds <= most; holds++) {
      assertTrue(lock.tryLock());
      assertEquals(holds, lock.getHoldCount());
    }
    assertEquals(0, b.get(lock::getHoldCount));
    b.fails(IllegalMonitorStateException.class, lock::unlock);
    for (int holds = most; holds > 0; holds--) {
      assertEquals(holds, lock.getHoldCount());
      lock.unlock();
    }
    assertFalse(lock.isLocked());
  }

  @Tag("reentrancy")
  @Test
  void refusesAHoldBeyondTheLargestInt() {
    ReentrantSleepLock lock = new ReentrantSleepLock();
    a.run(lock::lock);
    a.run(() -> lock.mutex.restoreHolds(Integer.MAX_VALUE - 1));
    a.run(lock::lock);
    for (LockForm form : LockForm.values()) {
      assertMentions(a.fails(Error.class, () -> form.acquire(lock)), "" + Integer.MAX_VALUE);
    }
    assertEquals(Integer.MAX_VALUE, a.get(lock::getHoldCount));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDeserializedLockIsFreeAndKeepsItsSettings(boolean fair) {
    ReentrantSleepLock lock = new ReentrantSleepLock(fair, Waiting.SPIN).named("accounts");
    a.run(lock::lock);
    b.start(lock::lockInterruptibly).until(lock::hasQueuedThreads);
    ReentrantSleepLock copy = DropIn.roundTrip(lock);
    assertEquals(fair, copy.isFair());
    assertEquals(Waiting.SPIN, copy.mutex.waiting());
    assertMentions(copy, "accounts");
    assertFalse(copy.hasQueuedThreads());
    assertTrue(copy.tryLock());
    assertEquals(1, copy.getHoldCount());
  }

  @Tag("conditions")
  @Test
  void aDeserializedConditionBelongsToTheDeserializedLock() {
    ReentrantSleepLock lock = new ReentrantSleepLock();
    Condition condition = lock.newCondition();
    a.run(lock::lock);
    a.queue(() -> AwaitForm.AWAIT.await(condition));
    Object[] copies = DropIn.roundTrip(new Object[] {condition, lock});
    ReentrantSleepLock copy = (ReentrantSleepLock) copies[1];
    assertTrue(copy.tryLock());
    assertFalse(copy.hasWaiters((Condition) copies[0]));
  }
}
