package dev.interlock.barrier;

import static dev.interlock.testing.Messages.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Waiting;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Timeouts;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("Barrier")
class BarrierTest extends ConcurrentTest {
  private final Barrier barrier = new Barrier(2).named("step");

  @Nested
  class Default extends CyclicBarrierContract {
    Default() {
      super(Barrier::new);
    }
  }

  @Nested
  class Parking extends CyclicBarrierContract {
    Parking() {
      super((parties, action) -> new Barrier(parties, action, Waiting.PARK));
    }
  }

  /** An inherited method would work on the superclass's unused state. */
  @Test
  void overridesEveryMethodOfCyclicBarrier() throws NoSuchMethodException {
    for (Method method : CyclicBarrier.class.getMethods()) {
      Method ours = Barrier.class.getMethod(method.getName(), method.getParameterTypes());
      assertNotEquals(CyclicBarrier.class, ours.getDeclaringClass(), method::toString);
    }
  }

  @Tag("exclusion")
  @Tag("index")
  @Test
  void anArrivalCountsAtOnceAndWaitsLater() throws Exception {
    Barrier.Arrival arrival = barrier.arrive();
    assertEquals(1, barrier.getNumberWaiting());
    assertFalse(arrival.tryAwait());
    List<Call<Integer>> waits =
        List.of(
            a.queueGet(arrival::await),
            b.queueGet(arrival::awaitUninterruptibly),
            c.queueGet(() -> arrival.await(Long.MAX_VALUE, TimeUnit.DAYS)),
            d.queueGet(() -> arrival.await(Timeouts.LONGEST.duration)));
    assertEquals(0, barrier.await());
    waits.forEach(wait -> assertEquals(1, wait.join()));
    assertTrue(arrival.tryAwait());
  }

  @Tag("index")
  @Test
  void theLastArrivalRunsTheActionWithoutWaiting() throws Exception {
    AtomicInteger runs = new AtomicInteger();
    Barrier counted = new Barrier(2, runs::incrementAndGet);
    Barrier.Arrival first = counted.arrive();
    assertEquals(0, runs.get());
    Barrier.Arrival last = counted.arrive();
    assertEquals(1, runs.get());
    assertEquals(1, first.await(Duration.ZERO));
    assertEquals(0, last.await(Duration.ZERO));
  }

  @Tag("reset")
  @Test
  void anArrivalEndsAsItsOwnRoundDidWhateverFollows() throws Exception {
    Barrier.Arrival completed = barrier.arrive();
    barrier.arrive();
    Barrier.Arrival broken = barrier.arrive();
    for (int i = 0; i < 3; i++) {
      barrier.reset();
      barrier.arrive();
      barrier.arrive();
      barrier.arrive();
      assertEquals(1, completed.await());
      assertTrue(completed.tryAwait());
      assertThrows(BrokenBarrierException.class, broken::await);
      assertThrows(BrokenBarrierException.class, broken::awaitUninterruptibly);
      assertThrows(BrokenBarrierException.class, broken::tryAwait);
      assertThrows(BrokenBarrierException.class, () -> broken.await(Duration.ZERO));
      assertFalse(barrier.isBroken());
    }
  }

  @Tag("cancellation")
  @Test
  void givingUpOnAnArrivalBreaksTheBarrier() throws Exception {
    Barrier.Arrival hasty = barrier.arrive();
    assertMentions(
        a.fails(TimeoutException.class, () -> hasty.await(Timeouts.MOST_NEGATIVE.duration)),
        "step");
    assertMentions(assertThrows(BrokenBarrierException.class, barrier::arrive), "step");

    barrier.reset();
    Call<Integer> waiter = a.queueGet(barrier.arrive()::await);
    a.interrupt();
    waiter.fails(InterruptedException.class);
    assertTrue(barrier.isBroken());
  }

  @Tag("cancellation")
  @Test
  void anInterruptAfterTheRoundBreaksNothing() throws Exception {
    Barrier.Arrival arrival = barrier.arrive();
    barrier.arrive();
    Thread.currentThread().interrupt();
    assertEquals(1, arrival.await());
    assertTrue(Thread.interrupted());
    assertFalse(barrier.isBroken());
  }

