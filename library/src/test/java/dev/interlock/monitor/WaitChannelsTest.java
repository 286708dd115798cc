package dev.interlock.monitor;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.lock.MorrisMutex;
import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.lock.SleepLock;
import dev.interlock.lock.SpinLock;
import dev.interlock.readwrite.PhaseFairReadWriteLock;
import dev.interlock.readwrite.ReaderPriorityReadWriteLock;
import dev.interlock.readwrite.SleepReadWriteLock;
import dev.interlock.readwrite.WriterPriorityReadWriteLock;
import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Timeouts;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("WaitChannels")
class WaitChannelsTest extends ConcurrentTest {
  private final WaitChannels<Object> channels = new WaitChannels<>().named("disk");
  private final Lock lock = new SleepLock();
  private int turn;

  @Tag("wake-up")
  @Test
  void wakeupWakesEverySleeperOfAnEqualKeyAndNoOther() {
    assertEquals(0, channels.wakeup(List.of(1)));
    List<Action> forms =
        List.of(
            () -> channels.sleep(List.of(1), lock),
            () -> channels.sleepUninterruptibly(List.of(1), lock),
            () -> assertTrue(channels.sleep(List.of(1), lock, Timeouts.LONGEST.duration)),
            () ->
                assertTrue(
                    channels.sleep(
                        List.of(1), lock, Timeouts.LONGEST.amount, Timeouts.LONGEST.unit)));
    List<Call<Void>> sleepers =
        forms.stream().map(form -> actor("sleeper").queue(() -> holding(lock, form))).toList();
    Call<Void> other = sleeping(a, List.of(2));
    assertEquals(4, channels.getWaitQueueLength(List.of(1)));
    assertEquals("WaitChannels \"disk\"[5 sleeping on 2 keys]", channels.toString());
    assertEquals(4, channels.wakeup(List.of(1)));
    sleepers.forEach(Call::join);
    other.assertStillWaiting();
    assertFalse(channels.hasWaiters(List.of(1)));
    assertTrue(channels.hasWaiters(List.of(2)));
  }

  @Tag("wake-up")
  @Test
  void aWakeupJustAfterTheLockIsReleasedIsNotLost() throws Exception {
    Lock waking = beforeUnlock(() -> assertEquals(1, channels.wakeup("key")));
    waking.lock();
    assertTrue(channels.sleep("key", waking, Timeouts.LONG.duration));
  }

  @Tag("wake-up")
  @Test
  void wakeupDoesNotWaitForTheLockButTheSleeperDoes() {
    Call<Void> sleeper = sleeping(a, "key");
    d.run(lock::lock);
    assertEquals(1, channels.wakeup("key"));
    sleeper.assertStillWaiting();
    d.run(lock::unlock);
    sleeper.join();
  }

  @Tag("cancellation")
  @Test
  void aSleeperThatWasWokenInTimeSaysSoHoweverLateItGetsTheLockBack() throws Exception {
    Duration timeout = Timeouts.SHORT.duration;
    AtomicInteger wakeups = new AtomicInteger();
    @SuppressWarnings("serial") // It is never serialized.
    Lock slow =
        new ReentrantLock() {
          @Override
          public void unlock() {
            super.unlock();
            wakeups.addAndGet(channels.wakeup("key"));
          }

          @Override
          public void lock() {
            long start = System.nanoTime();
            eventually(() -> System.nanoTime() - start > timeout.toNanos());
            super.lock();
          }
        };
    assertTrue(slow.tryLock());
    boolean woken = channels.sleep("key", slow, timeout);
    assertEquals(wakeups.get() == 1, woken); // On a stalled machine it may not have slept at all.
  }

  @Tag("fifo")
  @Test
  void wakeupOneWakesTheOldestAlone() {
    List<Call<Void>> sleepers = actors(3).stream().map(each -> sleeping(each, "key")).toList();
    for (Call<Void> sleeper : sleepers) {
      sleeper.assertStillWaiting();
      assertTrue(channels.wakeupOne("key"));
      sleeper.join();
    }
    assertFalse(channels.wakeupOne("key"));
  }

  @Tag("cancellation")
  @Test
  void anInterruptedSleeperConsumesNoWakeupAndHasTheLockBack() {
    Call<Void> quitter = sleeping(a, "key");
    Call<Void> stayer = sleeping(b, "key");
    d.run(lock::lock);
    a.interrupt();
    quitter.until(() -> channels.getWaitQueueLength("key") == 1);
    assertTrue(channels.wakeupOne("key"));
    quitter.assertStillWaiting();
    d.run(lock::unlock);
    quitter.fails(InterruptedException.class);
    assertFalse(quitter.leftInterrupted());
    stayer.join();
  }

