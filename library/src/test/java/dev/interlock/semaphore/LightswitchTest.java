package dev.interlock.semaphore;

import static dev.interlock.testing.Messages.assertMentions;
import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.PARKS;
import static dev.interlock.testkit.Trait.REENTRANT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.LockForm;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.LockContract;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("Lightswitch")
class LightswitchTest extends ConcurrentTest {
  private final FifoSemaphore room = FifoSemaphore.bounded(1);
  private final Lightswitch lightswitch = Lightswitch.over(room);

  /** Two lightswitches over one room exclude each other as the two sides of a lock do. */
  @Nested
  class OverAFifoSemaphore extends LockContract {
    OverAFifoSemaphore() {
      super(
          () -> FifoSemaphore.bounded(1),
          Lightswitch::over,
          Lightswitch::over,
          REENTRANT,
          PARKS,
          DROP_IN);
    }
  }

  @Nested
  class OverAJdkSemaphore extends LockContract {
    OverAJdkSemaphore() {
      super(
          () -> new Semaphore(1), Lightswitch::over, Lightswitch::over, REENTRANT, PARKS, DROP_IN);
    }
  }

  @Tag("last-out")
  @Test
  void theLastOutFreesTheRoomThatTheFirstInTook() {
    a.run(lightswitch::lock);
    b.run(lightswitch::lock);
    assertEquals(2, lightswitch.getOccupancy());
    a.run(lightswitch::unlock);
    assertEquals(0, room.availablePermits());
    b.run(lightswitch::unlock);
    assertEquals(1, room.availablePermits());
    assertEquals(0, lightswitch.getOccupancy());
  }

  @Tag("last-out")
  @Test
  void anyThreadMayUnlockButOnlyAsOftenAsWasLocked() {
    lightswitch.named("readers");
    a.run(lightswitch::lock);
    b.run(lightswitch::unlock);
    assertMentions(
        b.fails(IllegalMonitorStateException.class, lightswitch::unlock), "readers", "actor-B");
    assertEquals(1, room.availablePermits());
  }

  @Tag("exclusion")
  @Tag("wake-up")
  @Test
  void nobodyIsInBeforeTheRoomIsTakenAndThenAllAre() {
    assertTrue(room.tryAcquire());
    List<Call<Boolean>> waiters =
        Arrays.stream(LockForm.values())
            .filter(LockForm::waits)
            .map(form -> actor(form.name()).queueGet(() -> form.acquire(lightswitch)))
            .toList();
    assertFalse(lightswitch.tryLock());
    assertFalse(a.get(() -> lightswitch.tryLock(Timeouts.SHORT.duration)));
    assertThrows(IllegalMonitorStateException.class, lightswitch::unlock);
    assertEquals(0, lightswitch.getOccupancy());
    assertEquals(1, room.getQueueLength());
    room.release();
    waiters.forEach(waiter -> assertTrue(waiter.join()));
    assertEquals(waiters.size(), lightswitch.getOccupancy());
    assertMentions(lightswitch, "Lightswitch", waiters.size() + " in");
  }

  @Tag("cancellation")
  @Test
  void whenTheFirstInGivesUpTheNextTakesOver() {
    assertTrue(room.tryAcquire());
    Call<Void> first = a.queue(lightswitch::lockInterruptibly);
    Call<Void> second = b.queue(lightswitch::lockInterruptibly);
    Call<Void> third = c.queue(lightswitch::lockInterruptibly);
    Call<Void> fourth = d.queue(lightswitch::lock);
    c.interrupt();
    third.fails(InterruptedException.class);
    a.interrupt();
    first.fails(InterruptedException.class);
    second.until(() -> room.getQueuedThreads().contains(b.thread()));
    fourth.assertStillWaiting();
    room.release();
    second.join();
    fourth.join();
    assertEquals(2, lightswitch.getOccupancy());
  }

