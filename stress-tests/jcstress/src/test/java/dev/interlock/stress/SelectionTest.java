package dev.interlock.stress;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;

class SelectionTest {
  private static final StressTest SLEEP =
      new StressTest("dev.interlock.stress.lock.SleepStress.Exclusion", "SleepLock: exclusion", 2);
  private static final StressTest REENTRANT =
      new StressTest("dev.interlock.stress.lock.Nested", "ReentrantSleepLock: reentrancy", 2);
  private static final StressTest BARRIER =
      new StressTest("dev.interlock.stress.barrier.Trip", "Barrier: visibility", 3);
  private static final List<StressTest> ALL = List.of(SLEEP, REENTRANT, BARRIER);

  private static List<StressTest> select(String... words) {
    return StressTest.select(ALL, List.of(words));
  }

  @Test
  void selectsByFamilyClassOrTest() {
    assertEquals(ALL, select());
    assertEquals(List.of(SLEEP, REENTRANT), select("lock"));
    assertEquals(List.of(SLEEP), select("SleepLock"));
    assertEquals(List.of(SLEEP, BARRIER), select("SleepStress.Exclusion", "Trip"));
  }

  @Test
  void refusesAWordThatMatchesNothingEvenBesideOneThatDoes() {
    assertThrows(IllegalArgumentException.class, () -> select("lock", "Sleep"));
  }

  @Test
  void refusesAnEmptySuite() {
    assertThrows(IllegalArgumentException.class, () -> StressTest.select(List.of(), List.of()));
  }

  @Test
  void aTestWithoutResultsFailsTheRun() {
    Verdict verdict = Verdict.of(List.of(BARRIER), List.of());
    assertEquals(List.of(BARRIER), verdict.skipped());
    assertFalse(verdict.isSuccess());
  }
}