  @Tag("cancellation")
  @Test
  void anUninterruptibleSleepEndsOnlyByAWakeupAndKeepsTheInterrupt() {
    Call<Void> sleeper = a.queue(() -> holding(lock, () -> channels.sleepUninterruptibly(1, lock)));
    a.interrupt();
    LockSupport.unpark(a.thread());
    sleeper.assertStillWaiting();
    channels.wakeup(1);
    sleeper.join();
    assertTrue(sleeper.leftInterrupted());
  }

  @Tag("cancellation")
  @Test
  void timesOutNoSoonerThanAskedWithTheLockHeld() throws Exception {
    for (Timeouts timeout : List.of(Timeouts.MOST_NEGATIVE, Timeouts.ZERO, Timeouts.SHORT)) {
      long start = System.nanoTime();
      holding(lock, () -> assertFalse(channels.sleep("key", lock, timeout.duration)));
      assertTrue(System.nanoTime() - start >= timeout.nanos());
    }
    assertNothingLeft();
  }

  @Tag("reentrancy")
  @Test
  @SuppressWarnings("serial") // The subclass is never serialized.
  void aReentrantLockIsReleasedInFull() {
    List<Lock> locks =
        List.of(
            new ReentrantLock(),
            new ReentrantLock() {},
            new ReentrantReadWriteLock().writeLock(),
            new ReentrantSleepLock(),
            new WriterPriorityReadWriteLock().writeLock(),
            new ReaderPriorityReadWriteLock().writeLock(),
            new SleepReadWriteLock().writeLock(),
            new SleepReadWriteLock(true).writeLock(),
            new PhaseFairReadWriteLock().writeLock());
    for (Lock each : locks) {
      Call<Void> sleeper =
          a.queue(() -> holding(each, () -> holding(each, () -> channels.sleep("key", each))));
      d.run(() -> holding(each, () -> channels.wakeup("key")));
      sleeper.join();
      assertTrue(each.tryLock());
    }
  }

  @Tag("reentrancy")
  @Test
  void anyOtherLockIsReleasedOnce() {
    for (Lock each : List.of(new MorrisMutex(), new SpinLock())) {
      assertSleepLetsIn(each, each);
    }
    for (ReadWriteLock each :
        List.of(
            new WriterPriorityReadWriteLock(),
            new ReaderPriorityReadWriteLock(),
            new SleepReadWriteLock(),
            new SleepReadWriteLock(true),
            new PhaseFairReadWriteLock())) {
      assertSleepLetsIn(each.readLock(), each.writeLock());
    }
  }

  private void assertSleepLetsIn(Lock held, Lock rival) {
    Call<Void> sleeper = a.queue(() -> holding(held, () -> channels.sleep("key", held)));
    d.run(() -> holding(rival, () -> channels.wakeup("key")));
    sleeper.join();
  }

  @Tag("reentrancy")
  @Test
  @SuppressWarnings("serial") // The subclass is never serialized.
  void theHoldsComeBackEvenIfLockingRunsOutOfMemory() throws InterruptedException {
    ReentrantLock starved =
        new ReentrantLock() {
          private int calls;

          @Override
          public void lock() {
            if (++calls == 1) {
              throw new OutOfMemoryError("no room for a waiter");
            }
            super.lock();
          }
        };
    assertTrue(starved.tryLock());
    assertTrue(starved.tryLock());
    try {
      assertFalse(channels.sleep("key", starved, Timeouts.SHORT.duration));
    } catch (OutOfMemoryError e) {
      throw new AssertionError("left with " + starved.getHoldCount() + " holds", e);
    }
    assertEquals(2, starved.getHoldCount());
  }

  @Tag("ownership")
  @Test
  void aLockThatIsNotHeldIsRefused() {
    for (Lock each : List.of(lock, new ReentrantLock(), new StampedLock().asWriteLock())) {
      assertThrows(IllegalMonitorStateException.class, () -> channels.sleep("key", each));
      assertTrue(d.get(() -> each.tryLock()));
    }
    assertNothingLeft();
  }

