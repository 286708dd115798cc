package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.monitor.HoareMonitor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("HoareMonitor")
public final class HoareMonitorLincheckTest {
  @Test
  @Tag("exclusion")
  @Tag("ownership")
  @Tag("reentrancy")
  void triesAndUnlocksAsItsModelDoes() {
    Linearizability.checkWithOwners(Operations.class, LockOperations.ReentrantModel.class);
  }

  public static final class Operations extends LockOperations {
    public Operations() {
      this(new HoareMonitor(Waiting.PARK));
    }

    private Operations(HoareMonitor monitor) {
      super(monitor::tryEnter, monitor::leave);
    }
  }
}
