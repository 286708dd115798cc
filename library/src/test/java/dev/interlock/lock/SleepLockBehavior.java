package dev.interlock.lock;

import static dev.interlock.testing.Eventually.letPass;
import static dev.interlock.testing.Messages.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Waiter;
import dev.interlock.testing.Actor;
import dev.interlock.testing.AwaitForm;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Timeouts;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the two sleep locks promise beyond the contract of every lock. */
abstract class SleepLockBehavior extends ConcurrentTest {
  private static final Duration PAST_THE_BOUND = Duration.ofMillis(2);

  abstract AbstractSleepLock newLock(boolean fair, Waiting waiting);

  @Tag("no-starvation")
  @ParameterizedTest
  @EnumSource
  void aWaiterOfOverAMillisecondIsHandedTheLock(Waiting waiting) {
    AbstractSleepLock lock = newLock(false, waiting);
    for (LockForm form : List.of(LockForm.TRY, LockForm.TIMED, LockForm.DURATION)) {
      a.run(lock::lock);
      Call<Void> waiter = b.start(lock::lock).until(() -> lock.hasQueuedThread(b.thread()));
      letPass(PAST_THE_BOUND);
      assertFalse(
          a.get(
              () -> {
                lock.unlock();
                return form.acquire(lock, Timeouts.ZERO);
              }));
      waiter.join();
      b.run(lock::unlock);
    }
  }

  @Tag("no-starvation")
  @Test
  void aGreedyHolderOfHalfAMillisecondRelocksAtMostOnce() {
    AbstractSleepLock lock = newLock(false, Waiting.ADAPTIVE);
    a.run(lock::lock);
    Call<Void> waiter = b.queue(lock::lock);
    int relocks =
        a.get(
            () -> {
              int count = -1;
              do {
                count++;
                letPass(Duration.ofNanos(500_000));
                lock.unlock();
              } while (count < 100 && lock.tryLock());
              return count;
            });
    waiter.join();
    assertTrue(relocks <= 1, relocks + " relocks");
  }

  @Tag("no-starvation")
  @Tag("conditions")
  @Test
  void aSignalledWaiterIsHandedTheLockToo() {
    AbstractSleepLock lock = newLock(false, Waiting.ADAPTIVE);
    Condition condition = lock.newCondition();
    b.run(lock::lock);
    Call<Boolean> waiter = b.queueGet(() -> AwaitForm.AWAIT.await(condition));
    a.run(lock::lock);
    a.run(condition::signal);
    letPass(PAST_THE_BOUND);
    assertFalse(
        a.get(
            () -> {
              lock.unlock();
              return lock.tryLock();
            }));
    assertTrue(waiter.join());
  }

  @Tag("no-starvation")
  @Tag("fifo")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void servesWaitersOldestFirst(boolean fair) {
    AbstractSleepLock lock = newLock(fair, Waiting.PARK);
    List<Actor> waiters = actors(5);
    a.run(lock::lock);
    List<Call<Void>> calls = waiters.stream().map(waiter -> waiter.queue(lock::lock)).toList();
    a.run(lock::unlock);
    for (int i = 0; i < waiters.size(); i++) {
      calls.get(i).join();
      assertEquals(waiters.size() - i - 1, lock.getQueueLength());
      waiters.get(i).run(lock::unlock);
    }
  }

  @Tag("fifo")
  @Tag("conditions")
  @Test
  void aSignalledWaiterQueuesWhenItIsSignalled() {
    AbstractSleepLock lock = newLock(true, Waiting.ADAPTIVE);
    Condition condition = lock.newCondition();
    b.run(lock::lock);
    Call<Boolean> signalled = b.queueGet(() -> AwaitForm.AWAIT.await(condition));
    a.run(lock::lock);
    Call<Void> earlier = c.queue(lock::lock);
    a.run(condition::signal);
    Call<Void> later = d.queue(lock::lock);
    a.run(lock::unlock);
    earlier.join();
    c.run(lock::unlock);
    assertTrue(signalled.join());
    b.run(lock::unlock);
    later.join();
  }

  /** A real waiter may win a freed lock by luck. One that never runs can only be handed it. */
  @Tag("no-starvation")
  @Test
  void theHandOffDoesNotNeedTheWaiterToRun() {
    AbstractSleepLock lock = newLock(false, Waiting.PARK);
    a.run(lock::lock);
    Waiter stalled = queueWithoutRunning(b, lock.mutex);
    letPass(PAST_THE_BOUND);
    a.run(lock::unlock);
    assertTrue(stalled.isGranted());
    assertSame(b.thread(), lock.getOwner());
  }

  @Tag("no-starvation")
  @Test
  void aBurstOfUnlocksDelaysTheHandOffByAtMost32() {
    AbstractSleepLock lock = newLock(false, Waiting.PARK);
    a.run(lock::lock);
    queueWithoutRunning(b, lock.mutex);
    long queued = System.nanoTime();
    a.run(
        () -> {
          int late = 0;
          do {
            late += System.nanoTime() - queued >= 1_000_000 ? 1 : 0;
            assertTrue(late <= 32, "too many unlocks after the millisecond");
            lock.unlock();
          } while (lock.tryLock());
        });
    assertSame(b.thread(), lock.getOwner());
  }

