package dev.interlock.tour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the whole tour, and checks the results that do not depend on timing. */
class TourTest {
  private static List<String> lines;

  @BeforeAll
  @Timeout(180)
  static void runTheTour() throws Exception {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    Tour.run(new PrintStream(output, true, UTF_8));
    lines = output.toString(UTF_8).lines().map(line -> line.strip().replaceAll(" +", " ")).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "FifoSemaphore 80 queries, at most [123] at once",
        "FifoSemaphore future 1, thread 2, thread 4, future 5, thread 6",
        "FifoSemaphore the newcomer is refused",
        "JDK fair Semaphore the newcomer jumps the queue",
        "Lightswitch 5 readers, 1 open, 1 close",
        "SleepLock balance 40,000",
        "ReentrantSleepLock balance 40,000",
        "MorrisMutex balance 40,000",
        "SpinLock balance 40,000",
        "PetersonLock balance 40,000",
        "ReentrantSleepLock it nests",
        "SleepLock it throws: .*",
        "Barrier \\[1, 3, 6, 10, 15, 21, 28, 36\\]"
      })
  void prints(String pattern) {
    assertTrue(
        lines.stream().anyMatch(line -> line.matches(pattern)), () -> String.join("\n", lines));
  }
}
