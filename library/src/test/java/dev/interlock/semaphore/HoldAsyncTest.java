package dev.interlock.semaphore;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** How a future queues, gives up and fails. {@link CallbackTest} is about what it then runs. */
@Tag("FifoSemaphore")
@Tag("futures")
@SuppressWarnings("FutureReturnValueIgnored") // The semaphore's state shows what they did.
class HoldAsyncTest extends ConcurrentTest {
  private static final Hold STRANGER = () -> {};

  private final FifoSemaphore semaphore = new FifoSemaphore(0);
  private final Queue<Runnable> tasks = new ArrayDeque<>();

  /** The ways to complete a future from outside. */
  enum Outsider {
    CANCEL,
    COMPLETE,
    COMPLETE_EXCEPTIONALLY,
    COMPLETE_ASYNC,
    COMPLETE_ASYNC_THROWING,
    OBTRUDE_VALUE,
    OBTRUDE_EXCEPTION,
    OR_TIMEOUT,
    COMPLETE_ON_TIMEOUT;

    void end(CompletableFuture<Hold> future) {
      switch (this) {
        case CANCEL -> future.cancel(true);
        case COMPLETE -> future.complete(STRANGER);
        case COMPLETE_EXCEPTIONALLY -> future.completeExceptionally(new ArithmeticException());
        case COMPLETE_ASYNC -> future.completeAsync(() -> STRANGER);
        case COMPLETE_ASYNC_THROWING ->
            future.completeAsync(
                () -> {
                  throw new ArithmeticException();
                },
                Runnable::run);
        case OBTRUDE_VALUE -> future.obtrudeValue(STRANGER);
        case OBTRUDE_EXCEPTION -> future.obtrudeException(new ArithmeticException());
        case OR_TIMEOUT -> future.orTimeout(1, MILLISECONDS);
        case COMPLETE_ON_TIMEOUT -> future.completeOnTimeout(STRANGER, 1, MILLISECONDS);
      }
      eventually(future::isDone);
    }
  }

  @Test
  void aFreePermitIsTakenAtOnce() {
    semaphore.release(3);
    assertTrue(semaphore.holdAsync(2).isDone());
    assertEquals(1, semaphore.availablePermits());
  }

