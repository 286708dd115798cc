package dev.interlock.semaphore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.ForkedJvm;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A try is not refused because another thread is passing through, which need not wait either. */
class FalseRefusalTest extends ConcurrentTest {
  enum Scenario {
    SEMAPHORE_IS_RESIZED,
    LIGHTSWITCH_OVER_A_FIFO_SEMAPHORE,
    LIGHTSWITCH_OVER_A_JDK_SEMAPHORE
  }

  /** The interpreter makes each window wide. */
  @ParameterizedTest
  @EnumSource
  void isNeverRefused(Scenario scenario) throws Exception {
    ForkedJvm.run(List.of("-Xint"), Program.class, scenario.name());
  }

  @Test
  void whoeverSeesAReleaseCanTakeWhatItsWaitersLeave() {
    List<Actor> others = actors(100);
    for (int round = 0; round < 5; round++) {
      FifoSemaphore semaphore = new FifoSemaphore(0, Waiting.PARK);
      List<Call<Void>> calls = new ArrayList<>();
      others.forEach(other -> calls.add(other.queue(semaphore::acquire)));
      Call<Boolean> latecomer =
          a.startGet(
              () -> {
                while (semaphore.availablePermits() == 0) { // Until the release shows.
                  Thread.onSpinWait();
                }
                return semaphore.tryAcquire();
              });
      semaphore.release(others.size() + 1);
      assertTrue(latecomer.join());
      calls.forEach(Call::join);
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // There is nothing in between to throw.
  static final class Program {
    private static final int TRIES = 300_000;

    public static void main(String[] arguments) throws InterruptedException {
      switch (Scenario.valueOf(arguments[0])) {
        case SEMAPHORE_IS_RESIZED -> resized(FifoSemaphore.bounded(100, Waiting.PARK));
        case LIGHTSWITCH_OVER_A_FIFO_SEMAPHORE -> shared(Lightswitch.over(new FifoSemaphore(1)));
        case LIGHTSWITCH_OVER_A_JDK_SEMAPHORE -> shared(Lightswitch.over(new Semaphore(1, true)));
      }
    }

    private static void resized(FifoSemaphore semaphore) throws InterruptedException {
      tryBeside(
          semaphore::tryAcquire,
          semaphore::release,
          () -> semaphore.resize(100),
          () -> {
            semaphore.acquire();
            semaphore.release();
          });
    }

    private static void shared(Lightswitch lightswitch) throws InterruptedException {
      tryBeside(
          lightswitch::tryLock,
          lightswitch::unlock,
          () -> {
            lightswitch.lock();
            lightswitch.unlock();
          });
    }

    private static void tryBeside(BooleanSupplier attempt, Runnable release, Action... others)
        throws InterruptedException {
      AtomicBoolean done = new AtomicBoolean();
      Semaphore running = new Semaphore(0);
      for (Action other : others) {
        new Thread(() -> repeat(other, running, done)).start();
      }
      running.acquire(others.length);
      int refusals = 0;
      try {
        for (int i = 0; i < TRIES; i++) {
          if (attempt.getAsBoolean()) {
            release.run();
          } else {
            refusals++;
          }
        }
      } finally {
        done.set(true);
      }
      assertEquals(0, refusals, "refusals");
    }

    private static void repeat(Action action, Semaphore running, AtomicBoolean done) {
      running.release();
      try {
        while (!done.get()) {
          action.run();
        }
      } catch (Exception e) {
        e.printStackTrace();
        System.exit(1);
      }
    }
  }
}
