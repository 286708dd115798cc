package dev.interlock.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Stages each order of a grant and a cancellation, by holding the guard that both need. */
class SynchronizerTest extends ConcurrentTest {
  private final Line line = new Line(Waiting.PARK);

  @Test
  void aGrantThatGetsTheGuardFirstBeatsAnInterrupt() {
    Call<Outcome> waiter = a.queueGet(() -> line.join(new Waiter()));
    line.lockGuard();
    a.interrupt();
    waiter.until(
        () ->
            Stream.of(a.thread().getStackTrace())
                .anyMatch(frame -> frame.getMethodName().equals("lockGuard")));
    line.grant(line.queue.poll());
    line.unlockGuard();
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
    line.lockGuard();
    line.grant(waiter);
    line.unlockGuard();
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

  @SuppressWarnings("serial") // Never serialized.
  private static final class Line extends Synchronizer {
    final WaitQueue<Waiter> queue = new WaitQueue<>();
    int withdrawals;

    Line(Waiting waiting) {
      super("Line", waiting);
    }

    @CanIgnoreReturnValue
    Outcome join(Waiter waiter) {
      lockGuard();
      queue.add(waiter);
      unlockGuard();
      return await(waiter, Deadline.INTERRUPTIBLE);
    }

    @Override
    protected void withdraw(Waiter waiter) {
      queue.remove(waiter);
      withdrawals++;
    }
  }
}
