package dev.interlock.textbook.replay;

import static dev.interlock.textbook.Searches.assertFails;
import static dev.interlock.textbook.Searches.assertPasses;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.textbook.machine.Choices;
import dev.interlock.textbook.machine.Search;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StarvationTest {
  @Test
  void aHostileWeakSemaphoreKeepsAThreadOutForAsLongAsTheOthersGoOn() {
    assertEquals(
        Optional.of("B has passed C 200 times"),
        Search.run(Starvation.onWeakSemaphore(200, 199), Starvation.HOSTILE));
  }

  @Test
  void theSameHostilityCannotStarveItOnMorrisMutex() {
    assertEquals(
        Optional.empty(), Search.run(Starvation.onMorrisMutex(200, 2), Starvation.HOSTILE));
  }

  @Test
  void aSearchFindsTheHostileChoicesByItself() {
    assertFails("[AB] has passed C 3 times", 1, Starvation.onWeakSemaphore(3, 2));
  }

  @Test
  void theSameSearchFindsNoneForMorrisMutex() {
    assertPasses(1, Starvation.onMorrisMutex(3, 2));
  }

  /** These have far more preemptions than a search can afford. */
  @Test
  void underRandomSchedulesAThreadPassesTwiceButNeverThreeTimes() {
    boolean twice = false;
    for (int seed = 0; seed < 100; seed++) {
      assertEquals(
          Optional.empty(),
          Search.run(Starvation.onMorrisMutex(4, 2), hostileAtRandom(seed)),
          "seed " + seed);
      twice =
          twice || Search.run(Starvation.onMorrisMutex(4, 1), hostileAtRandom(seed)).isPresent();
    }
    assertTrue(twice);
  }

  private static Choices hostileAtRandom(int seed) {
    Random random = new Random(seed);
    return (kind, threads) ->
        kind == Choices.Kind.WAITER
            ? Starvation.HOSTILE.pick(kind, threads)
            : random.nextInt(threads.size());
  }
}
