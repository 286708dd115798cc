package dev.interlock.modelcheck.lincheck;

import dev.interlock.lock.SpinLock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SpinLock")
public final class SpinLockLincheckTest {
  @Test
  @Tag("exclusion")
  @Tag("ownership")
  void triesAndUnlocksAsItsModelDoes() {
    Linearizability.checkWithOwners(Operations.class, LockOperations.Model.class);
  }

  public static final class Operations extends LockOperations {
    public Operations() {
      super(new SpinLock());
    }
  }
}
