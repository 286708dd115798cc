package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.lock.SleepLock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SleepLock")
public final class SleepLockLincheckTest {
  @Test
  @Tag("exclusion")
  @Tag("ownership")
  void triesAndUnlocksAsItsModelDoes() {
    Linearizability.checkWithOwners(Operations.class, LockOperations.Model.class);
  }

  public static final class Operations extends LockOperations {
    public Operations() {
      super(new SleepLock(Waiting.PARK));
    }
  }
}
