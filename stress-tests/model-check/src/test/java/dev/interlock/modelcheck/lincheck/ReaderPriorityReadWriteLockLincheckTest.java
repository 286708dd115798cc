package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("ReaderPriorityReadWriteLock")
public final class ReaderPriorityReadWriteLockLincheckTest {
  @Test
  @Tag("exclusion")
  void guardsPlainFields() {
    Linearizability.check(Operations.class, GuardedPair.class);
  }

  public static final class Operations extends GuardedPair.Operations {
    public Operations() {
      super(new ReaderPriorityReadWriteLock(Waiting.PARK));
    }
  }
}
