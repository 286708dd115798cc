package dev.interlock.site;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Keeps the manual's lists of the classes in step with the library. */
class EveryClassTest {
  private static final Path ROOT = Path.of(Files.exists(Path.of("library")) ? "." : "..");
  private static final Pattern ALGORITHM =
      Pattern.compile("(?s)<h2>How it works</h2>.*?/source/([\\w/]+)\\.html");

  @Test
  void eachClassCanBeChosenAndIsMappedToTheAlgorithmThatItsJavadocNames() throws IOException {
    Set<String> synchronizers = Coverage.of(ROOT).synchronizers();
    assertTrue(synchronizers.contains("SleepLock"));
    List<String> missing = new ArrayList<>();
    for (Path file : Sources.below(ROOT.resolve("library/src/main/java"))) {
      String type = Sources.typeOf(file);
      if (synchronizers.contains(type)) {
        Matcher algorithm = ALGORITHM.matcher(Files.readString(file));
        assertTrue(algorithm.find(), type + " does not say how it works");
        if (!hasRow("source-map.md", "`" + type + "`", algorithm.group(1) + ".java)")) {
          missing.add(type + " in source-map.md");
        }
        if (!hasRow("choosing.md", "`" + type + "`", "")) {
          missing.add(type + " in choosing.md");
        }
      }
    }
    assertEquals(List.of(), missing);
  }

  private static boolean hasRow(String page, String name, String link) throws IOException {
    return Files.readAllLines(ROOT.resolve("javadoc/guide").resolve(page)).stream()
        .anyMatch(line -> line.startsWith("|") && line.contains(name) && line.contains(link));
  }
}
