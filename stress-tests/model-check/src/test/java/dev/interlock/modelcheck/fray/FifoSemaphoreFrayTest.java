package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.interlock.modelcheck.explore.Wait;
import dev.interlock.semaphore.FifoSemaphore;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("FifoSemaphore")
final class FifoSemaphoreFrayTest {
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  @Tag("fifo")
  void countsAndServesInOrder() {
    explore(
        run -> {
          int total = run.between(1, 3);
          FifoSemaphore semaphore =
              run.coin()
                  ? new FifoSemaphore(total, run.anyWaiting())
                  : FifoSemaphore.bounded(total, run.anyWaiting());
          Room<Integer> room =
              new Room<>(
                  run, claims -> claims.stream().mapToInt(permits -> permits).sum() <= total);
          Crowd.gather(run, room, () -> door(semaphore, run.between(1, total)))
              .assertNoPassing((earlier, later) -> earlier + later > total);
          assertEquals(total, semaphore.availablePermits());
        });
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void survivesACancellationThatRacesTheGrant() {
    explore(run -> Quitters.raceTheGrant(run, door(new FifoSemaphore(1, run.waiting()), 1)));
  }

  @Test
  @Tag("cancellation")
  void aCancelledHeadLetsInTheNext() {
    explore(
        run -> {
          FifoSemaphore semaphore = new FifoSemaphore(2, run.waiting());
          Quitters.unblockTheFollower(
              run, door(semaphore, 1), door(semaphore, 2), door(semaphore, 1));
        });
  }

  @Test
  @Tag("wake-up")
  void releasesThatRaceWakeEveryWaiter() {
    explore(
        run -> {
          FifoSemaphore semaphore = new FifoSemaphore(0, run.waiting());
          run.start("taker of one", () -> run.insist(door(semaphore, 1).entry()));
          run.start("taker of two", () -> run.insist(door(semaphore, 2).entry()));
          run.start("giver", () -> semaphore.release(2));
          run.pause();
          semaphore.release();
          run.joinAll();
          assertEquals(0, semaphore.availablePermits());
        });
  }

  @Test
  @Tag("bound")
  void keepsCountWhileItIsResized() {
    explore(
        run -> {
          FifoSemaphore semaphore = FifoSemaphore.bounded(2, run.waiting());
          Room<Integer> room = new Room<>(run, claims -> claims.size() <= 2);
          run.start(
              "resizer",
              () -> {
                run.pause();
                semaphore.resize(1);
                run.pause();
                semaphore.resize(2);
              });
          for (int i = 0; i < 3; i++) {
            run.start(
                "thread " + i,
                () -> {
                  run.insist(door(semaphore, 1).entry());
                  room.visit(1);
                  semaphore.release();
                });
          }
          run.joinAll();
          assertEquals(2, semaphore.availablePermits());
        });
  }

  @Test
  @Tag("shutdown")
  void shutdownEndsEveryWait() {
    explore(
        run -> {
          FifoSemaphore semaphore = new FifoSemaphore(1, run.waiting());
          Wait two = door(semaphore, 2).entry();
          for (int i = 0; i < 3; i++) {
            run.start(
                "thread " + i,
                () -> assertThrows(IllegalStateException.class, () -> run.insist(two)));
          }
          run.maybeInterruptOne();
          run.pause();
          semaphore.shutdown();
        });
  }

  static Door<Integer> door(FifoSemaphore semaphore, int permits) {
    Wait entry =
        new Wait(
            () -> semaphore.acquireUninterruptibly(permits),
            () -> semaphore.acquire(permits),
            timeout -> semaphore.tryAcquire(permits, timeout),
            () -> semaphore.tryAcquire(permits));
    return new Door<>(permits, entry, () -> semaphore.release(permits));
  }
}
