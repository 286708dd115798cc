package dev.interlock.testkit;

import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;

import org.junit.jupiter.api.Disabled;

/** Suites that fail, which only {@link HomemadeClassesTest} runs. */
final class Joined {
  private Joined() {}

  @Disabled("It must fail")
  static class TestThenSet extends LockContract {
    TestThenSet() {
      super(Homemade.TestThenSet::new);
    }
  }

  @Disabled("It must fail")
  static class Stack extends LockContract {
    Stack() {
      super(Homemade.Stack::new, OWNED, FIFO, PARKS);
    }
  }

  @Disabled("It must fail")
  static class NeverWakes extends LockContract {
    NeverWakes() {
      super(Homemade.NeverWakes::new, PARKS);
    }
  }

  @Disabled("It must fail")
  static class TwoLocks extends ReadWriteLockContract {
    TwoLocks() {
      super(Homemade.TwoLocks::new);
    }
  }

  @Disabled("It must fail")
  static class Conditions extends ConditionContract {
    Conditions() {
      super(Homemade.ConditionsOfAnotherLock::new);
    }
  }

  @Disabled("It must fail")
  static class DroppingQueue extends BlockingQueueContract {
    DroppingQueue() {
      super(Homemade.DroppingQueue::new);
    }
  }
}
