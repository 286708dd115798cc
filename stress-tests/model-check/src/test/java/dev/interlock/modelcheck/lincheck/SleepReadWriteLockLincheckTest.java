package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.readwrite.SleepReadWriteLock;
import java.util.concurrent.locks.Lock;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SleepReadWriteLock")
public final class SleepReadWriteLockLincheckTest {
  @Test
  @Tag("exclusion")
  void guardsPlainFields() {
    Linearizability.check(Operations.class, GuardedPair.class);
  }

  @Test
  @Tag("exclusion")
  void guardsPlainFieldsWhenFair() {
    Linearizability.check(FairOperations.class, GuardedPair.class);
  }

  @Test
  @Tag("upgrade")
  void anUpgradeWritesOnWhatItRead() {
    Linearizability.check(UpgradeOperations.class, GuardedPair.class);
  }

  public static final class UpgradeOperations extends GuardedPair.Operations {
    private final Lock upgradable;

    public UpgradeOperations() {
      this(new SleepReadWriteLock(Waiting.PARK));
    }

    private UpgradeOperations(SleepReadWriteLock lock) {
      super(lock);
      upgradable = lock.upgradableLock();
    }

    @Operation
    public int readAndWrite() {
      upgradable.lock();
      try {
        int seen = read();
        return write() - seen;
      } finally {
        upgradable.unlock();
      }
    }
  }

  public static final class FairOperations extends GuardedPair.Operations {
    public FairOperations() {
      super(new SleepReadWriteLock(true, Waiting.PARK));
    }
  }

  public static final class Operations extends GuardedPair.Operations {
    public Operations() {
      super(new SleepReadWriteLock(Waiting.PARK));
    }
  }
}
