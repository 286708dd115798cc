package dev.interlock.textbook;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.textbook.machine.Program;
import dev.interlock.textbook.machine.Search;
import java.util.Optional;
import java.util.function.Consumer;

/** Assertions about a search. A failure comes with its drawing. */
public final class Searches {
  private Searches() {}

  public static void assertPasses(int preemptions, Consumer<Program> setUp) {
    Search.Result result = Search.explore(setUp, preemptions);
    assertTrue(
        result.failure().isEmpty(),
        () -> "\n" + String.join("\n", Search.draw(setUp, result.failure().orElseThrow().again())));
    assertTrue(result.schedules() > 1, "the program left nothing to search");
  }

  /** Also checks that the schedule, when run again, fails in the same way. */
  public static void assertFails(String pattern, int preemptions, Consumer<Program> setUp) {
    Search.Failure failure =
        Search.explore(setUp, preemptions)
            .failure()
            .orElseThrow(() -> new AssertionError("no schedule fails"));
    assertTrue(failure.message().matches(pattern), failure.message());
    assertEquals(Optional.of(failure.message()), Search.run(setUp, failure.again()));
  }
}
