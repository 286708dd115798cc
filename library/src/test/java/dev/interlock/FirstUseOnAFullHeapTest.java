package dev.interlock;

import dev.interlock.barrier.Barrier;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.Lightswitch;
import dev.interlock.testing.ForkedJvm;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The JVM allocates when it first loads a class or links a VarHandle call. Each scenario runs in a
 * new JVM and fills the heap just before a step that must not fail runs for the first time.
 */
@Timeout(120)
class FirstUseOnAFullHeapTest {
  @ParameterizedTest
  @EnumSource
  void leavesNothingStuck(Scenario scenario) throws Exception {
    ForkedJvm.run(
        List.of("-Xmx8m", "-XX:+UseSerialGC", "-XX:-UseTLAB"), Program.class, scenario.name());
  }

  enum Scenario {
    WAITER_WAKES,
    CONDITION_WAIT_GIVES_UP,
    SPIN_LOCK_UNLOCKS,
    SEMAPHORE_RELEASES,
    SEMAPHORE_COMPLETES_FUTURES,
    BARRIER_ACTION_FAILS,
    LIGHTSWITCH_ACTION_FAILS,
    LIGHTSWITCH_UNLOCKS
  }

  @SuppressWarnings("LockNotBeforeTry") // The JVM ends with each scenario, held locks and all.
  static final class Program {
    private static Object[] ballast;
    private static volatile boolean acquired;

    public static void main(String[] arguments) throws Exception {
      switch (Scenario.valueOf(arguments[0])) {
        case WAITER_WAKES -> waiterWakes();
        case CONDITION_WAIT_GIVES_UP -> conditionWaitGivesUp();
        case SPIN_LOCK_UNLOCKS -> spinLockUnlocks();
        case SEMAPHORE_RELEASES -> semaphoreReleases();
        case SEMAPHORE_COMPLETES_FUTURES -> semaphoreCompletesFutures();
        case BARRIER_ACTION_FAILS -> barrierActionFails();
        case LIGHTSWITCH_ACTION_FAILS -> lightswitchActionFails();
        case LIGHTSWITCH_UNLOCKS -> lightswitchUnlocks();
      }
    }

    private static void waiterWakes() throws InterruptedException {
      SleepLock lock = new SleepLock(Waiting.PARK);
      lock.lock();
      Thread waiter =
          new Thread(
              () -> {
                lock.lock();
                acquired = true;
              });
      waiter.start();
      while (waiter.getState() != Thread.State.WAITING) {
        Thread.onSpinWait();
      }
      fillHeap();
      lock.unlock();
      waiter.join();
      ballast = null;
      check(acquired, "lock() threw", lock);
    }

    @SuppressWarnings("WaitNotInLoop") // Nobody signals.
    private static void conditionWaitGivesUp() throws InterruptedException {
      SleepLock lock = new SleepLock(Waiting.PARK);
      Thread waiter =
          new Thread(
              () -> {
                lock.lock();
                acquired = !lock.isHeldByCurrentThread();
                try {
                  lock.newCondition().await();
                } catch (Throwable interruptedOrOutOfMemory) {
                  acquired = lock.isHeldByCurrentThread();
                }
              });
      waiter.start();
      while (waiter.getState() != Thread.State.WAITING) {
        Thread.onSpinWait();
      }
      Thread.currentThread().interrupt(); // Links the call, which must work on the full heap.
      Thread.interrupted();
      fillHeap();
      waiter.interrupt();
      waiter.join();
      ballast = null;
      check(acquired, "await() left without the lock", lock);
    }

    private static void spinLockUnlocks() {
      SpinLock lock = new SpinLock();
      lock.lock();
      onFullHeap(lock::unlock);
      check(!lock.isLocked(), "still taken", lock);
    }

    private static void semaphoreReleases() {
      FifoSemaphore semaphore = new FifoSemaphore(0);
      onFullHeap(semaphore::release);
      check(semaphore.availablePermits() == 1, "a permit is lost", semaphore);
    }

    private static void semaphoreCompletesFutures() {
      FifoSemaphore semaphore = new FifoSemaphore(0);
      var first = semaphore.holdAsync();
      var needsHeap = semaphore.holdAsync(1, Runnable::run);
      var last = semaphore.holdAsync();
      onFullHeap(() -> semaphore.release(3));
      check(first.isDone() && last.isDone(), "a future is stranded", semaphore);
      first.join().close();
      last.join().close();
      check(semaphore.availablePermits() == 3, "a permit is lost to " + needsHeap, semaphore);
    }

    private static void barrierActionFails() throws BrokenBarrierException {
      Barrier barrier = new Barrier(2, Program::runOutOfMemory);
      barrier.arrive();
      try {
        barrier.arrive();
      } catch (OutOfMemoryError expected) {
        ballast = null;
      }
      check(barrier.isBroken(), "not broken", barrier);
    }

    private static void lightswitchActionFails() {
      Lightswitch lightswitch = Lightswitch.of(Program::runOutOfMemory, () -> {});
      try {
        lightswitch.lock();
      } catch (OutOfMemoryError expected) {
        ballast = null;
      }
      check(lightswitch.toString().contains("[0 in"), "not idle", lightswitch);
    }

    private static void lightswitchUnlocks() {
      Lightswitch lightswitch = Lightswitch.of(() -> {}, () -> {});
      lightswitch.lock();
      lightswitch.lock();
      onFullHeap(lightswitch::unlock);
      check(lightswitch.getOccupancy() == 1, "still in", lightswitch);
    }

    private static void onFullHeap(Runnable step) {
      fillHeap();
      try {
        step.run();
      } finally {
        ballast = null;
      }
    }

    private static void runOutOfMemory() {
      throw fillHeap();
    }

    /** Returns the error that even the smallest allocation met. */
    private static OutOfMemoryError fillHeap() {
      for (int size = 1 << 16; ; ) {
        try {
          Object[] link = new Object[size];
          link[0] = ballast;
          ballast = link;
        } catch (OutOfMemoryError e) {
          if (size == 1) {
            return e;
          }
          size /= 16;
        }
      }
    }

    private static void check(boolean condition, String problem, Object subject) {
      if (!condition) {
        throw new AssertionError(problem + ": " + subject);
      }
    }
  }
}
