package dev.interlock.monitor;

import static dev.interlock.testkit.Trait.DROP_IN;
import static dev.interlock.testkit.Trait.FIFO;
import static dev.interlock.testkit.Trait.OWNED;
import static dev.interlock.testkit.Trait.PARKS;
import static dev.interlock.testkit.Trait.REENTRANT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.testing.Action;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Timeouts;
import dev.interlock.testkit.LockContract;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("HoareMonitor")
class HoareMonitorTest {
  @Nested
  class Entry extends LockContract {
    Entry() {
      super(() -> new MonitorLock(new HoareMonitor()), REENTRANT, OWNED, PARKS, DROP_IN);
    }
  }

  @Nested
  class FairEntry extends LockContract {
    FairEntry() {
      super(() -> new MonitorLock(new HoareMonitor(true)), REENTRANT, OWNED, FIFO, PARKS, DROP_IN);
    }
  }

  @Nested
  class Signals extends ConcurrentTest {
    private final HoareMonitor monitor = new HoareMonitor().named("bar");
    private final HoareMonitor.Condition condition = monitor.newCondition();
    private final List<String> log = new ArrayList<>();
    private int signalsSent;
    private int signalsReceived;
    private int inside;

    @Tag("hand-off")
    @Tag("urgent")
    @Test
    void theWaiterRunsNextThenTheSignallerThenANewcomer() {
      List<Action> forms =
          List.of(
              condition::await,
              condition::awaitUninterruptibly,
              () -> assertTrue(condition.await(Timeouts.LONGEST.amount, Timeouts.LONGEST.unit)),
              () -> assertTrue(condition.await(Timeouts.LONGEST.duration)));
      for (Action form : forms) {
        log.clear();
        Call<Void> waiter = visit(a, "waiter", form);
        LockSupport.unpark(a.thread());
        waiter.assertStillWaiting();
        d.run(monitor::enter);
        Call<Void> newcomer = visit(b, "newcomer", () -> {});
        d.run(
            () -> {
              assertTrue(condition.signal());
              log.add("signaller");
              monitor.leave();
            });
        waiter.join();
        newcomer.join();
        assertEquals(List.of("waiter", "signaller", "newcomer"), log);
      }
    }

    @Tag("hand-off")
    @Test
    void signalsGoToTheOldestWaiterAndAreNotRemembered() throws InterruptedException {
      try (Hold held = monitor.hold()) {
        assertFalse(condition.signal());
      }
      visit(a, "A", condition::await);
      visit(b, "B", condition::await);
      try (Hold held = monitor.hold()) {
        assertFalse(monitor.newCondition().signal());
        assertEquals(2, condition.getWaitQueueLength());
        condition.signal();
        assertEquals(List.of("A"), log);
        condition.signal();
        assertEquals(List.of("A", "B"), log);
        assertFalse(condition.hasWaiters());
      }
    }

    @Tag("urgent")
    @Test
    void suspendedSignallersResumeOldestFirst() {
      Call<Void> first = visit(a, "A", () -> awaitThen(condition::signal));
      visit(b, "B", condition::await);
      d.run(() -> inside("D", condition::signal));
      first.join();
      assertEquals(List.of("B", "D", "A"), log);
    }

    @Tag("urgent")
    @Test
    void aSignallerResumesWhenTheWaiterWaitsAgain() {
      Call<Void> waiter = visit(a, "A", () -> awaitThen(condition::await));
      d.run(() -> inside("D", condition::signal));
      d.run(() -> inside("D", condition::signal));
      waiter.join();
      assertEquals(List.of("D", "A", "D"), log);
    }

    @Tag("urgent")
    @Test
    void aSignallerWaitsThroughAnInterruptAndKeepsIt() {
      Call<Void> waiter = a.queue(this::enterAndAwait);
      Call<Void> signaller = d.queue(() -> inside("D", condition::signal));
      waiter.join();
      d.interrupt();
      signaller.assertStillWaiting();
      String text = monitor.toString();
      assertTrue(text.startsWith("HoareMonitor \"bar\"[locked by thread \"actor-A\""), text);
      assertTrue(text.endsWith(", 0 entering, 1 signalling]"), text);
      a.run(monitor::leave);
      signaller.join();
      assertTrue(signaller.leftInterrupted());
    }

    @Tag("hand-off")
    @Test
    void signalAndLeaveHandsOverWithoutWaiting() {
      Call<Void> waiter = a.queue(this::enterAndAwait);
      d.run(monitor::enter);
      Call<Void> newcomer = visit(b, "newcomer", () -> {});
      assertTrue(d.get(condition::signalAndLeave));
      waiter.join();
      newcomer.assertStillWaiting();
      assertFalse(a.get(condition::signalAndLeave));
      newcomer.join();
      assertFalse(monitor.isOccupied());
    }

