package dev.interlock.modelcheck.weak;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.modelcheck.weak.probes.Programs;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Shows that the checker passes right programs, and fails wrong ones for the right reason. */
class CheckerWeakTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "releaseAndAcquire",
        "updateContinuesARelease",
        "updatesAreAtomic",
        "startAndJoin",
        "interrupt",
        "fencedWakeUp",
        "finalField",
        "bufferCopyOfOtherBytes",
        "atomic",
        "future",
        "sameKey"
      })
  void passes(String program) throws InterruptedException {
    Scenario.of(Programs.class, program).check();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          noRelease | race on Programs.data.*acquire load.*no release in T0 opaque store.*Cell.java:\\d+
          noAcquire | race on Programs.data.*opaque load.*does not acquire T0 release store
          storeEndsARelease | race on Programs.data
          failedCompareReleasesNothing | race on Programs.data
          storeStoreFenceLeavesALoadBehind | race on Programs.data
          loadLoadFenceLetsAStoreAhead | race on Programs.data
          unparkOrdersNothing | race on Programs.data
          unfencedWakeUp | none will be woken.*sleepAndWake.*nothing orders T. release store.*STALE
          endlessSpin | go on for ever
          fieldThatIsNotFinal | race on Unfrozen.values
          finalFieldOrdersNothingElse | race on Programs.data
          arrayCopy | race on long.2
          bufferCopy | race on byte.2
          otherKey | race on Programs.data
          monitor | does not model synchronized
          """)
  void failsAndItsSeedReplaysThat(String program, String expected) {
    Scenario scenario = Scenario.of(Programs.class, program);
    String report = assertThrows(AssertionError.class, scenario::check).getMessage();
    assertTrue(Pattern.compile(expected, Pattern.DOTALL).matcher(report).find(), report);
    long seed = Long.parseLong(report.substring(report.lastIndexOf('=') + 1));
    assertEquals(
        report, assertThrows(AssertionError.class, () -> scenario.check(seed)).getMessage());
  }
}