  @Tag("fifo")
  @Test
  void futuresAndThreadsAreServedInOneOrder() {
    var first = semaphore.holdAsync();
    Call<Void> second = a.queue(semaphore::acquire);
    var third = semaphore.holdAsync(2);
    Call<Void> fourth = b.queue(semaphore::acquire);
    assertEquals(4, semaphore.getQueueLength());
    assertEquals(List.of(a.thread(), b.thread()), semaphore.getQueuedThreads());

    semaphore.release();
    assertTrue(first.isDone());
    second.assertStillWaiting();
    first.join().close();
    second.join();
    semaphore.release();
    assertFalse(third.isDone() || semaphore.tryAcquire());
    var fifth = semaphore.holdAsync();
    semaphore.release();
    fourth.assertStillWaiting();
    assertFalse(fifth.isDone());
    third.join().close();
    fourth.join();
    assertTrue(fifth.isDone());
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource
  void anAbandonedHeadLetsInThoseBehindIt(Outsider outsider) {
    semaphore.release(2);
    var head = semaphore.holdAsync(3);
    var queuedInItsCallback = head.handle((hold, failure) -> semaphore.getQueueLength());
    var headWasDone = semaphore.holdAsync().thenApply(hold -> head.isDone());
    Call<Void> thread = a.queue(semaphore::acquire);
    outsider.end(head);
    thread.join();
    assertTrue(headWasDone.join());
    assertEquals(0, queuedInItsCallback.join());
    assertEquals(0, semaphore.availablePermits());
  }

  @ParameterizedTest
  @EnumSource
  void oneAbandonedAfterItsGrantReleasesAtOnceAndOnlyOnce(Outsider outsider) {
    var future = semaphore.holdAsync(2, tasks::add);
    semaphore.release(2);
    assertEquals(0, semaphore.availablePermits());
    outsider.end(future);
    assertEquals(2, semaphore.availablePermits());
    tasks.remove().run();
    assertEquals(2, semaphore.availablePermits());
  }

  @Test
  void aDeliveredHoldIsNeitherTakenBackNorDropped() {
    var future = semaphore.holdAsync();
    semaphore.release();
    Hold hold = future.join();
    assertFalse(future.cancel(true) || future.complete(STRANGER));
    assertThrows(IllegalStateException.class, () -> future.obtrudeValue(STRANGER));
    assertThrows(IllegalStateException.class, () -> future.obtrudeException(new Error()));
    assertSame(hold, future.join());
    assertEquals(0, semaphore.availablePermits());
    hold.close();
    future.obtrudeValue(STRANGER);
    assertSame(STRANGER, future.join());
    assertEquals(1, semaphore.availablePermits());
  }

  @Tag("cancellation")
  @Test
  void aThreadThatGivesUpLetsInAFutureAndKeepsItsInterruptToItself() {
    semaphore.release();
    Call<Void> head = a.queue(() -> semaphore.acquire(2));
    var sawInterrupt = semaphore.holdAsync().thenApply(hold -> Thread.interrupted());
    a.interrupt();
    head.fails(InterruptedException.class);
    assertFalse(sawInterrupt.getNow(true));
  }

  /** Searching the queue for each would take minutes. */
  @Test
  void manyLeaveInAnyOrderInLinearTime() {
    List<CompletableFuture<Hold>> futures = new ArrayList<>();
    for (int i = 0; i < 300_000; i++) {
      futures.add(semaphore.holdAsync());
    }
    Collections.shuffle(futures, Seeded.forTest("futures leave").random(0));
    futures.forEach(future -> future.complete(STRANGER));
    assertFalse(semaphore.hasQueuedThreads());
    semaphore.release();
    assertEquals(1, semaphore.availablePermits());
  }

  @Test
  void neitherAPastFutureNorAnAskingThreadIsKept() throws InterruptedException {
    var granted = semaphore.holdAsync();
    var next = new WeakReference<>(semaphore.holdAsync());
    var cancelled = new WeakReference<>(semaphore.holdAsync());
    var asker = new WeakReference<>(new Thread(semaphore::holdAsync));
    Thread thread = asker.get();
    thread.start();
    thread.join();
    thread = null;
    cancelled.get().cancel(false);
    semaphore.release(2);
    eventually(
        () -> {
          System.gc();
          return next.refersTo(null) && cancelled.refersTo(null) && asker.refersTo(null);
        });
    assertTrue(granted.isDone());
    assertEquals(1, semaphore.getQueueLength());
  }

  @Test
  void anExecutorCompletesTheFutureEvenIfThePermitsAreFree() {
    semaphore.release();
    var atOnce = semaphore.holdAsync(1, tasks::add);
    var later = semaphore.holdAsync(1, tasks::add);
    var ranOn = later.thenApply(hold -> Thread.currentThread());
    semaphore.release();
    assertFalse(atOnce.isDone() || later.isDone());
    a.run(tasks.remove()::run);
    b.run(tasks.remove()::run);
    assertTrue(atOnce.isDone());
    assertSame(b.thread(), ranOn.join());
  }

  @Test
  void anExecutorThatRejectsFailsTheFutureAndThePermitsGoOn() {
    var rejection = new RejectedExecutionException();
    List<CompletableFuture<Hold>> rejected = new ArrayList<>();
    for (int i = 0; i < 50_000; i++) {
      rejected.add(
          semaphore.holdAsync(
              2,
              task -> {
                throw rejection;
              }));
    }
    var last = semaphore.holdAsync();
    semaphore.release(2);
    rejected.forEach(future -> assertSame(rejection, failureOf(future)));
    assertTrue(last.isDone());
    assertEquals(1, semaphore.availablePermits());
  }

  @Tag("shutdown")
  @Test
  void shutdownFailsWaitingAndLaterFutures() {
    semaphore.named("pool").release();
    Hold out = semaphore.holdAsync().join();
    var waiting = semaphore.holdAsync();
    var onExecutor = semaphore.holdAsync(1, tasks::add);
    var cancelledMeanwhile = semaphore.holdAsync(1, tasks::add);
    semaphore.shutdown();
    cancelledMeanwhile.cancel(false);
    tasks.forEach(Runnable::run);
    out.close();
    for (var future : List.of(waiting, onExecutor, semaphore.holdAsync())) {
      assertMentions(assertInstanceOf(IllegalStateException.class, failureOf(future)), "pool");
    }
    assertEquals(1, semaphore.availablePermits());
  }

  @Tag("bound")
  @Test
  void resizingGrantsAndRefusesFutures() {
    FifoSemaphore bounded = FifoSemaphore.bounded(0);
    var tooLarge = bounded.holdAsync(3);
    var fits = bounded.holdAsync(2);
    bounded.resize(2);
    assertInstanceOf(IllegalArgumentException.class, failureOf(tooLarge));
    assertTrue(fits.isDone());
    var wasSmallEnough = bounded.holdAsync(2);
    bounded.reducePermits(1);
    assertInstanceOf(IllegalArgumentException.class, failureOf(wasSmallEnough));
    assertInstanceOf(IllegalArgumentException.class, failureOf(bounded.holdAsync(2)));
  }

  @Test
  void drainingADebtLetsInAFutureThatWantsNothing() {
    semaphore.reducePermits(1);
    var future = semaphore.holdAsync(0);
    assertFalse(future.isDone());
    semaphore.drainPermits();
    assertTrue(future.isDone());
  }

  @Tag("bound")
  @Test
  void aStrayReleaseDoesNotMakeACancellationThrow() {
    FifoSemaphore bounded = FifoSemaphore.bounded(1);
    var future = bounded.holdAsync(1, tasks::add);
    bounded.release();
    assertTrue(future.cancel(false));
    assertEquals(1, bounded.availablePermits());
  }

  @Test
  void badArgumentsThrowAndChangeNothing() {
    assertThrows(IllegalArgumentException.class, () -> semaphore.holdAsync(-1));
    assertThrows(IllegalArgumentException.class, () -> semaphore.holdAsync(-1, tasks::add));
    assertThrows(NullPointerException.class, () -> semaphore.holdAsync(1, null));
    var future = semaphore.holdAsync();
    assertThrows(NullPointerException.class, () -> future.completeExceptionally(null));
    assertThrows(NullPointerException.class, () -> future.obtrudeException(null));
    assertThrows(NullPointerException.class, () -> future.completeAsync(null));
    assertEquals(1, semaphore.getQueueLength());
  }

  @Test
  void aCopyOfTheClosingStageMayTimeOut() {
    var copy = semaphore.holdAsync().thenAccept(Hold::close).copy().orTimeout(1, MILLISECONDS);
    eventually(copy::isDone);
    assertInstanceOf(TimeoutException.class, failureOf(copy));
    semaphore.release();
    assertEquals(1, semaphore.availablePermits());
  }

  @Test
  void aHoldLearnsOnceThatItsRequestHasEnded() {
    var state = new HandOffSemaphore("test", 0, 9, true, Waiting.PARK);
    class Counted extends PermitHold {
      int ends;

      Counted(int permits) {
        super(state, permits);
      }

      @Override
      void ended() {
        ends++;
      }
    }
    var closed = new Counted(1);
    var undelivered = new Counted(1);
    var withdrawn = new Counted(1);
    var refused = new Counted(10);
    var first = HoldFuture.request(closed, null);
    var second = HoldFuture.request(undelivered, tasks::add);
    HoldFuture.request(withdrawn, null).cancel(false);
    HoldFuture.request(refused, null).cancel(false);
    state.release(2);
    assertEquals(0, closed.ends + undelivered.ends);
    second.cancel(false);
    tasks.remove().run();
    first.join().close();
    first.join().close();
    List.of(closed, undelivered, withdrawn, refused).forEach(hold -> assertEquals(1, hold.ends));
  }

  @Tag("exclusion")
  @Test
  void threadsFuturesAndCancellationsKeepTheCount() {
    Seeded seeded = Seeded.forTest("threads and futures");
    FifoSemaphore shared = FifoSemaphore.bounded(3);
    AtomicInteger inUse = new AtomicInteger();
    inParallel(
        4,
        index -> {
          Random random = seeded.random(index);
          for (int i = 0; i < 3_000; i++) {
            int permits = 1 + random.nextInt(3);
            if (random.nextInt(3) == 0) {
              try (Hold hold = shared.tryHold(permits, Duration.ofNanos(random.nextInt(20_000)))) {
                visit(inUse, hold == null ? 0 : permits);
              }
              continue;
            }
            var future = shared.holdAsync(permits);
            var used =
                future.thenAccept(
                    hold -> {
                      try (hold) {
                        visit(inUse, permits);
                      }
                    });
            if (random.nextBoolean() || !future.cancel(false)) {
              used.join();
            }
          }
        });
    assertEquals(3, shared.availablePermits());
    assertFalse(shared.hasQueuedThreads());
  }

  private static void visit(AtomicInteger inUse, int permits) {
    assertTrue(inUse.addAndGet(permits) <= 3);
    Thread.onSpinWait();
    inUse.addAndGet(-permits);
  }

  private static Throwable failureOf(CompletableFuture<?> future) {
    return assertThrows(CompletionException.class, () -> future.getNow(null)).getCause();
  }
}
