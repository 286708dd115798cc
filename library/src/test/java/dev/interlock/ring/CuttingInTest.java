package dev.interlock.ring;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Eventually.letPass;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.ring.SlotWaitQueue.SlotWaiter;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Calls that may not wait for data, beside a line of overdue waiters that never run. */
@Tag("KFifo")
@Tag("no-starvation")
class CuttingInTest extends ConcurrentTest {
  private static final Duration OVERDUE = Duration.ofMillis(2);

  private final Ring ring = Ring.manyToMany("KFifo", 4, Waiting.PARK);
  private final LockedEnd end = (LockedEnd) ring.consumer;
  private final SlotWaitQueue line = end.waiters();

  @Test
  void aTryWaitsForTheOldestAndNotForTheWholeLine() {
    SlotWaiter oldest = join(c);
    join(c);
    publishOnceOverdue(2);
    Call<Integer> poll = a.queueGet(() -> end.skip(1));
    line.leave(oldest);
    assertEquals(1, poll.join());
  }

  @Test
  void aWaitThatTimesOutWaitsForTheOldestAndNotForTheWholeLine() {
    SlotWaiter oldest = join(c);
    join(c);
    publishOnceOverdue(2);
    Call<Boolean> poll =
        a.startGet(
            () -> {
              boolean entered = end.enterWhenAvailable(1, /* nanos= */ 1);
              end.exit();
              return entered;
            });
    awaitUntimedSleep(a);
    line.leave(oldest);
    assertTrue(poll.join());
  }

  @Test
  void theNextTryGivesWayAgain() {
    SlotWaiter next = cutIn(c, 2);
    a.run(end::exit);
    Call<Integer> poll = a.queueGet(() -> end.skip(1));
    assertTrue(line.isReserved());
    line.leave(next);
    assertEquals(1, poll.join());
  }

  @Test
  void aCallThatUsesUpReservedSlotsFreesThoseWhoWaitForTheReservation() {
    SlotWaiter next = cutIn(c, 1);
    a.run(() -> line.reserveFor(next));
    Call<Outcome> behind = b.queueGet(() -> line.awaitReservation(Deadline.UNINTERRUPTIBLE));
    a.run(this::takeOneAndExit);
    assertEquals(Outcome.GRANTED, behind.join());
    assertFalse(line.isReserved());
  }

  @Test
  void aCallThatLeavesReservedSlotsLeavesTheReservation() {
    SlotWaiter next = cutIn(c, 2);
    a.run(() -> line.reserveFor(next));
    a.run(this::takeOneAndExit);
    assertTrue(line.isReserved());
  }

  @Test
  void aWaiterWhoseReservedSlotWasUsedUpIsWokenForTheNext() {
    SlotWaiter next = cutIn(b, 1);
    a.run(() -> line.reserveFor(next));
    a.run(this::takeOneAndExit);
    Call<Outcome> wait = b.queueGet(() -> line.await(next, Deadline.UNINTERRUPTIBLE));
    assertEquals(1, ring.producer.skip(1));
    assertEquals(Outcome.GRANTED, wait.join());
  }

  /** The waiter comes, finds nothing, and has no carrier by the time that the slots are back. */
  @Test
  void aReservationCanStillLapseIfItsSlotsWereGoneForAnInstant() {
    Actor virtual = virtualActor("next");
    SlotWaiter next = cutIn(virtual, 1);
    a.run(
        () -> {
          line.reserveFor(next);
          end.advance(1);
        });
    assertEquals(Outcome.TIMED_OUT, virtual.get(() -> line.await(next, Deadline.after(0))));
    Call<Outcome> behind = b.queueGet(() -> line.awaitReservation(Deadline.UNINTERRUPTIBLE));
    ring.producer.skip(1);
    a.run(end::exit);
    assertEquals(Outcome.GRANTED, behind.join());
  }

  /** Two tries could else take turns at cutting in, and keep the oldest out for ever. */
  @Test
  void aTryDoesNotCutInAheadOfTheWaiterThatItGaveWayTo() {
    SlotWaiter oldest = join(c);
    publishOnceOverdue(1);
    Call<Integer> poll = a.queueGet(() -> end.skip(1));
    line.endReservation();
    eventually(line::isReserved, () -> "the try has not given way again");
    line.leave(oldest);
    assertEquals(1, poll.join());
  }

  /** Makes {@code a} the holder, ahead of the waiter that it returns. */
  private SlotWaiter cutIn(Actor waiting, int slots) {
    SlotWaiter oldest = join(c);
    SlotWaiter next = join(waiting);
    publishOnceOverdue(slots);
    Call<Void> entry = a.queue(end::enter);
    line.leave(oldest);
    entry.join();
    return next;
  }

  private void takeOneAndExit() {
    end.advance(1);
    end.exit();
  }

  private SlotWaiter join(Actor actor) {
    SlotWaiter waiter = actor.get(() -> line.new SlotWaiter(end, 1, () -> false));
    line.join(waiter);
    return waiter;
  }

  private void publishOnceOverdue(int slots) {
    letPass(OVERDUE);
    ring.producer.skip(slots);
  }

  /** Thousands of timers, for a reservation that cannot lapse, would leave no CPU for the ring. */
  private void awaitUntimedSleep(Actor actor) {
    eventually(() -> line.isReserved() && actor.thread().getState() == Thread.State.WAITING);
  }
}
