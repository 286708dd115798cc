package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;

import dev.interlock.lock.MorrisMutex;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("MorrisMutex")
final class MorrisMutexFrayTest {
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  void excludesAndServesAll() {
    explore(run -> Crowd.gather(run, Door.of(new MorrisMutex(run.anyWaiting()))));
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void survivesACancellationThatRacesTheGrant() {
    explore(run -> Quitters.raceTheGrant(run, Door.of(new MorrisMutex(run.waiting()))));
  }

  @Test
  @Tag("conditions")
  void losesNoSignal() {
    explore(run -> Signals.of(run, new MorrisMutex(run.waiting())).raceACancellation());
  }

  @Test
  @Tag("bounded-overtaking")
  void letsNoThreadEnterMoreThanTwiceBeforeAWaiter() {
    explore(
        run -> {
          Door<String> door = Door.of(new MorrisMutex(run.waiting()));
          Crowd.gather(run, Room.forOne(run), 3, 6, thread -> door)
              .assertEachThreadOvertakesAtMost(2);
        });
  }
}
