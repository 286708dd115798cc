package dev.interlock.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.SmallPool;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Stages each order of a grant and a cancellation, by holding the queue lock that both need. */
class SynchronizerTest extends ConcurrentTest {
  private final Line line = new Line(Waiting.PARK);

  @Test
  void aGrantThatGetsTheGuardFirstBeatsAnInterrupt() {
    Call<Outcome> waiter = a.queueGet(() -> line.join(new Waiter()));
    line.lockQueue();
    a.interrupt();
    waiter.until(
        () ->
            Stream.of(a.thread().getStackTrace())
                .anyMatch(frame -> frame.getMethodName().equals("lockQueue")));
    line.grant(line.queue.poll());
    line.unlockQueue();
    assertEquals(Outcome.GRANTED, waiter.join());
    assertTrue(waiter.leftInterrupted());
    assertEquals(0, line.withdrawals);
  }

  @Test
  void aWaiterThatGivesUpFirstIsWithdrawnOnce() {
    Call<Outcome> waiter = a.queueGet(() -> line.join(new Waiter()));
    a.interrupt();
    assertEquals(Outcome.INTERRUPTED, waiter.join());
    assertEquals(1, line.withdrawals);
    assertTrue(line.queue.isEmpty());
  }

  @Test
  void aGrantBeforeTheParkIsNotLost() {
    Waiter waiter = new Waiter();
    line.lockQueue();
    line.grant(waiter);
    line.unlockQueue();
    assertEquals(Outcome.GRANTED, line.await(waiter, Deadline.UNINTERRUPTIBLE));
  }

  @ParameterizedTest
  @EnumSource
  void anErrorInTheWaitWithdrawsTheWaiter(Waiting waiting) {
    Line failing = new Line(waiting);
    a.fails(
        StackOverflowError.class,
        () ->
            failing.join(
                new Waiter() {
                  @Override
                  protected boolean isReady() {
                    throw new StackOverflowError();
                  }
                }));
    assertTrue(failing.queue.isEmpty());
  }

  /** A wake-up clears a waiter's flag, so the oldest's must be clear before the newest's is. */
  @Test
  void wakesInTheOrderOfTheGrants() {
    List<Waiter> waiters = Stream.generate(Waiter::new).limit(100_000).toList();
    waiters.forEach(waiter -> waiter.parking = true);
    Waiter oldest = waiters.get(0);
    Waiter newest = waiters.get(waiters.size() - 1);
    Call<Boolean> oldestWasPassed =
        a.startGet(
            () -> {
              while (newest.parking) {
                Thread.onSpinWait();
              }
              return oldest.parking;
            });
    b.run(
        () -> {
          line.lockQueue();
          waiters.forEach(line::grant);
          line.unlockQueue();
        });
    assertFalse(oldestWasPassed.join());
  }

  @Test
  void waitsForAnEventInAPoolThatCannotStartAThread() {
    Runnable noThreads =
        () -> {
          throw new OutOfMemoryError("unable to create native thread");
        };
    try (SmallPool pool = SmallPool.thatGrows(noThreads)) {
      Call<Void> first = pool.start(this::awaitEvent).untilParked();
      Call<Void> second = pool.start(this::awaitEvent).untilParked();
      grantAll();
      first.join();
      second.join();
      assertTrue(pool.workersStarted() > SmallPool.WORKERS);
    }
  }

  @Test
  void aThreadFactoryThatParksDoesNotUseUpTheWakeUp() {
    Runnable grantAndPark =
        () -> {
          grantAll();
          LockSupport.parkNanos(1);
        };
    try (SmallPool pool = SmallPool.thatGrows(grantAndPark)) {
      Call<Void> first = pool.start(this::awaitEvent).untilParked();
      pool.start(this::awaitEvent).join();
      first.join();
    }
  }

  @Test
  void waitsForAnEventInAPoolThatIsStopping() {
    try (SmallPool pool = SmallPool.thatGrows()) {
      Call<Void> waiter =
          pool.start(
              () -> {
                pool.stop();
                Thread.currentThread().interrupt();
                awaitEvent();
              });
      waiter.until(() -> !line.queue.isEmpty()).untilParked();
      grantAll();
      waiter.join();
      assertTrue(waiter.leftInterrupted());
    }
  }

  @Test
  void whatAWaitThrowsInAPoolIsNotTakenForThePoolsRefusal() {
    Waiter[] failing = new Waiter[1];
    try (SmallPool pool = SmallPool.thatGrows()) {
      pool.start(
              () -> {
                failing[0] =
                    new Waiter() {
                      private boolean thrown;

                      @Override
                      protected boolean isReady() {
                        if (thrown) {
                          return true;
                        }
                        thrown = true;
                        throw new IllegalStateException();
                      }
                    };
                failing[0].markAsEvent();
                line.join(failing[0]);
              })
          .fails(IllegalStateException.class);
    }
    assertFalse(line.queue.contains(failing[0]));
  }

  private void awaitEvent() {
    Waiter waiter = new Waiter();
    waiter.markAsEvent();
    line.lockQueue();
    line.queue.add(waiter);
    line.unlockQueue();
    assertEquals(Outcome.GRANTED, line.await(waiter, Deadline.UNINTERRUPTIBLE));
  }

  private void grantAll() {
    line.lockQueue();
    line.grantAll(line.queue);
    line.unlockQueue();
  }

  @SuppressWarnings("serial") // Never serialized.
  private static final class Line extends Synchronizer {
    final WaitQueue<Waiter> queue = new WaitQueue<>();
    int withdrawals;

    Line(Waiting waiting) {
      super("Line", waiting);
    }

    @CanIgnoreReturnValue
    Outcome join(Waiter waiter) {
      lockQueue();
      queue.add(waiter);
      unlockQueue();
      return await(waiter, Deadline.INTERRUPTIBLE);
    }

    @Override
    protected void withdraw(Waiter waiter) {
      queue.remove(waiter);
      withdrawals++;
    }
  }
}
