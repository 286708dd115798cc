package dev.interlock.internal;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.testing.Actor;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Eventually;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The rule of bounded passing, on waiters that never run. */
class PassingQueueTest extends ConcurrentTest {
  private static final long MILLISECOND = 1_000_000;

  private final PassingQueue queue = new PassingQueue();

  /** Any later breaks the bound, and much sooner makes a convoy. */
  @Test
  void aWaiterIsDueAfterAMillisecondAndUpToAQuarterForEachAhead() {
    for (int ahead = 0; ahead < 1_000; ahead++) {
      Contender waiter = join(a);
      long turns = waiter.due - waiter.since - MILLISECOND;
      assertTrue(turns <= ahead * MILLISECOND / 4, ahead + " ahead: " + turns);
      assertTrue(turns >= ahead * MILLISECOND / 8, ahead + " ahead: " + turns);
    }
  }

  @Test
  void aReservationForAPlatformThreadNeverLapses() {
    join(a);
    Contender second = join(b);
    queue.offer(/* free= */ true);
    Eventually.letPass(Duration.ofMillis(3));
    assertFalse(queue.hasLapsed());
    assertFalse(queue.mayEnter(second));
  }

  @Test
  void aReservationLapsesOnlyOnceItsWaiterCouldHaveEntered() {
    join(virtualActor("oldest"));
    Contender second = join(b);
    queue.offer(/* free= */ false);
    Eventually.letPass(Duration.ofMillis(3));
    assertFalse(queue.mayEnter(second));
    queue.offer(/* free= */ true);
    eventually(() -> queue.mayEnter(second));
  }

  @Test
  void aWaiterThatCameTooLateGetsTwiceAsLong() {
    Contender slow = join(virtualActor("slow"));
    long grace = slow.graceNanos;
    queue.offer(/* free= */ true);
    eventually(queue::hasLapsed);
    queue.pass();
    assertFalse(queue.isReserved());
    assertFalse(slow.isReady());
    assertFalse(queue.hasLapsed());
    assertEquals(2 * grace, slow.graceNanos);
  }

  /** A crowd with short time-outs would else be handed the lock one sleeper after another. */
  @Test
  void aWaiterWhoseTimeHasRunOutIsNotDue() {
    Contender waiter = join(a);
    eventually(queue::isOldestDue);
    waiter.deadline = Deadline.after(0);
    assertFalse(queue.isOldestDue());
  }

  /** A ring's waiter keeps its place over several waits, of which only some are timed. */
  @Test
  void aTimeOutDoesNotOutlastItsWait() {
    Synchronizer keepsPlaces =
        new Synchronizer("test", Waiting.PARK) {
          @Override
          protected void withdraw(Waiter waiter) {}
        };
    Contender waiter = join(a);
    assertEquals(Outcome.TIMED_OUT, a.get(() -> keepsPlaces.await(waiter, Deadline.after(0))));
    a.queue(() -> keepsPlaces.await(waiter, Deadline.INTERRUPTIBLE));
    eventually(queue::isOldestDue);
  }

  @Test
  void aWaiterThatWasSlowToWakeGetsAWholeTurn() {
    Contender slow = join(a);
    Contender next = join(b);
    queue.handOver(slow);
    Eventually.letPass(Duration.ofMillis(2));
    assertTrue(System.nanoTime() - next.due > 0);
    long beforeItCame = System.nanoTime();
    assertFalse(slow.isReady());
    while (!queue.isOldestDue()) {
      Thread.onSpinWait();
    }
    assertTrue(System.nanoTime() - beforeItCame >= MILLISECOND / 8);
  }

  private Contender join(Actor actor) {
    Contender waiter =
        actor.get(
            () ->
                new Contender(queue) {
                  @Override
                  protected boolean tryEnter() {
                    return false;
                  }
                });
    queue.join(waiter);
    return waiter;
  }
}
