package dev.interlock.textbook.replay;

import static dev.interlock.textbook.Searches.assertFails;
import static dev.interlock.textbook.Searches.assertPasses;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AttemptTest {
  private static final Map<String, String> FAULTS =
      Map.of(
          "lost-wakeup", "nobody is left to wake [AB]",
          "lapped-barrier", "[AB] has passed round 2 before [AB] came to it",
          "swapped-peterson", "[AB] is inside together with [AB]",
          "if-for-while", "the mailbox is empty",
          "stolen-signal", "nobody is left to wake A or B");

  static List<Attempt> attempts() {
    return Attempt.ALL;
  }

  @ParameterizedTest
  @MethodSource("attempts")
  void theSearchBreaksTheWrongAttempt(Attempt attempt) {
    assertFails(FAULTS.get(attempt.name()), Attempt.PREEMPTIONS, attempt.wrong());
  }

  @ParameterizedTest
  @MethodSource("attempts")
  void theRightFormPassesTheSameSearch(Attempt attempt) {
    assertPasses(Attempt.PREEMPTIONS, attempt.right());
  }
}
