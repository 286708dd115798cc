package dev.interlock.monitor;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Eventually.letPass;
import static dev.interlock.testkit.Trait.CONDITIONS;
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
import dev.interlock.Waiting;
import dev.interlock.testing.AwaitForm;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testkit.ConditionContract;
import dev.interlock.testkit.LockContract;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.Condition;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("Monitor")
class MonitorTest {
  @Nested
  class Entry extends LockContract {
    Entry() {
      super(() -> new MonitorLock(new Monitor()), REENTRANT, OWNED, PARKS, CONDITIONS, DROP_IN);
    }
  }

  @Nested
  class FairEntry extends LockContract {
    FairEntry() {
      super(
          () -> new MonitorLock(new Monitor(true)),
          REENTRANT,
          OWNED,
          FIFO,
          PARKS,
          CONDITIONS,
          DROP_IN);
    }
  }

  @Nested
  class Conditions extends ConditionContract {
    Conditions() {
      super(() -> new MonitorLock(new Monitor()), REENTRANT, OWNED, PARKS, DROP_IN);
    }
  }

  @Nested
  class Guards extends GuardContract {
    Guards() {
      super(new Monitor());
    }

    @Tag("overtaking")
    @Tag("wake-up")
    @Test
    void aWokenWaiterWhoseGuardIsFalseAgainPassesTheTurnOnAndKeepsItsPlace() {
      Call<Void> first = a.queue(() -> consume("A"));
      Call<Void> second = b.queue(() -> consume("B"));
      Call<Void> other = c.queue(() -> monitor.enterWhen(() -> !served.isEmpty()));
      offerTokenWithNewcomerQueued(() -> consume("newcomer")).join();
      other.join();
      c.run(monitor::leave);
      inside(() -> tokens += 2);
      first.join();
      second.join();
      assertEquals(List.of("newcomer", "A", "B"), served);
    }

    @Tag("overtaking")
    @Test
    void aWaiterThatWasOvertakenAfterAMillisecondIsHandedTheMonitor() {
      Call<Void> waiter = a.queue(() -> consume("A"));
      letPass(Duration.ofMillis(1));
      offerTokenWithNewcomerQueued(() -> consume("first newcomer")).join();
      eventually(() -> !monitor.hasQueuedThreads());
      Call<Void> late = offerTokenWithNewcomerQueued(() -> consume("second newcomer"));
      waiter.join();
      inside(() -> tokens++);
      late.join();
      assertEquals(List.of("first newcomer", "A", "second newcomer"), served);
    }

    @Tag("cancellation")
    @Tag("wake-up")
    @Test
    void aWokenWaiterThatGivesUpPassesTheTurnOn() {
      Call<Void> quitter = a.queue(() -> consume("A"));
      Call<Void> unready = b.queue(() -> consume("B", () -> false));
      Call<Void> stayer = c.queue(() -> consume("C"));
      CountDownLatch gone = new CountDownLatch(1);
      Call<Void> newcomer =
          offerTokenWithNewcomerQueued(
              () -> {
                try (Hold inside = monitor.hold()) {
                  gone.await();
                }
              });
      assertTrue(monitor.hasQueuedThread(a.thread()));
      a.interrupt();
      quitter.fails(InterruptedException.class);
      gone.countDown();
      newcomer.join();
      stayer.join();
      assertFalse(unready.isDone());
    }

    @Tag("no-herd")
    @Test
    void nobodyElseIsWokenWhileAWokenWaiterIsOnItsWay() {
      List<Call<Void>> waiters = List.of(a.queue(() -> consume("A")), b.queue(() -> consume("B")));
      d.run(monitor::enter);
      Call<Void> passerBy = actor("passer-by").queue(() -> monitor.enterIf(() -> false));
      Call<Void> occupant = c.queue(monitor::enter);
      d.run(
          () -> {
            tokens++;
            monitor.leave();
          });
      passerBy.join();
      occupant.join();
      assertTrue(monitor.hasQueuedThread(a.thread()));
      assertFalse(monitor.hasQueuedThread(b.thread()));
      c.run(monitor::leave);
      waiters.get(0).join();
    }
  }

  @Nested
  class FairGuards extends GuardContract {
    FairGuards() {
      super(new Monitor(true, Waiting.PARK));
    }

    @Tag("fifo")
    @Test
    void aWaiterWhoseGuardIsTrueGoesAheadOfLaterArrivals() {
      Call<Void> waiter = a.queue(() -> consume("A"));
      Call<Void> late = offerTokenWithNewcomerQueued(() -> consume("newcomer"));
      waiter.join();
      inside(() -> tokens++);
      late.join();
      assertEquals(List.of("A", "newcomer"), served);
    }

    @Tag("fifo")
    @Test
    void aTryDoesNotPassAWaiterWhoseGuardIsTrue() {
      Call<Void> waiter = a.queue(() -> monitor.enterWhen(hasToken));
      monitor.enter();
      tokens++;
      monitor.leave();
      assertFalse(monitor.tryEnter());
      waiter.join();
    }

    @Tag("fifo")
    @Test
    void aWaitFromInsideGoesBehindThoseAlreadyQueued() {
      a.run(monitor::enter);
      Call<Void> producer = d.queue(() -> monitor.enterIf(() -> ++tokens < 0));
      Call<Void> earlier = b.queue(() -> consume("B"));
      Call<Void> later = a.start(() -> monitor.waitFor(hasToken));
      producer.join();
      earlier.join();
      inside(() -> tokens++);
      later.join();
    }
  }

  @Nested
  class Queries extends ConcurrentTest {
    private final Monitor monitor = new Monitor().named("till");

    @Test
    void reportWhoIsWhere() {
      Condition condition = monitor.newCondition();
      a.queue(() -> monitor.enterWhen(() -> false));
      b.queue(
          () -> {
            try (Hold inside = monitor.hold()) {
              AwaitForm.AWAIT.await(condition);
            }
          });
      monitor.enter();
      c.queue(monitor::enterInterruptibly);

      assertTrue(monitor.isOccupiedByCurrentThread());
      assertFalse(d.get(monitor::isOccupiedByCurrentThread));
      assertEquals(1, monitor.getQueueLength());
      assertTrue(monitor.hasWaiters(condition));
      assertEquals(1, monitor.getWaitQueueLength(condition));
      assertFalse(monitor.hasWaiters(monitor.newCondition()));
      String text = monitor.toString();
      assertTrue(text.startsWith("Monitor \"till\"[locked by "), text);
      assertTrue(text.endsWith(", 1 entering, 1 waiting for guards]"), text);
      c.close();
      monitor.leave();
    }

    @Test
    void refuseAForeignCondition() {
      Condition foreign = new Monitor().newCondition();
      assertThrows(IllegalArgumentException.class, () -> monitor.hasWaiters(foreign));
    }
  }
}
