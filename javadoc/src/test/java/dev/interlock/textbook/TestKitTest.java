package dev.interlock.textbook;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import dev.interlock.testkit.LockContract;
import dev.interlock.testkit.Trait;
import dev.interlock.textbook.wrong.LostWakeupLock;
import dev.interlock.textbook.wrong.SwappedPetersonLock;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** The test kit passes the textbook's locks, and fails the wrong attempts at them. */
class TestKitTest {
  @Nested
  class Peterson extends LockContract {
    Peterson() {
      super(
          PetersonLock::new,
          lock -> new AsLock(() -> lock.lock(0), () -> lock.unlock(0)),
          lock -> new AsLock(() -> lock.lock(1), () -> lock.unlock(1)));
    }
  }

  @Nested
  class Sleep extends LockContract {
    Sleep() {
      super(
          () -> {
            SleepLock lock = new SleepLock();
            return new AsLock(lock::lock, lock::unlock);
          },
          Trait.OWNED,
          Trait.PARKS);
    }
  }

  @Test
  void theSwappedStoresLetTwoIn() {
    assertFails(Wrong.SwappedPeterson.class, "two threads held the lock at once");
  }

  @Test
  void theLostWakeupHangs() {
    assertFails(Wrong.LostWakeup.class, "LostWakeupLock.lock(");
  }

  private static void assertFails(Class<?> suite, String seen) {
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(selectMethod(suite, "twoThreadsThatAskAtTheSameInstantGoInOneByOne"))
                .configurationParameter(
                    "junit.jupiter.conditions.deactivate", "org.junit.*DisabledCondition")
                .build(),
            listener);
    assumeTrue(listener.getSummary().getTestsAbortedCount() == 0, "the race needs two free CPUs");
    assertTrue(listener.getSummary().getTestsFailedCount() > 0, "the wrong lock passed");
    String message = listener.getSummary().getFailures().get(0).getException().getMessage();
    assertTrue(message.contains(seen), message);
  }

  /** Suites that fail, which only this class runs. */
  static final class Wrong {
    private Wrong() {}

    @Disabled("It must fail")
    static class SwappedPeterson extends LockContract {
      SwappedPeterson() {
        super(
            SwappedPetersonLock::new,
            lock -> new AsLock(() -> lock.lock(0), () -> lock.unlock(0)),
            lock -> new AsLock(() -> lock.lock(1), () -> lock.unlock(1)));
      }
    }

    @Disabled("It must fail")
    static class LostWakeup extends LockContract {
      LostWakeup() {
        super(
            () -> {
              LostWakeupLock lock = new LostWakeupLock();
              return new AsLock(lock::lock, lock::unlock);
            });
      }
    }
  }

  private record AsLock(Runnable enter, Runnable leave) implements Lock {
    @Override
    public void lock() {
      enter.run();
    }

    @Override
    public void unlock() {
      leave.run();
    }

    @Override
    public void lockInterruptibly() {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean tryLock() {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Condition newCondition() {
      throw new UnsupportedOperationException();
    }
  }
}