    @Tag("ownership")
    @Test
    void signalAndLeaveMayEndAHoldButNotANestedEntry() throws InterruptedException {
      Call<Void> waiter = a.queue(this::enterAndAwait);
      try (Hold outer = monitor.hold()) {
        try (Hold inner = monitor.hold()) {
          assertThrows(IllegalMonitorStateException.class, condition::signalAndLeave);
          assertEquals(2, monitor.getOccupiedDepth());
        }
        assertTrue(condition.signalAndLeave());
      }
      waiter.join();
      assertEquals(1, a.get(monitor::getOccupiedDepth));
    }

    @Tag("reentrancy")
    @Test
    void waiterAndSignallerEachGetTheirOwnDepthBack() {
      a.run(monitor::enter);
      Call<Void> waiter = a.queue(this::enterAndAwait);
      for (int i = 0; i < 3; i++) {
        d.run(monitor::enter);
      }
      Call<Void> signaller = d.queue(condition::signal);
      waiter.join();
      assertEquals(2, a.get(monitor::getOccupiedDepth));
      a.run(monitor::leave);
      signaller.assertStillWaiting();
      a.run(monitor::leave);
      signaller.join();
      assertEquals(3, d.get(monitor::getOccupiedDepth));
    }

    @Tag("cancellation")
    @Test
    void anInterruptedWaiterConsumesNoSignalAndEndsInside() {
      Call<Void> quitter = a.queue(this::enterAndAwait);
      visit(b, "B", condition::await);
      d.run(monitor::enter);
      a.interrupt();
      quitter.until(() -> monitor.hasQueuedThread(a.thread()));
      assertTrue(d.get(condition::signal));
      assertEquals(List.of("B"), log);
      d.run(monitor::leave);
      quitter.fails(InterruptedException.class);
      assertEquals(1, a.get(monitor::getOccupiedDepth));
    }

    @Tag("cancellation")
    @Test
    void aWaiterThatTimesOutConsumesNoSignalAndEndsInside() throws InterruptedException {
      monitor.enter();
      for (Timeouts timeout : List.of(Timeouts.MOST_NEGATIVE, Timeouts.ZERO, Timeouts.SHORT)) {
        long start = System.nanoTime();
        assertFalse(condition.await(timeout.duration));
        assertTrue(System.nanoTime() - start >= timeout.nanos());
        assertEquals(1, monitor.getOccupiedDepth());
        assertFalse(condition.signal());
      }
    }

    @Tag("ownership")
    @Test
    void onlyTheOccupantMayWaitOrSignal() {
      Call<Void> waiter = visit(a, "A", condition::await);
      d.run(monitor::enter);
      b.fails(IllegalMonitorStateException.class, condition::await);
      b.fails(IllegalMonitorStateException.class, condition::signal);
      b.fails(IllegalMonitorStateException.class, condition::signalAndLeave);
      assertTrue(d.get(condition::signalAndLeave));
      waiter.join();
    }

    /** Every signal that reports a waiter is received, and before anyone else gets in. */
    @Tag("hand-off")
    @Tag("cancellation")
    @Tag("visibility")
    @Tag("exclusion")
    @Test
    void signalsThatRaceTimeOutsAndInterruptsAreCountedExactly() {
      Seeded seeded = Seeded.forTest("HoareMonitorTest");
      inParallelWithInterrupts(
          4,
          seeded,
          index -> {
            Random random = seeded.random(index);
            for (int i = Integer.getInteger("test.rounds", 1000); i > 0; i--) {
              monitor.enter();
              arrive(false);
              switch (random.nextInt(3)) {
                case 0 -> awaitBriefly();
                case 1 -> signalAndCount();
                default -> Thread.onSpinWait();
              }
              inside--;
              monitor.leave();
            }
          });
      assertEquals(signalsSent, signalsReceived);
    }

    private void awaitBriefly() {
      inside--;
      boolean signalled = false;
      try {
        signalled = condition.await(Timeouts.TINY.duration);
      } catch (InterruptedException expected) {
        // That is one more way of not being signalled.
      }
      arrive(signalled);
    }

    private void signalAndCount() {
      signalsSent++;
      inside--;
      if (!condition.signal()) {
        signalsSent--;
      }
      arrive(false);
    }

    private void arrive(boolean signalled) {
      signalsReceived += signalled ? 1 : 0;
      assertEquals(signalsSent, signalsReceived);
      assertEquals(1, ++inside);
    }

    private void enterAndAwait() throws InterruptedException {
      monitor.enter();
      condition.await();
    }

    private void awaitThen(Action next) throws Exception {
      condition.await();
      next.run();
    }

    /** Begins a visit that parks somewhere. */
    private Call<Void> visit(Actor actor, String name, Action action) {
      return actor.queue(() -> inside(name, action));
    }

    private void inside(String name, Action action) throws Exception {
      try (Hold held = monitor.hold()) {
        action.run();
        log.add(name);
      }
    }
  }
}
