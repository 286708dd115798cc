package dev.interlock.testing;

import static dev.interlock.testing.Trait.FIFO;
import static dev.interlock.testing.Trait.REENTRANT;

import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Nested;

/** Checks the contract suites themselves, against the locks that define the contracts. */
class ContractsOnTheJdkTest {
  @Nested
  class Unfair extends LockContract {
    Unfair() {
      super(ReentrantLock::new, REENTRANT);
    }
  }

  @Nested
  class Fair extends LockContract {
    Fair() {
      super(() -> new ReentrantLock(true), REENTRANT, FIFO);
    }
  }

  @Nested
  class UnfairConditions extends ConditionContract {
    UnfairConditions() {
      super(ReentrantLock::new, REENTRANT);
    }
  }

  @Nested
  class FairConditions extends ConditionContract {
    FairConditions() {
      super(() -> new ReentrantLock(true), REENTRANT);
    }
  }
}