  @Tag("cancellation")
  @Test
  void onceTheLastPartyHasArrivedATimeOutIsTooLate() throws Exception {
    Semaphore gate = new Semaphore(0);
    Barrier slow = new Barrier(2, gate::acquireUninterruptibly);
    Barrier.Arrival arrival = slow.arrive();
    Call<Integer> last = a.queueGet(slow::await);
    Call<Integer> hasty = b.queueGet(() -> arrival.await(Duration.ZERO));
    assertFalse(arrival.tryAwait());
    assertFalse(c.get(slow::isBroken));
    assertEquals(2, c.get(slow::getNumberWaiting));
    assertMentions(c.get(slow::toString), "Barrier");
    gate.release();
    assertEquals(1, hasty.join());
    assertEquals(0, last.join());
  }

  @Tag("cancellation")
  @Test
  void awaitUninterruptiblyWaitsThroughAnInterruptAndRestoresIt() throws Exception {
    Call<Integer> waiter = a.queueGet(barrier::awaitUninterruptibly);
    a.interrupt();
    waiter.assertStillWaiting();
    assertEquals(0, barrier.await());
    assertEquals(1, waiter.join());
    assertTrue(waiter.leftInterrupted());
  }

  @Tag("wake-up")
  @Tag("reset")
  @Test
  void allWhoWaitBehindAnActionGoOnWhateverTheyCameFor() {
    Semaphore actionMayEnd = new Semaphore(0);
    Barrier slow = new Barrier(1, actionMayEnd::acquireUninterruptibly);
    List<Call<Void>> calls =
        List.of(
            a.queue(slow::await), b.queue(slow::reset), c.queue(slow::await), d.queue(slow::await));
    actionMayEnd.release(3);
    calls.forEach(Call::join);
  }

  @Tag("wake-up")
  @Test
  void allWhoWaitBehindAnActionLearnThatItFailed() {
    Semaphore actionMayEnd = new Semaphore(0);
    Barrier failing =
        new Barrier(
            1,
            () -> {
              actionMayEnd.acquireUninterruptibly();
              throw new ArithmeticException();
            });
    Call<Void> actor = a.queue(failing::await);
    List<Call<Void>> behind =
        List.of(b.queue(failing::await), c.queue(failing::await), d.queue(failing::arrive));
    actionMayEnd.release();
    actor.fails(ArithmeticException.class);
    behind.forEach(call -> call.fails(BrokenBarrierException.class));
  }

  @Test
  void takesADuration() {
    a.fails(NullPointerException.class, () -> barrier.await(null));
    Call<Integer> waiter = a.queueGet(() -> barrier.await(Timeouts.LONGEST.duration));
    assertEquals(0, b.get(() -> barrier.await(Duration.ZERO)));
    assertEquals(1, waiter.join());
    a.fails(TimeoutException.class, () -> barrier.await(Timeouts.MOST_NEGATIVE.duration));
  }

  @Test
  void anActionThatArrivesAtItsOwnBarrierIsRefused() {
    AtomicReference<Barrier> self = new AtomicReference<>();
    AtomicInteger runs = new AtomicInteger();
    self.set(
        new Barrier(
            1,
            () -> {
              assertThrows(IllegalMonitorStateException.class, self.get()::await);
              assertThrows(IllegalMonitorStateException.class, self.get()::arrive);
              Thread.currentThread().interrupt();
              assertThrows(IllegalMonitorStateException.class, self.get()::await);
              runs.incrementAndGet();
            }));
    assertEquals(0, a.get(() -> self.get().await()));
    assertEquals(1, runs.get());
  }

  @Test
  void toStringShowsTheState() throws Exception {
    Barrier.Arrival arrival = barrier.arrive();
    assertMentions(barrier, "Barrier", "step", "1 of 2");
    assertMentions(arrival, "step");
    assertThrows(TimeoutException.class, () -> arrival.await(Duration.ZERO));
    assertMentions(barrier, "broken");
  }
}
