package dev.interlock;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.interlock.barrier.Barrier;
import dev.interlock.testing.Action;
import dev.interlock.testing.AwaitForm;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Timeouts;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openjdk.jol.info.GraphLayout;
import org.openjdk.jol.vm.VM;

/** The memory that synchronizers take, allocate and keep. */
class FootprintTest extends ConcurrentTest {
  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"LIGHTSWITCH", "PETERSON_LOCK"})
  void anIdleOneTakesAtMost128Bytes(Subject subject) {
    assumeTrue(VM.current().sizeOfField("java.lang.Object") == 4, "needs compressed references");
    Object one = subject.create().whole();
    Object another = subject.create().whole();
    // What the two share cancels out.
    long bytes =
        GraphLayout.parseInstance(one, another).totalSize()
            - GraphLayout.parseInstance(one).totalSize();
    assertTrue(bytes > 0 && bytes <= 128, bytes + " bytes");
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"LIGHTSWITCH", "PETERSON_LOCK"})
  void uncontendedUseAllocatesNothing(Subject subject) throws InterruptedException {
    Lock lock = subject.create().lock();
    int rounds = 1_000;
    bytesAllocatedInUsing(lock, rounds); // Links the call sites.
    long bytes = bytesAllocatedInUsing(lock, rounds);
    assertTrue(bytes < 8L * rounds, bytes + " bytes"); // No object is that small.
  }

  @Test
  void noThreadIsKeptAfterItsWaitHasEnded() throws InterruptedException {
    Map<String, WeakReference<Thread>> departed = new HashMap<>();
    List<Object> synchronizers = new ArrayList<>();
    for (Subject subject : Subject.values()) {
      Subject.Sides sides = subject.create();
      Lock lock = sides.lock();
      synchronizers.add(sides);
      departed.put(
          subject + " owner",
          runToItsEnd(
              () -> {
                assertTrue(lock.tryLock());
                lock.unlock();
              }));
      if (Subject.withConditions().contains(subject)) {
        Condition condition = lock.newCondition();
        synchronizers.add(condition);
        departed.put(
            subject + " condition",
            runToItsEnd(
                () -> {
                  assertTrue(lock.tryLock());
                  assertFalse(AwaitForm.TIMED.await(condition, Timeouts.SHORT));
                  lock.unlock();
                }));
      }
      // The lock stays held, so no later unlock can be what tidies up.
      a.run(sides.blocker()::lock);
      if (Subject.thatPark().contains(subject)) {
        actor("ahead in " + subject).queue(lock::lockInterruptibly);
      }
      departed.put(
          subject + " time-out",
          runToItsEnd(() -> assertFalse(LockForm.TIMED.acquire(lock, Timeouts.SHORT))));
    }
    Barrier barrier = new Barrier(2, () -> {});
    synchronizers.add(barrier);
    departed.put(
        "barrier",
        runToItsEnd(
            () -> {
              barrier.arrive();
              barrier.await();
              assertThrows(TimeoutException.class, () -> barrier.await(Timeouts.SHORT.duration));
            }));

    try {
      eventually(
          () -> {
            System.gc();
            departed.values().removeIf(thread -> thread.refersTo(null));
            return departed.isEmpty();
          },
          () -> "still referenced: " + departed.keySet());
    } finally {
      Reference.reachabilityFence(synchronizers);
    }
  }

  @Test
  void aBarrierDoesNotGrowWithRoundsAndResets() throws Exception {
    Barrier barrier = new Barrier(2);
    long before = GraphLayout.parseInstance(barrier).totalSize();
    for (int i = 0; i < 1_000; i++) {
      barrier.arrive();
      barrier.arrive();
      barrier.arrive();
      barrier.reset();
    }
    assertEquals(before, GraphLayout.parseInstance(barrier).totalSize());
  }

  private static long bytesAllocatedInUsing(Lock lock, int rounds) throws InterruptedException {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    LockForm[] forms = {LockForm.LOCK, LockForm.INTERRUPTIBLY, LockForm.TRY, LockForm.TIMED};
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < rounds; i++) {
      for (LockForm form : forms) {
        assertTrue(form.acquire(lock));
        lock.unlock();
      }
    }
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  private static WeakReference<Thread> runToItsEnd(Action action) throws InterruptedException {
    AtomicReference<Throwable> failure = new AtomicReference<>();
    Thread thread =
        new Thread(
            () -> {
              try {
                action.run();
              } catch (Throwable thrown) {
                failure.set(thrown);
              }
            });
    thread.start();
    thread.join();
    assertNull(failure.get());
    return new WeakReference<>(thread);
  }
}
