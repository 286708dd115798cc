package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.oneOf;
import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.either;
import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.interlock.Hold;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("FifoSemaphore")
class FifoSemaphoreWeakTest extends RoomScenarios {
  @Override
  List<Door> doors() {
    FifoSemaphore semaphore =
        either() ? new FifoSemaphore(2, anyWaiting()) : FifoSemaphore.bounded(2, anyWaiting());
    Door one = door(semaphore, 1, "halves");
    Door two = door(semaphore, 2, null);
    return oneOf(List.of(one, two, one), List.of(two, one, one), List.of(two, two, two));
  }

  static Door door(FifoSemaphore semaphore, int permits, @Nullable String company) {
    return new Door(
        form -> acquire(semaphore, permits, form) ? () -> semaphore.release(permits) : null,
        company);
  }

  private static boolean acquire(FifoSemaphore semaphore, int permits, Form form)
      throws InterruptedException {
    switch (form) {
      case UNINTERRUPTIBLE -> semaphore.acquireUninterruptibly(permits);
      case INTERRUPTIBLE -> semaphore.acquire(permits);
      case TRY, TIMED -> {
        return form == Form.TRY
            ? semaphore.tryAcquire(permits)
            : semaphore.tryAcquire(permits, shortTime());
      }
    }
    return true;
  }

  @Test
  @Tag("visibility")
  @Tag("wake-up")
  void anAcquireSeesEachReleaseThatItNeeded() throws Throwable {
    FifoSemaphore semaphore = new FifoSemaphore(0, anyWaiting());
    Data first = new Data();
    Data second = new Data();
    together(
        () -> {
          semaphore.acquire(2);
          assertEquals(2, first.value + second.value);
        },
        () -> {
          first.value = 1;
          semaphore.release();
        },
        () -> {
          second.value = 1;
          semaphore.release();
        });
  }

  @Test
  @Tag("shutdown")
  void aShutdownEndsAWait() throws Throwable {
    FifoSemaphore semaphore = new FifoSemaphore(0, anyWaiting());
    together(
        () -> assertThrows(IllegalStateException.class, semaphore::acquire), semaphore::shutdown);
  }

  @Test
  @Tag("shutdown")
  void aShutdownIsOrderedWithVolatileAccesses() throws Throwable {
    FifoSemaphore semaphore = new FifoSemaphore(0);
    Handshake.oneSeesTheOther(semaphore::shutdown, semaphore::isShutdown);
  }

  @Test
  @Tag("futures")
  @Tag("visibility")
  @Tag("wake-up")
  void futuresAndThreadsTakeTurns() throws Throwable {
    FifoSemaphore semaphore = new FifoSemaphore(1, anyWaiting());
    Futures.takeTurnsWithAThread(
        () -> either() ? semaphore.holdAsync() : semaphore.holdAsync(1, task -> task.run()),
        door(semaphore, 1, null));
  }

  @Test
  @Tag("futures")
  @Tag("cancellation")
  void aCancelledFutureLosesNoPermit() throws Throwable {
    FifoSemaphore semaphore = new FifoSemaphore(1, anyWaiting());
    Futures.oneIsCancelled(semaphore::holdAsync, door(semaphore, 1, null));
    assertEquals(1, semaphore.availablePermits());
  }

  @Test
  @Tag("exclusion")
  @SuppressWarnings("MustBeClosedChecker") // Two other threads close it.
  void aHoldThatTwoThreadsCloseIsReleasedOnce() throws Throwable {
    FifoSemaphore semaphore = new FifoSemaphore(1, anyWaiting());
    Hold hold = semaphore.hold();
    together(hold::close, hold::close);
    assertEquals(1, semaphore.availablePermits());
  }

  @Test
  void theCountIsOrderedWithVolatileAccesses() throws Throwable {
    FifoSemaphore semaphore = new FifoSemaphore(0);
    Handshake.oneSeesTheOther(semaphore::release, () -> semaphore.availablePermits() == 1);
  }
}
