package dev.interlock.readwrite;

import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.junit.jupiter.api.Nested;

/** Checks the contract suite itself, against the lock that defines the contract. */
class ContractOnTheJdkTest {
  @Nested
  class Unfair extends ReadWriteLockDropIn<ReentrantReadWriteLock> {
    Unfair() {
      super(ReentrantReadWriteLock::new);
    }
  }

  @Nested
  class Fair extends ReadWriteLockDropIn<ReentrantReadWriteLock> {
    Fair() {
      super(() -> new ReentrantReadWriteLock(true));
    }
  }
}
