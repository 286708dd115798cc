package dev.interlock.testkit;

import static dev.interlock.testkit.Trait.CONDITIONS;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static dev.interlock.testkit.Trait.REENTRANT;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import org.junit.jupiter.api.Nested;

/** Checks the suites themselves, against the classes that define the contracts. */
class JdkClassesTest {
  @Nested
  class Unfair extends LockContract {
    Unfair() {
      super(ReentrantLock::new, REENTRANT, OWNED, PARKS, CONDITIONS, DROP_IN);
    }
  }

  @Nested
  class Fair extends LockContract {
    Fair() {
      super(() -> new ReentrantLock(true), REENTRANT, OWNED, FIFO, PARKS, CONDITIONS, DROP_IN);
    }
  }

  @Nested
  class UnfairConditions extends ConditionContract {
    UnfairConditions() {
      super(ReentrantLock::new, REENTRANT, OWNED, PARKS, DROP_IN);
    }
  }

  @Nested
  class FairConditions extends ConditionContract {
    FairConditions() {
      super(() -> new ReentrantLock(true), REENTRANT, OWNED, PARKS, DROP_IN);
    }
  }

  @Nested
  class ConditionsWithoutTraits extends ConditionContract {
    ConditionsWithoutTraits() {
      super(ReentrantLock::new);
    }
  }

  @Nested
  class FairReadWrite extends ReadWriteLockContract {
    FairReadWrite() {
      super(() -> new ReentrantReadWriteLock(true), REENTRANT, OWNED, FIFO, CONDITIONS);
    }
  }

  @Nested
  class Stamped extends ReadWriteLockContract {
    Stamped() {
      super(() -> new StampedLock().asReadWriteLock());
    }
  }

  @Nested
  class Array extends BlockingQueueContract {
    Array() {
      super(ArrayBlockingQueue::new, PARKS, DROP_IN);
    }
  }

  @Nested
  class Linked extends BlockingQueueContract {
    Linked() {
      super(LinkedBlockingQueue::new, PARKS);
    }
  }

  @Nested
  class LinkedDeque extends BlockingQueueContract {
    LinkedDeque() {
      super(LinkedBlockingDeque::new, PARKS);
    }
  }

  @Nested
  class Unbounded extends BlockingQueueContract {
    Unbounded() {
      super(capacity -> new LinkedTransferQueue<>());
    }
  }
}
