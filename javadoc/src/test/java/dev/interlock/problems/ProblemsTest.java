package dev.interlock.problems;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProblemsTest {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final PrintStream out = new PrintStream(bytes, true, UTF_8);

  static List<String> names() {
    return Problems.all().stream().map(Problems.Problem::name).toList();
  }

  @ParameterizedTest
  @MethodSource("names")
  void eachRunsToItsEndAndTellsWhoDidWhat(String name) throws InterruptedException {
    assertTrue(Problems.run(name, out));
    String printed = bytes.toString(UTF_8);
    long characters = printed.lines().skip(2).map(line -> line.substring(0, 14)).distinct().count();
    assertTrue(characters >= 2, printed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "no-such-problem"})
  void anyOtherNameListsTheNamesAndFailsUnlessItIsEmpty(String name) throws InterruptedException {
    assertEquals(name.isEmpty(), Problems.run(name, out));
    List<String> listed =
        bytes
            .toString(UTF_8)
            .lines()
            .filter(line -> line.startsWith("  "))
            .map(String::strip)
            .toList();
    assertEquals(names(), listed);
  }

  @Test
  void theGuideHasARowForEach() throws Exception {
    List<String> guide = Files.readAllLines(Path.of("guide", "problems.md"));
    for (Problems.Problem problem : Problems.all()) {
      String link = "/" + problem.solution().getSimpleName() + ".java)";
      String name = "`" + problem.name() + "`";
      assertTrue(guide.stream().anyMatch(row -> row.contains(link) && row.contains(name)), name);
    }
  }
}
