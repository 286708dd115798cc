package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("PhaseFairReadWriteLock")
public final class PhaseFairReadWriteLockLincheckTest {
  @Test
  @Tag("exclusion")
  void guardsPlainFields() {
    Linearizability.check(Operations.class, GuardedPair.class);
  }

  public static final class Operations extends GuardedPair.Operations {
    public Operations() {
      super(new PhaseFairReadWriteLock(Waiting.PARK));
    }
  }
}
