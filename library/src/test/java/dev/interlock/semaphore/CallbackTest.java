package dev.interlock.semaphore;

import static dev.interlock.testing.Eventually.eventually;
import static dev.interlock.testing.Messages.assertMentions;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.Hold;
import dev.interlock.testing.Action;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Where, when and on how much stack the callbacks of a semaphore's futures run. */
@Tag("FifoSemaphore")
@Tag("callbacks")
@SuppressWarnings("FutureReturnValueIgnored") // The semaphore's state shows what they did.
class CallbackTest extends ConcurrentTest {
  private final FifoSemaphore semaphore = new FifoSemaphore(0);
  private final Set<Long> depths = new HashSet<>();
  private int turn;

  @Test
  void aMillionThatCloseTheirHoldsRunInOrderOnAConstantStack() {
    chain(1_000_000, null);
  }

  @Test
  void soTheyDoOnAnExecutorThatRunsThemAtOnce() {
    chain(50_000, Runnable::run);
  }

  private void chain(int length, Executor executor) {
    for (int i = 0; i < length; i++) {
      int place = i;
      (executor == null ? semaphore.holdAsync() : semaphore.holdAsync(1, executor))
          .thenAccept(
              hold -> {
                hold.close();
                takeTurn(place);
              });
    }
    semaphore.release();
    assertEquals(length, turn);
    assertEquals(1, depths.size(), depths::toString);
    assertEquals(1, semaphore.availablePermits());
  }

  @Test
  void aChainThroughManySemaphoresKeepsAConstantStackToo() {
    int length = 50_000;
    FifoSemaphore current = semaphore;
    for (int i = 0; i < length; i++) {
      int place = i;
      FifoSemaphore next = new FifoSemaphore(0);
      current
          .holdAsync()
          .thenRun(
              () -> {
                next.release();
                takeTurn(place);
              });
      current = next;
    }
    semaphore.release();
    assertEquals(length, turn);
    assertEquals(1, depths.size(), depths::toString);
  }

  private void takeTurn(int place) {
    if (place == turn) {
      turn++;
    }
    if (place % 10_000 == 0) {
      depths.add(StackWalker.getInstance().walk(Stream::count));
    }
  }

  @Test
  void theyRunInTheReleasingThreadAndUnderNoLock() {
    var ranOn =
        semaphore
            .holdAsync()
            .thenApply(
                hold -> {
                  b.run(semaphore::getQueuedThreads);
                  return Thread.currentThread();
                });
    a.run(semaphore::release);
    assertSame(a.thread(), ranOn.join());
  }

  @Test
  void threadsAreWokenBeforeAnyRuns() {
    var future = semaphore.holdAsync();
    Call<Void> thread = a.queue(semaphore::acquire);
    var sawItEnd = future.thenRun(thread::join);
    semaphore.release(2);
    sawItEnd.join();
  }

  @Test
  void oneThatThrowsHarmsNeitherTheReleaseNorTheNext() {
    var thrower = inCallback(() -> Integer.parseInt("no number"));
    var next = semaphore.holdAsync();
    semaphore.release();
    assertTrue(thrower.isCompletedExceptionally() && next.isDone());
  }

  @Test
  void theReleasersInterruptIsHiddenFromThemAndKept() {
    var sawInterrupt = semaphore.holdAsync().thenApply(hold -> Thread.interrupted());
    Thread.currentThread().interrupt();
    semaphore.release();
    assertTrue(Thread.interrupted());
    assertFalse(sawInterrupt.join());
  }

  @Test
  void anInterruptThatComesDuringOneIsHiddenFromTheNext() {
    inCallback(() -> Thread.currentThread().interrupt());
    var sawInterrupt = semaphore.holdAsync().thenApply(hold -> Thread.interrupted());
    semaphore.release();
    boolean kept = Thread.interrupted();
    assertFalse(sawInterrupt.join());
    assertTrue(kept);
  }

  @Test
  void theInterruptOfOneThatWaitsIsHiddenFromThoseThatItRuns() {
    var kept =
        inCallback(
            () -> {
              Thread.currentThread().interrupt();
              semaphore.acquireUninterruptibly();
              assertTrue(Thread.interrupted());
            });
    var hidden = inCallback(() -> assertFalse(Thread.interrupted()));
    a.run(semaphore::release);
    hidden.join();
    kept.join();
  }

  @ParameterizedTest
  @MethodSource("dev.interlock.semaphore.AcquireForm#waiting")
  void oneMayAcquireThePermitThatItHasJustPassedToAFuture(AcquireForm form) {
    checkWaitsBehindAFuture(() -> assertTrue(form.acquire(semaphore, 1)));
  }

  enum Wait {
    JOIN,
    GET,
    TIMED_GET,
    DEPENDENT_STAGE,
    LIGHTSWITCH
  }

  @ParameterizedTest
  @EnumSource
  void oneMayWaitForThatPermitInOtherWays(Wait wait) {
    checkWaitsBehindAFuture(
        switch (wait) {
          case JOIN -> () -> semaphore.holdAsync().join();
          case GET -> () -> semaphore.holdAsync().get();
          case TIMED_GET -> () -> semaphore.holdAsync().get(1, DAYS);
          case DEPENDENT_STAGE -> () -> semaphore.holdAsync().thenRun(() -> {}).copy().join();
          case LIGHTSWITCH -> Lightswitch.over(semaphore)::lockInterruptibly;
        });
  }

