package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.readwrite.SeqLock;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SeqLock")
public final class SeqLockLincheckTest {
  @Test
  @Tag("consistency")
  @Tag("exclusion")
  void returnsNoTornOrStaleRead() {
    Linearizability.check(Operations.class, GuardedPair.class);
  }

  public static final class Operations {
    private final SeqLock lock = new SeqLock(Waiting.PARK);
    private final GuardedPair pair = new GuardedPair();

    @Operation
    public int write() {
      lock.writeLock().lock();
      try {
        return pair.write();
      } finally {
        lock.writeLock().unlock();
      }
    }

    @Operation
    public int read() {
      return lock.readInt(pair::read);
    }
  }
}
