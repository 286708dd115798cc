package dev.interlock.modelcheck.lincheck;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.lock.GroupLock;
import java.util.concurrent.atomic.AtomicInteger;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("GroupLock")
public final class GroupLockLincheckTest {
  @Test
  @Tag("exclusion")
  void guardsPlainFields() {
    Linearizability.check(Operations.class, GuardedPair.class);
  }

  /** Each operation unlocks: Lincheck reuses its threads, which remember what they hold. */
  public static final class Operations {
    private final GroupLock<Integer> lock = new GroupLock<>(Waiting.PARK);
    private final GuardedPair pair = new GuardedPair();
    private final AtomicInteger writers = new AtomicInteger();

    /** Each writer is a group of its own. */
    @Operation
    public int write() throws InterruptedException {
      try (Hold hold = lock.hold(writers.incrementAndGet())) {
        return pair.write();
      }
    }

    @Operation
    public int read() throws InterruptedException {
      try (Hold hold = lock.hold(0)) {
        return pair.read();
      }
    }
  }
}
