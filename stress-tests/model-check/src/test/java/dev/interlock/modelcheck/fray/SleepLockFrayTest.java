package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.lock.SleepLock;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SleepLock")
final class SleepLockFrayTest {
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  void excludesAndServesAll() {
    explore(
        run -> Crowd.gather(run, Door.of(new SleepLock(run.between(1, 3) == 1, run.anyWaiting()))));
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void survivesACancellationThatRacesTheGrant() {
    explore(
        run ->
            Quitters.raceTheGrant(
                run, Door.of(new SleepLock(run.between(1, 3) == 1, run.waiting()))));
  }

  @Test
  @Tag("conditions")
  void losesNoSignal() {
    explore(
        run ->
            Signals.of(run, new SleepLock(run.between(1, 3) == 1, run.waiting()))
                .raceACancellation());
  }

  @Test
  @Tag("fifo")
  void servesInOrderWhenFair() {
    explore(run -> Crowd.gather(run, Door.of(new SleepLock(true, run.waiting()))).assertFifo());
  }

  @Test
  @Tag("no-starvation")
  @SuppressWarnings("LockNotBeforeTry") // A run that throws is abandoned, locks and all.
  void handsOffToAWaiterThatIsOverdue() {
    explore(
        run -> {
          SleepLock lock = new SleepLock(run.waiting());
          List<String> order = new ArrayList<>();
          lock.lock();
          for (String name : List.of("oldest", "second")) {
            run.queue(
                name,
                () -> {
                  lock.lock();
                  order.add(name);
                  run.passTime(); // Newcomers may pass for one turn after a waiter has got in.
                  lock.unlock();
                });
          }
          run.passTime();
          run.start(
              "newcomer",
              () -> {
                lock.lock();
                order.add("newcomer");
                lock.unlock();
              });
          run.pause();
          lock.unlock();
          run.joinAll();
          assertEquals(List.of("oldest", "second", "newcomer"), order);
        });
  }

  @Test
  @Tag("no-starvation")
  void waitersEnterOldestFirst() {
    explore(
        run ->
            Crowd.gather(run, Door.of(new SleepLock(run.waiting())))
                .assertWaitersKeepOrder((earlier, later) -> true));
  }

  @Test
  @Tag("no-starvation")
  void nobodyPassesAWaiterThatIsDue() {
    explore(run -> Overdue.serveTheOldest(run, Door.of(new SleepLock(run.waiting()))));
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void aWaiterThatIsDueAndGivesUpStrandsNobody() {
    explore(run -> Overdue.cancelTheOldest(run, Door.of(new SleepLock(run.waiting()))));
  }
}