  private void checkWaitsBehindAFuture(Action wait) {
    List<String> order = new ArrayList<>();
    var waiter =
        inCallback(
            () -> {
              wait.run();
              order.add("waiter");
            });
    inCallback(() -> order.add("second"));
    inCallback(() -> order.add("third"));
    a.run(semaphore::release);
    waiter.join();
    assertEquals(List.of("second", "third", "waiter"), order);
    assertEquals(0, semaphore.availablePermits());
  }

  /** A worker of the common pool runs the tasks that it has queued while it waits for a future. */
  @Test
  void oneMayWaitForAPermitThatItsOwnThreadReleasesMeanwhile() throws Exception {
    Executor pool = ForkJoinPool.commonPool();
    var waiter =
        semaphore
            .holdAsync()
            .thenAccept(
                hold -> {
                  var next = semaphore.holdAsync();
                  CompletableFuture.runAsync(hold::close, pool);
                  next.join().close();
                });
    pool.execute(semaphore::release);
    waiter.get();
    eventually(() -> semaphore.availablePermits() == 1);
  }

  /** Otherwise a crowd of callbacks that each wait briefly elsewhere would overflow the stack. */
  @Test
  void aWaitForAnotherSemaphoreRunsNoneOfThem() {
    FifoSemaphore other = new FifoSemaphore(0);
    other.holdAsync().cancel(false);
    List<String> order = new ArrayList<>();
    inCallback(
        () -> {
          assertFalse(other.tryAcquire(1, MILLISECONDS));
          order.add("first");
        });
    inCallback(() -> order.add("second"));
    semaphore.release();
    assertEquals(List.of("first", "second"), order);
  }

  @Test
  void aTimedWaitEndsAlthoughCallbacksKeepComing() {
    var never = new CompletableFuture<Void>();
    var waiter =
        inCallback(
            () -> {
              assertFalse(semaphore.tryAcquire(2, 1, MILLISECONDS));
              var stage =
                  semaphore.holdAsync().thenAccept(Hold::close).runAfterBoth(never, () -> {});
              assertThrows(TimeoutException.class, () -> stage.get(1, MILLISECONDS));
            });
    askAgainUntil(waiter);
    a.run(semaphore::release);
    waiter.join();
    assertEquals(1, semaphore.availablePermits());
  }

  private void askAgainUntil(CompletableFuture<?> end) {
    semaphore
        .holdAsync()
        .thenAccept(
            hold -> {
              if (!end.isDone()) {
                askAgainUntil(end);
              }
              hold.close();
            });
  }

  /** Each needs a frame until those behind it have run, and no stack would hold them all. */
  @Test
  void ifTooManyBlockSomeFailButNoPermitIsLost() {
    checkTooManyAreRefused(
        () -> {
          semaphore.acquire();
          semaphore.release();
        });
  }

  @Test
  void ifTooManyJoinSomeFailButNoPermitIsLost() {
    checkTooManyAreRefused(() -> semaphore.holdAsync().thenAccept(Hold::close).join());
  }

  private void checkTooManyAreRefused(Action wait) {
    List<CompletableFuture<Void>> all = new ArrayList<>();
    for (int i = 0; i < 10_000; i++) {
      all.add(inCallback(wait));
    }
    a.run(semaphore::release);
    assertTrue(all.stream().allMatch(CompletableFuture::isDone));
    assertEquals(1, semaphore.availablePermits());
    all.subList(0, 32).forEach(CompletableFuture::join);
    Throwable refusal = assertThrows(CompletionException.class, all.get(32)::join).getCause();
    assertMentions(assertInstanceOf(IllegalStateException.class, refusal), "executor");
  }

  @Test
  void aLightswitchHasFinishedSwitchingOffBeforeOneRuns() {
    semaphore.release();
    Lightswitch lightswitch = Lightswitch.over(semaphore);
    assertTrue(lightswitch.tryLock());
    var entered = inCallback(() -> assertTrue(lightswitch.tryLock()));
    lightswitch.unlock();
    entered.join();
    assertEquals(1, lightswitch.getOccupancy());
  }

  @Test
  void aLightswitchHasFinishedGivingUpBeforeOneRuns() {
    Lightswitch lightswitch = Lightswitch.over(semaphore);
    Call<Void> first = a.queue(lightswitch::lockInterruptibly);
    var seen = semaphore.holdAsync(0).thenApply(hold -> lightswitch.toString());
    a.interrupt();
    first.fails(InterruptedException.class);
    assertTrue(seen.join().contains("[0 in"), seen::join);
  }

  /** Queues a future whose callback closes its hold and then runs an action. */
  private CompletableFuture<Void> inCallback(Action action) {
    return semaphore
        .holdAsync()
        .thenAccept(
            hold -> {
              hold.close();
              try {
                action.run();
              } catch (Exception e) {
                throw new CompletionException(e);
              }
            });
  }
}
