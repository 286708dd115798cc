package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.lock.ReentrantSleepLock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("ReentrantSleepLock")
public final class ReentrantSleepLockLincheckTest {
  @Test
  @Tag("exclusion")
  @Tag("ownership")
  @Tag("reentrancy")
  void triesAndUnlocksAsItsModelDoes() {
    Linearizability.checkWithOwners(Operations.class, LockOperations.ReentrantModel.class);
  }

  public static final class Operations extends LockOperations {
    public Operations() {
      super(new ReentrantSleepLock(Waiting.PARK));
    }
  }
}
