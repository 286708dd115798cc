package dev.interlock.modelcheck.lincheck;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.lock.KeyedLock;
import java.util.List;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("KeyedLock")
public final class KeyedLockLincheckTest {
  @Test
  @Tag("exclusion")
  @Tag("all-or-nothing")
  void guardsPlainFields() {
    Linearizability.check(Operations.class, GuardedPair.class);
  }

  /** Each operation unlocks: Lincheck reuses its threads, which remember what they hold. */
  public static final class Operations {
    private final KeyedLock<Integer> lock = new KeyedLock<>(Waiting.PARK);
    private final GuardedPair pair = new GuardedPair();

    @Operation
    public int write() {
      try (Hold hold = lock.holdAllUninterruptibly(List.of(0, 1))) {
        return pair.write();
      }
    }

    @Operation
    public int read() {
      try (Hold hold = lock.holdUninterruptibly(0)) {
        return pair.read();
      }
    }
  }
}
