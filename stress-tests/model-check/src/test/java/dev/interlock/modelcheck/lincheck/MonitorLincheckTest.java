package dev.interlock.modelcheck.lincheck;

import dev.interlock.Waiting;
import dev.interlock.monitor.Monitor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("Monitor")
public final class MonitorLincheckTest {
  @Test
  @Tag("exclusion")
  @Tag("ownership")
  @Tag("reentrancy")
  void triesAndUnlocksAsItsModelDoes() {
    Linearizability.checkWithOwners(Operations.class, LockOperations.ReentrantModel.class);
  }

  public static final class Operations extends LockOperations {
    public Operations() {
      this(new Monitor(Waiting.PARK));
    }

    private Operations(Monitor monitor) {
      super(monitor::tryEnter, monitor::leave);
    }
  }
}
