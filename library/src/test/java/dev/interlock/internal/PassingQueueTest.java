package dev.interlock.internal;

import static dev.interlock.testing.Eventually.eventually;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.testing.Actor;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Eventually;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rule of bounded passing, on waiters that never run. */
class PassingQueueTest extends ConcurrentTest {
  private static final long MILLISECOND = 1_000_000;
  private static final int CROWD = 1_000;

  private final PassingQueue queue = new PassingQueue();

  /** Any more breaks the bound, and much less makes a convoy. */
  @Test
  void aWaiterAllowsAMillisecondAndUpToAQuarterForEachAhead() {
    for (int ahead = 0; ahead < 1_000; ahead++) {
      long turns = PassingQueue.dueTime(Thread.currentThread(), 0, ahead) - MILLISECOND;
      assertTrue(turns <= ahead * MILLISECOND / 4, ahead + " ahead: " + turns);
      assertTrue(turns >= ahead * MILLISECOND / 8, ahead + " ahead: " + turns);
    }
  }

  @Test
  void theLineIsDueWhenItsFirstAllowanceRunsOut() {
    Contender oldest = join(a);
    joinCrowd();
    assertEquals(oldest.since + MILLISECOND, queue.due);
  }

  @Test
  void aLineThatHasEmptiedForgetsThatItWasDue() {
    Contender gone = join(a);
    eventually(queue::isOldestDue);
    queue.leave(gone);
    Contender next = join(b);
    assertEquals(next.since + MILLISECOND, queue.due);
  }

  @Test
  void aWaiterBehindALineThatHasShrunkKeepsItsOwnAllowance() {
    List<Contender> crowd = beginRelay();
    join(b);
    serve(crowd);
    Contender behindOne = join(b);
    assertDueBy(PassingQueue.dueTime(b.thread(), behindOne.since, 1));
  }

  @Test
  void aWaiterBehindOneThatWasPutInFrontKeepsItsOwnAllowance() {
    queue.joinAtFront(contender(a), System.nanoTime(), System.nanoTime());
    Contender behindOne = join(b);
    assertDueBy(PassingQueue.dueTime(b.thread(), behindOne.since, 1));
  }

  @Test
  void aRelayServesAllWhoWereInLineAndNobodyElse() {
    List<Contender> crowd = beginRelay();
    Contender later = join(b);
    long beforeTheEnd = serve(crowd);
    assertSame(later, queue.first());
    assertPassingGoesOn(beforeTheEnd, crowd.size());
  }

  /** On a machine so busy that a relay outlasts the allowances, it would else never end. */
  @Test
  void theTimeOfARelayIsNotTakenFromAnAllowance() {
    List<Contender> crowd = beginRelay();
    serve(crowd.subList(0, crowd.size() - 1));
    join(b);
    Eventually.letPass(Duration.ofMillis(3));
    assertPassingGoesOn(serve(crowd.subList(crowd.size() - 1, crowd.size())), 1);
  }

  @Test
  void theLeastAllowanceOfThoseWhoJoinedARelayCounts() {
    List<Contender> crowd = beginRelay();
    join(b);
    serve(crowd.subList(0, crowd.size() - 1));
    join(b); // Two are ahead of it.
    joinCrowd();
    assertPassingGoesOn(serve(crowd.subList(crowd.size() - 1, crowd.size())), 2);
  }

  @Test
  void aRelayEndsWithTheLastWaiterThatHasNotGivenUp() {
    List<Contender> crowd = beginRelay();
    join(b);
    queue.leave(crowd.get(crowd.size() - 1));
    assertPassingGoesOn(serve(crowd.subList(0, crowd.size() - 1)), crowd.size());
  }

  @Test
  void aRelayEndsWhenAllItsWaitersGiveUp() {
    List<Contender> crowd = beginRelay();
    join(b);
    long beforeTheEnd = System.nanoTime();
    crowd.forEach(queue::leave);
    assertPassingGoesOn(beforeTheEnd, crowd.size());
  }

  @Test
  void aRelayGoesOnBehindAYoungerWaiterThatWasPutInFront() {
    List<Contender> crowd = beginRelay();
    Contender inFront = contender(b);
    queue.joinAtFront(inFront, System.nanoTime(), System.nanoTime());
    queue.leave(crowd.get(0));
    queue.leave(inFront);
    serve(crowd.subList(1, crowd.size()));
  }

  /** A buffer's waiters would else hold up everyone else each time that one of them is due. */
  @Test
  void aWaiterThatIsDueFromElsewhereBeginsNoRelay() {
    List<Contender> crowd = beginRelay();
    List<Contender> behind = joinCrowd();
    serve(crowd);
    long due = queue.due;
    Contender inFront = contender(b);
    queue.joinAtFront(inFront, System.nanoTime(), System.nanoTime());
    eventually(queue::isOldestDue);
    queue.handOver(inFront);
    boolean lineWasDue = System.nanoTime() - due >= 0;
    behind.forEach(queue::leave);
    assertTrue(lineWasDue || queue.due == due, "a relay has ended, so one had begun");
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

  /** Makes a line, hands over to its oldest once that is due, and returns the rest. */
  private List<Contender> beginRelay() {
    List<Contender> crowd = joinCrowd();
    eventually(queue::isOldestDue);
    queue.handOver(crowd.get(0));
    return crowd.subList(1, crowd.size());
  }

  /** Hands over to waiters, each of which must be due, and returns the time before the last. */
  private long serve(List<Contender> waiters) {
    long beforeTheLast = 0;
    for (Contender waiter : waiters) {
      assertSame(waiter, queue.first());
      assertTrue(queue.isOldestDue(), "the relay stopped short");
      beforeTheLast = System.nanoTime();
      queue.handOver(waiter);
    }
    return beforeTheLast;
  }

  /** Checks that the line is next due one allowance after a relay that has just ended. */
  private void assertPassingGoesOn(long beforeTheEnd, int ahead) {
    long allowance = PassingQueue.dueTime(Thread.currentThread(), 0, ahead);
    assertTrue(queue.due - beforeTheEnd >= allowance, "due too soon");
    assertTrue(queue.due - System.nanoTime() <= allowance, "due too late");
  }

  private void assertDueBy(long time) {
    assertTrue(queue.due - time <= 0, "due too late");
  }

  private List<Contender> joinCrowd() {
    List<Contender> crowd =
        a.get(() -> Stream.<Contender>generate(Idle::new).limit(CROWD).toList());
    crowd.forEach(queue::join);
    return crowd;
  }

  private Contender join(Actor actor) {
    Contender waiter = contender(actor);
    queue.join(waiter);
    return waiter;
  }

  private Contender contender(Actor actor) {
    return actor.get(Idle::new);
  }

  private final class Idle extends Contender {
    Idle() {
      super(queue);
    }

    @Override
    protected boolean tryEnter() {
      return false;
    }
  }
}
