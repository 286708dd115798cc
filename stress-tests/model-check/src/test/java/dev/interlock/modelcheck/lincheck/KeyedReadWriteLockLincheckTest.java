package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.readwrite.KeyedReadWriteLock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("KeyedReadWriteLock")
public final class KeyedReadWriteLockLincheckTest {
  @Test
  @Tag("exclusion")
  void guardsPlainFields() {
    Linearizability.check(Operations.class, GuardedPair.class);
  }

  public static final class Operations extends GuardedPair.Operations {
    public Operations() {
      super(new KeyedReadWriteLock<Integer>(Waiting.PARK).forKey(0));
    }
  }
}