  /** An unlock that frees the lock wakes only the oldest waiter, which may be just leaving. */
  @Tag("wake-up")
  @Tag("cancellation")
  @Test
  void aWaiterThatLeavesAFreeLockPassesItOn() {
    AbstractSleepLock lock = newLock(false, Waiting.PARK);
    Waiter leaver = queueWithoutRunning(a, lock.mutex);
    Waiter stayer = b.get(lock.mutex::newWaiter);
    enqueue(lock.mutex, stayer);
    Call<Void> next = b.queue(() -> lock.mutex.await(stayer, Deadline.UNINTERRUPTIBLE));
    assertTrue(lock.mutex.cancel(leaver));
    next.join();
    assertSame(b.thread(), lock.getOwner());
  }

  @Test
  void reportsItsOwnerAndItsQueue() {
    AbstractSleepLock lock = newLock(false, Waiting.ADAPTIVE);
    assertFalse(lock.isLocked());
    assertNull(lock.getOwner());
    assertFalse(lock.hasQueuedThreads());

    a.run(lock::lock);
    Call<Void> first = b.queue(lock::lockInterruptibly);
    Call<Void> second = c.queue(lock::lock);
    assertTrue(lock.isLocked());
    assertTrue(a.get(lock::isHeldByCurrentThread));
    assertFalse(lock.isHeldByCurrentThread());
    assertSame(a.thread(), lock.getOwner());
    assertTrue(lock.hasQueuedThreads());
    assertTrue(lock.hasQueuedThread(b.thread()));
    assertFalse(lock.hasQueuedThread(a.thread()));
    assertThrows(NullPointerException.class, () -> lock.hasQueuedThread(null));
    assertEquals(2, lock.getQueueLength());
    assertEquals(List.of(b.thread(), c.thread()), List.copyOf(lock.getQueuedThreads()));
    assertMentions(lock, lock.getClass().getSimpleName(), "actor-A", "2 waiting");

    b.interrupt();
    first.fails(InterruptedException.class);
    assertEquals(List.of(c.thread()), List.copyOf(lock.getQueuedThreads()));
    a.run(lock::unlock);
    second.join();
    assertSame(c.thread(), lock.getOwner());
    assertFalse(a.get(lock::isHeldByCurrentThread));
    assertEquals(0, lock.getQueueLength());
  }

  @Tag("conditions")
  @Test
  void reportsTheWaitersOfItsOwnConditionsToItsOwner() {
    AbstractSleepLock lock = newLock(false, Waiting.ADAPTIVE);
    Condition condition = lock.newCondition();
    b.run(lock::lock);
    Call<Boolean> waiter = b.queueGet(() -> AwaitForm.AWAIT.await(condition));

    List<Function<Condition, ?>> queries =
        List.of(lock::hasWaiters, lock::getWaitQueueLength, lock::getWaitingThreads);
    Condition foreign = newLock(false, Waiting.ADAPTIVE).newCondition();
    a.run(lock::lock);
    for (Function<Condition, ?> query : queries) {
      c.startGet(() -> query.apply(condition)).fails(IllegalMonitorStateException.class);
      a.startGet(() -> query.apply(foreign)).fails(IllegalArgumentException.class);
      a.startGet(() -> query.apply(null)).fails(NullPointerException.class);
    }
    a.run(
        () -> {
          assertTrue(lock.hasWaiters(condition));
          assertEquals(1, lock.getWaitQueueLength(condition));
          assertEquals(List.of(b.thread()), List.copyOf(lock.getWaitingThreads(condition)));
          assertFalse(lock.hasQueuedThreads());
          assertMentions(condition, "1 waiting");
          condition.signal();
          assertFalse(lock.hasWaiters(condition));
          assertTrue(lock.hasQueuedThread(b.thread()));
          lock.unlock();
        });
    assertTrue(waiter.join());
  }

  @Tag("ownership")
  @Test
  void aHoldThatAnotherThreadFailsToCloseStaysOpen() throws InterruptedException {
    AbstractSleepLock lock = newLock(false, Waiting.ADAPTIVE);
    try (Hold hold = lock.hold()) {
      b.fails(IllegalMonitorStateException.class, hold::close);
      assertTrue(lock.isHeldByCurrentThread());
    }
    assertFalse(lock.isLocked());
  }

  /** Leaves the actor as a thread is that has queued and then got no CPU. */
  private static Waiter queueWithoutRunning(Actor actor, Mutex mutex) {
    Waiter waiter = actor.get(mutex::newWaiter);
    enqueue(mutex, waiter);
    return waiter;
  }

  private static void enqueue(Mutex mutex, Waiter waiter) {
    mutex.lockQueue();
    mutex.enqueue(waiter);
    mutex.unlockQueue();
  }
}
