package dev.interlock.readwrite;

import dev.interlock.Waiting;
import dev.interlock.testing.ForkedJvm;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Each scenario runs in a new JVM, and uses up the heap or the stack just before a release runs for
 * the first time. That is when the JVM links its calls and loads its classes.
 */
@Timeout(120)
class ExhaustionTest {
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "UPGRADER_.*")
  void leavesNothingStuck(Scenario scenario) throws Exception {
    fork(scenario, Rule.PHASE_FAIR);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(READER|WRITER)_.*")
  void leavesNoSleepReadWriteLockStuck(Scenario scenario) throws Exception {
    fork(scenario, Rule.SLEEP);
    fork(scenario, Rule.FAIR_SLEEP);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "UPGRADER_.*")
  void leavesNoUpgradableLockStuck(Scenario scenario) throws Exception {
    fork(scenario, Rule.SLEEP);
    fork(scenario, Rule.FAIR_SLEEP);
  }

  /** An acquire's last step takes more stack than its first if only the first is compiled. */
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "UPGRADER_.*_STACK")
  void leavesNoUpgradableLockStuckWhenHalfCompiled(Scenario scenario) throws Exception {
    String exclude = "-XX:CompileCommand=exclude," + ReadWriteAlgorithm.class.getName();
    ForkedJvm.run(
        List.of("-Xbatch", "-Xss256k", exclude + "::detachRead", exclude + "::moveReadsUnderWrite"),
        Program.class,
        scenario.name(),
        Rule.SLEEP.name());
  }

  private static void fork(Scenario scenario, Rule rule) throws Exception {
    ForkedJvm.run(
        List.of("-Xint", "-Xmx8m", "-XX:+UseSerialGC", "-XX:-UseTLAB"),
        Program.class,
        scenario.name(),
        rule.name());
  }

  enum Scenario {
    READER_UNLOCKS,
    WRITER_UNLOCKS,
    WRITER_ADMITS_A_READER,
    WRITER_UNLOCKS_ON_A_FULL_STACK,
    UPGRADER_UNLOCKS,
    UPGRADER_THAT_NEVER_READ_WRITES,
    UPGRADER_LOCKS_ON_A_FULL_STACK,
    UPGRADER_WRITES_ON_A_FULL_STACK,
    UPGRADER_UNLOCKS_ON_A_FULL_STACK,
    SEQ_LOCK_UNLOCKS,
    SECTION_CLOSES,
    PIN_CLOSES
  }

  // The JVM ends with each scenario, held locks and all.
  @SuppressWarnings({"LockNotBeforeTry", "MustBeClosedChecker"})
  static final class Program {
    private static Object[] ballast;

    public static void main(String[] arguments) {
      Rule rule = Rule.valueOf(arguments[1]);
      AbstractReadWriteLock lock =
          rule == Rule.PHASE_FAIR
              ? new PhaseFairReadWriteLock(Waiting.PARK)
              : new SleepReadWriteLock(rule == Rule.FAIR_SLEEP, Waiting.PARK);
      switch (Scenario.valueOf(arguments[0])) {
        case READER_UNLOCKS -> unlocks(lock.readLock(), lock.writeLock());
        case WRITER_UNLOCKS -> unlocks(lock.writeLock(), lock.writeLock());
        case WRITER_ADMITS_A_READER -> {
          lock.writeLock().lock();
          Thread reader = queue(lock.readLock());
          queue(lock.writeLock());
          onFullHeap(
              () -> {
                lock.writeLock().unlock();
                while (reader.isAlive()) { // It may have to let itself in.
                  Thread.onSpinWait();
                }
              });
          check(lock.getReadLockCount() == 1, lock);
        }
        case WRITER_UNLOCKS_ON_A_FULL_STACK -> {
          lock.writeLock().lock();
          unlockAsDeepAsPossible(lock.writeLock());
          check(!lock.isWriteLocked(), lock);
        }
        case UPGRADER_UNLOCKS -> unlocks(upgradable(lock), lock.writeLock());
        case UPGRADER_THAT_NEVER_READ_WRITES -> {
          Lock write = lock.writeLock();
          write.lock();
          upgradable(lock).lock();
          write.unlock();
          try {
            onFullHeap(write::lock);
          } catch (OutOfMemoryError e) {
            check(!lock.isWriteLocked(), lock);
            write.lock();
          }
          write.unlock();
          upgradable(lock).unlock();
          checkFree(lock);
        }
        case UPGRADER_LOCKS_ON_A_FULL_STACK -> {
          lockAsDeepAsPossible(upgradable(lock));
          upgradable(lock).unlock();
          checkFree(lock);
        }
        case UPGRADER_WRITES_ON_A_FULL_STACK -> {
          upgradable(lock).lock();
          lockAsDeepAsPossible(lock.writeLock());
          lock.writeLock().unlock();
          upgradable(lock).unlock();
          checkFree(lock);
        }
        case UPGRADER_UNLOCKS_ON_A_FULL_STACK -> {
          upgradable(lock).lock();
          unlockAsDeepAsPossible(upgradable(lock));
          checkFree(lock);
        }
        case SEQ_LOCK_UNLOCKS -> {
          Lock write = new SeqLock().writeLock();
          unlocks(write, write);
        }
        case PIN_CLOSES -> {
          Rcu<AtomicInteger> rcu = new Rcu<>(new AtomicInteger(), AtomicInteger::incrementAndGet);
          Rcu.Pin<AtomicInteger> pin = rcu.pin();
          AtomicInteger reclaims = pin.get();
          rcu.close();
          onFullHeap(pin::close);
          check(reclaims.get() == 1, rcu);
        }
        case SECTION_CLOSES -> {
          Rcu<AtomicInteger> rcu = new Rcu<>(new AtomicInteger(), AtomicInteger::incrementAndGet);
          Rcu.Section<AtomicInteger> section = rcu.enter();
          AtomicInteger reclaims = section.get();
          rcu.close();
          onFullHeap(section::close);
          check(reclaims.get() == 1, rcu);
        }
      }
    }

    private static void unlocks(Lock held, Lock next) {
      held.lock();
      onFullHeap(held::unlock);
      check(next.tryLock(), next);
    }

    private static Thread queue(Lock lock) {
      Thread waiter = new Thread(lock::lock);
      waiter.setDaemon(true);
      waiter.start();
      while (waiter.getState() != Thread.State.WAITING) {
        Thread.onSpinWait();
      }
      return waiter;
    }

    /** Tries at every depth on the way back from an overflow, until the unlock has room. */
    @SuppressWarnings("InfiniteRecursion")
    private static void unlockAsDeepAsPossible(Lock lock) {
      try {
        unlockAsDeepAsPossible(lock);
      } catch (StackOverflowError e) {
        lock.unlock();
      }
    }

    /** The same for an acquire. It first runs with room, until it is compiled if it may be. */
    private static void lockAsDeepAsPossible(Lock lock) {
      for (int i = 0; i < 20_000; i++) {
        lock.lock();
        lock.unlock();
      }
      lockOnTheWayBack(lock);
    }

    @SuppressWarnings("InfiniteRecursion")
    private static void lockOnTheWayBack(Lock lock) {
      try {
        lockOnTheWayBack(lock);
      } catch (StackOverflowError e) {
        lock.lock();
      }
    }

    private static Lock upgradable(AbstractReadWriteLock lock) {
      return ((SleepReadWriteLock) lock).upgradableLock();
    }

    private static void checkFree(AbstractReadWriteLock lock) {
      check(!lock.isWriteLocked() && lock.getReadLockCount() == 0, lock);
      check(upgradable(lock).tryLock() && lock.writeLock().tryLock(), lock);
    }

    private static void onFullHeap(Runnable step) {
      for (int size = 1 << 16; size > 0; ) {
        try {
          Object[] link = new Object[size];
          link[0] = ballast;
          ballast = link;
        } catch (OutOfMemoryError e) {
          size /= 16;
        }
      }
      try {
        step.run();
      } finally {
        ballast = null;
      }
    }

    private static void check(boolean condition, Object subject) {
      if (!condition) {
        throw new AssertionError("stuck: " + subject);
      }
    }
  }
}