  @Tag("ownership")
  @Tag("wake-up")
  @Test
  void aRefusedSleeperPassesOnAWakeupThatItCaught() {
    CountDownLatch caught = new CountDownLatch(1);
    Lock refusing =
        beforeUnlock(
            () -> {
              caught.await();
              throw new IllegalMonitorStateException();
            });
    Call<Void> impostor = a.queue(() -> holding(refusing, () -> channels.sleep("key", refusing)));
    Call<Void> sleeper = sleeping(b, "key");
    assertTrue(channels.wakeupOne("key"));
    caught.countDown();
    impostor.fails(IllegalMonitorStateException.class);
    sleeper.join();
  }

  @Tag("no-residue")
  @Test
  void aKeyIsNotKeptHoweverItsLastSleepEnds() {
    List<Object> keys = new ArrayList<>(List.of(new Object(), new Object(), new Object()));
    List<WeakReference<Object>> kept = keys.stream().map(WeakReference::new).toList();
    Call<Void> woken = sleeping(a, keys.get(0));
    Call<Void> wokenAlone = sleeping(b, keys.get(1));
    Call<Void> interrupted = sleeping(c, keys.get(2));
    channels.wakeup(keys.get(0));
    channels.wakeupOne(keys.get(1));
    c.interrupt();
    woken.join();
    wokenAlone.join();
    interrupted.fails(InterruptedException.class);
    keys.clear();
    eventually(
        () -> {
          System.gc();
          return kept.stream().allMatch(key -> key.get() == null);
        });
    assertNothingLeft();
  }

  @Tag("no-residue")
  @Test
  void aKeyThatChangesOrThrowsLeavesNothingBehind() throws Exception {
    List<Object> key = new ArrayList<>();
    Call<Void> sleeper = sleeping(a, key);
    key.add(key); // Its hashCode now overflows the stack.
    holding(lock, () -> assertThrows(StackOverflowError.class, () -> channels.sleep(key, lock)));
    a.interrupt();
    sleeper.fails(InterruptedException.class);
    assertNothingLeft();
  }

  @Test
  void refusesNulls() throws Exception {
    assertThrows(NullPointerException.class, () -> channels.wakeup(null));
    assertThrows(NullPointerException.class, () -> channels.wakeupOne(null));
    assertThrows(NullPointerException.class, () -> channels.sleep("key", null));
    holding(lock, () -> assertThrows(NullPointerException.class, () -> channels.sleep(null, lock)));
  }

  /** Threads pass a baton, two for each leg. All the keys have the same hash code. */
  @Tag("wake-up")
  @Tag("visibility")
  @Tag("cancellation")
  @Tag("no-residue")
  @Test
  void survivesARandomMixOfTimeOutsAndInterrupts() {
    Seeded seeded = Seeded.forTest("WaitChannelsTest");
    List<String> keys = List.of("AaAa", "AaBB", "BBAa");
    int rounds = Integer.getInteger("test.rounds", 300);
    inParallelWithInterrupts(
        6,
        seeded,
        index -> {
          Random random = seeded.random(index);
          for (int i = 0; i < rounds; i++) {
            holding(lock, () -> takeTurn(index % 3, keys.get(index % 3), random));
            String next = keys.get((index + 1) % 3);
            if (random.nextBoolean()) {
              channels.wakeup(next);
            } else {
              channels.wakeupOne(next);
            }
          }
        });
    assertEquals(6 * rounds, turn);
    assertNothingLeft();
  }

  private void takeTurn(int leg, String key, Random random) {
    while (turn % 3 != leg) {
      Duration timeout = (random.nextBoolean() ? Timeouts.TINY : Timeouts.LONG).duration;
      try {
        channels.sleep(key, lock, timeout);
      } catch (InterruptedException expected) {
        // Look again.
      }
    }
    turn++;
  }

  private void assertNothingLeft() {
    assertEquals("WaitChannels \"disk\"[0 sleeping on 0 keys]", channels.toString());
  }

  private Call<Void> sleeping(Actor actor, Object key) {
    return actor.queue(() -> holding(lock, () -> channels.sleep(key, lock)));
  }

  private static void holding(Lock lock, Action action) throws Exception {
    lock.lock();
    try {
      action.run();
    } finally {
      lock.unlock(); // Throws unless the sleep has brought the lock back.
    }
  }

  private interface Hook {
    void run() throws InterruptedException;
  }

  @SuppressWarnings("serial") // It is never serialized.
  private static Lock beforeUnlock(Hook hook) {
    return new ReentrantLock() {
      @Override
      public void unlock() {
        try {
          hook.run();
        } catch (InterruptedException e) {
          throw new AssertionError(e);
        }
        super.unlock();
      }
    };
  }
}
