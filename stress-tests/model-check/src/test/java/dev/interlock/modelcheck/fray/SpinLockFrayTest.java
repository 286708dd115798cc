package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.lock.SpinLock;
import dev.interlock.modelcheck.explore.Attempt;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("SpinLock")
final class SpinLockFrayTest {
  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  @Tag("cancellation")
  void excludesAndServesAll() {
    explore(run -> Crowd.gather(run, Door.of(new SpinLock())));
  }

  @Test
  @Tag("never-parks")
  void neverParks() {
    explore(
        run -> {
          for (Crowd.Visit<String> visit : Crowd.gather(run, Door.of(new SpinLock())).visits()) {
            assertEquals(Attempt.NEVER, visit.attempt().waited());
          }
        });
  }

  @Test
  @Tag("conditions")
  void losesNoSignal() {
    explore(run -> Signals.of(run, new SpinLock()).raceACancellation());
  }
}