  @Tag("cancellation")
  @Test
  void whenTheFirstActionThrowsTheNextRunsItAgain() {
    Semaphore gate = new Semaphore(0);
    AtomicInteger attempts = new AtomicInteger();
    Lightswitch flaky =
        Lightswitch.of(
            () -> {
              if (attempts.incrementAndGet() == 1) {
                gate.acquireUninterruptibly();
                throw new ArithmeticException();
              }
            },
            () -> {});
    Call<Void> first = a.queue(flaky::lock);
    Call<Void> second = b.queue(flaky::lock);
    Call<Void> third = c.queue(flaky::lock);
    gate.release();
    first.fails(ArithmeticException.class);
    second.join();
    third.join();
    assertEquals(2, attempts.get());
    assertEquals(2, flaky.getOccupancy());
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource
  void aFirstActionThatThrowsLeavesNobodyIn(LockForm form) {
    Lightswitch broken =
        Lightswitch.of(
            () -> {
              throw new LinkageError();
            },
            () -> {});
    a.fails(LinkageError.class, () -> form.acquire(broken));
    b.fails(LinkageError.class, () -> form.acquire(broken));
    assertEquals(0, broken.getOccupancy());
  }

  @Tag("last-out")
  @Test
  void aLastActionThatThrowsLeavesTheCallerIn() {
    AtomicInteger openings = new AtomicInteger();
    AtomicInteger closings = new AtomicInteger();
    Semaphore gate = new Semaphore(0);
    Lightswitch flaky =
        Lightswitch.of(
            openings::incrementAndGet,
            () -> {
              if (closings.incrementAndGet() == 1) {
                gate.acquireUninterruptibly();
                throw new ArithmeticException();
              }
            });
    a.run(flaky::lock);
    Call<Void> leaver = a.queue(flaky::unlock);
    Call<Void> newcomer = b.queue(flaky::lock);
    gate.release();
    leaver.fails(ArithmeticException.class);
    newcomer.join();
    assertEquals(2, flaky.getOccupancy());
    a.run(flaky::unlock);
    b.run(flaky::unlock);
    assertEquals(1, openings.get());
    assertEquals(2, closings.get());
  }

  @Tag("exclusion")
  @Test
  void aNewcomerWaitsOutTheLastActionAndOpensAgain() {
    Semaphore gate = new Semaphore(0);
    AtomicInteger openings = new AtomicInteger();
    Lightswitch slow = Lightswitch.of(openings::incrementAndGet, gate::acquireUninterruptibly);
    a.run(slow::lock);
    Call<Void> leaver = a.queue(slow::unlock);
    Call<Void> newcomer = b.queue(slow::lock);
    assertFalse(slow.tryLock());
    assertMentions(slow, "1 waiting");
    assertEquals(1, openings.get());
    gate.release();
    leaver.join();
    newcomer.join();
    assertEquals(2, openings.get());
  }

  @Test
  void anActionThatUsesItsOwnLightswitchIsRefused() {
    AtomicReference<Lightswitch> self = new AtomicReference<>();
    AtomicInteger runs = new AtomicInteger();
    Runnable action =
        () -> {
          assertThrows(IllegalMonitorStateException.class, self.get()::lock);
          assertThrows(IllegalMonitorStateException.class, self.get()::unlock);
          assertFalse(self.get().tryLock());
          runs.incrementAndGet();
        };
    self.set(Lightswitch.of(action, action));
    a.run(self.get()::lock);
    a.run(self.get()::unlock);
    assertEquals(2, runs.get());
  }

  @Test
  void aTryDoesNotJumpTheQueueOfAFairSemaphore() {
    Semaphore fair = new Semaphore(1, true);
    a.queue(() -> fair.acquire(2));
    assertFalse(Lightswitch.over(fair).tryLock());
    FifoSemaphore fifo = new FifoSemaphore(1);
    b.queue(() -> fifo.acquire(2));
    assertFalse(Lightswitch.over(fifo).tryLock());
  }

  @Tag("cancellation")
  @Test
  void aShutdownOfTheRoomReachesAllWhoWait() {
    assertTrue(room.tryAcquire());
    List<Call<Void>> waiters = List.of(a.queue(lightswitch::lock), b.queue(lightswitch::lock));
    room.shutdown();
    waiters.forEach(waiter -> waiter.fails(IllegalStateException.class));
    assertEquals(0, lightswitch.getOccupancy());
  }

  @Test
  void refusesNulls() {
    assertThrows(NullPointerException.class, () -> Lightswitch.over((FifoSemaphore) null));
    assertThrows(NullPointerException.class, () -> Lightswitch.over((Semaphore) null));
    assertThrows(NullPointerException.class, () -> Lightswitch.of(null, () -> {}));
    assertThrows(NullPointerException.class, () -> Lightswitch.of(() -> {}, null));
  }

  @Tag("exclusion")
  @Tag("visibility")
  @Tag("cancellation")
  @Test
  void survivesARandomMixOfFormsFailingActionsAndInterrupts() {
    Seeded seeded = Seeded.forTest("Lightswitch mix");
    Random luck = seeded.random(-2);
    AtomicInteger inside = new AtomicInteger();
    boolean[] open = {false};
    Lightswitch shared =
        Lightswitch.of(
            () -> {
              assertFalse(open[0], "opened twice");
              if (luck.nextInt(4) == 0) {
                LockSupport.parkNanos(1);
              }
              if (luck.nextInt(4) == 0) {
                throw new ArithmeticException();
              }
              open[0] = true;
            },
            () -> {
              assertTrue(open[0], "closed twice");
              open[0] = false;
              assertEquals(0, inside.get());
            });
    LockForm[] forms = LockForm.values();
    inParallelWithInterrupts(
        4,
        seeded,
        index -> {
          Random random = seeded.random(index);
          for (int i = 0; i < 2_000; i++) {
            try {
              if (!forms[random.nextInt(forms.length)].acquire(shared, Timeouts.TINY)) {
                continue;
              }
            } catch (InterruptedException | ArithmeticException expected) {
              continue;
            }
            inside.incrementAndGet();
            assertTrue(open[0], "in a closed room");
            inside.decrementAndGet();
            shared.unlock();
          }
        });
    assertFalse(open[0]);
    assertEquals(0, shared.getOccupancy());
  }
}
