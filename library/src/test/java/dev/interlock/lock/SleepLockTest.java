package dev.interlock.lock;

import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.CONDITIONS;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.testkit.ConditionContract;
import dev.interlock.testkit.LockContract;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SleepLock")
class SleepLockTest extends SleepLockBehavior {
  @Nested
  class Default extends LockContract {
    Default() {
      super(SleepLock::new, OWNED, PARKS, CONDITIONS, DROP_IN);
    }
  }

  @Nested
  class Fair extends LockContract {
    Fair() {
      super(() -> new SleepLock(true), OWNED, FIFO, PARKS, CONDITIONS, DROP_IN);
    }
  }

  @Nested
  class Spinning extends LockContract {
    Spinning() {
      super(() -> new SleepLock(Waiting.SPIN), OWNED, CONDITIONS, DROP_IN);
    }
  }

  @Nested
  class Conditions extends ConditionContract {
    Conditions() {
      super(SleepLock::new, OWNED, PARKS, DROP_IN);
    }
  }

  @Nested
  class FairParkingConditions extends ConditionContract {
    FairParkingConditions() {
      super(() -> new SleepLock(true, Waiting.PARK), OWNED, PARKS, DROP_IN);
    }
  }

  @Override
  AbstractSleepLock newLock(boolean fair, Waiting waiting) {
    return new SleepLock(fair, waiting);
  }

  @Test
  void isFairOnlyOnRequest() {
    assertFalse(new SleepLock().isFair());
    assertFalse(new SleepLock(false).isFair());
    assertFalse(new SleepLock(Waiting.PARK).isFair());
    assertTrue(new SleepLock(true).isFair());
    assertTrue(new SleepLock(true, Waiting.PARK).isFair());
  }

  @Tag("ownership")
  @Test
  void misuseNamesTheLockAndTheThreads() {
    SleepLock lock = new SleepLock().named("accounts");
    a.run(lock::lock);
    assertMentions(
        b.fails(IllegalMonitorStateException.class, lock::unlock),
        "accounts",
        "actor-A",
        "actor-B");
    assertMentions(a.fails(IllegalMonitorStateException.class, lock::lock), "accounts", "actor-A");
  }
}
