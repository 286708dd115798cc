package dev.interlock.textbook.replay;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayTest {
  private static final Path PAGES =
      Path.of(Files.exists(Path.of("javadoc")) ? "javadoc" : ".", "guide/textbook");
  private static final Pattern DRAWING =
      Pattern.compile("(?s)(```text\n\\$ mvn -q -Preplay -Dname=(\\S+)\n).*?```");

  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final PrintStream out = new PrintStream(printed, true, StandardCharsets.UTF_8);

  @Test
  void theManualDrawsEveryScheduleAsItRunsToday() throws IOException {
    Set<String> drawn = new HashSet<>();
    try (Stream<Path> pages = Files.list(PAGES)) {
      for (Path page : pages.toList()) {
        String text = Files.readString(page).replace("\r\n", "\n");
        String fresh =
            DRAWING
                .matcher(text)
                .replaceAll(
                    block -> {
                      drawn.add(block.group(2));
                      List<String> lines = Replay.schedules().get(block.group(2)).get();
                      return Matcher.quoteReplacement(
                          block.group(1) + String.join("\n", lines) + "\n```");
                    });
        if (Boolean.getBoolean("redraw")) {
          Files.writeString(page, fresh);
        } else {
          assertEquals(fresh, text, page + " is stale: run this test with -Dredraw=true");
        }
      }
    }
    assertEquals(Replay.schedules().keySet(), drawn);
  }

  @Test
  void stopsAfterEachStep() {
    List<String> shown = new ArrayList<>();
    assertTrue(
        Replay.run(
            "lost-wakeup",
            out,
            () -> {
              shown.add(text().lines().reduce("", (earlier, later) -> later));
              out.println();
            }));
    List<String> drawing = Replay.schedules().get("lost-wakeup").get();
    assertEquals(drawing, text().lines().toList());
    assertEquals(drawing.subList(2, drawing.size() - 1), shown);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "nonsense"})
  void listsTheNamesAndFailsForAnUnknownOne(String name) {
    assertEquals(name.isEmpty(), Replay.run(name, out, out::println));
    Replay.schedules().keySet().forEach(known -> assertTrue(text().contains(known), known));
  }

  private String text() {
    return printed.toString(StandardCharsets.UTF_8);
  }
}
