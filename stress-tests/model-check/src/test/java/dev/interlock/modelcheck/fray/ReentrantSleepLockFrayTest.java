package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.lock.ReentrantSleepLock;
import dev.interlock.modelcheck.explore.Action;
import dev.interlock.modelcheck.explore.Wait;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("ReentrantSleepLock")
final class ReentrantSleepLockFrayTest {
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  void excludesAndServesAll() {
    explore(
        run ->
            Crowd.gather(
                run, Door.of(new ReentrantSleepLock(run.between(1, 3) == 1, run.anyWaiting()))));
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void survivesACancellationThatRacesTheGrant() {
    explore(
        run ->
            Quitters.raceTheGrant(
                run, Door.of(new ReentrantSleepLock(run.between(1, 3) == 1, run.waiting()))));
  }

  @Test
  @Tag("conditions")
  void losesNoSignal() {
    explore(
        run ->
            Signals.of(run, new ReentrantSleepLock(run.between(1, 3) == 1, run.waiting()))
                .raceACancellation());
  }

  @Test
  @Tag("fifo")
  void servesInOrderWhenFair() {
    explore(
        run ->
            Crowd.gather(run, Door.of(new ReentrantSleepLock(true, run.waiting()))).assertFifo());
  }

  @Test
  @Tag("reentrancy")
  @Tag("conditions")
  @SuppressWarnings("LockNotBeforeTry") // The exit of the door unlocks.
  void bringsAllHoldsBackFromAWait() {
    explore(
        run -> {
          ReentrantSleepLock lock = new ReentrantSleepLock(run.coin(), run.waiting());
          Action lockTwice =
              () -> {
                lock.lock();
                lock.lock();
              };
          Action unlockTwice =
              () -> {
                assertEquals(2, lock.getHoldCount());
                lock.unlock();
                lock.unlock();
              };
          Door<String> door =
              new Door<>("two holds", new Wait(lockTwice, null, null, null), unlockTwice);
          Signals.of(run, door, lock.newCondition()).raceACancellation();
        });
  }
}
