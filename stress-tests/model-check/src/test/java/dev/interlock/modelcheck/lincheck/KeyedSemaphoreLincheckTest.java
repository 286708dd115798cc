package dev.interlock.modelcheck.lincheck;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.semaphore.KeyedSemaphore;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("KeyedSemaphore")
public final class KeyedSemaphoreLincheckTest {
  @Test
  @Tag("exclusion")
  void onePermitGuardsPlainFields() {
    Linearizability.check(Operations.class, GuardedPair.class);
  }

  /** Each operation closes its hold, so the key keeps falling idle. */
  public static final class Operations {
    private final KeyedSemaphore<Integer> semaphore = new KeyedSemaphore<>(1, Waiting.PARK);
    private final GuardedPair pair = new GuardedPair();

    @Operation
    public int write() {
      try (Hold hold = semaphore.holdUninterruptibly(0)) {
        return pair.write();
      }
    }

    @Operation
    public int read() {
      try (Hold hold = semaphore.holdUninterruptibly(0)) {
        return pair.read();
      }
    }
  }
}
