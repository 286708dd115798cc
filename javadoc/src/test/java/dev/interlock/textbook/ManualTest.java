package dev.interlock.textbook;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the textbook to what its first page says of it. */
class ManualTest {
  private static final Path MODULE = Path.of(Files.exists(Path.of("javadoc")) ? "javadoc" : ".");
  private static final Path PAGES = MODULE.resolve("guide/textbook");
  private static final Path SOURCES = MODULE.resolve("src/main/java/dev/interlock/textbook");
  private static final int SCREEN = 50;

  @Test
  void eachClassFitsOnAScreenAndLinksToAPageThatLinksBack() throws IOException {
    List<Path> classes = new ArrayList<>(filesIn(SOURCES, ".java"));
    classes.addAll(filesIn(SOURCES.resolve("wrong"), ".java"));
    for (Path file : classes) {
      String source = Files.readString(file);
      assertTrue(
          source.substring(source.indexOf("\npublic ") + 1).lines().count() <= SCREEN,
          file::toString);
      Path page = file.resolveSibling(matches("href=\"(.*?)\"", source).get(0));
      assertTrue(Files.readString(page).contains("/" + file.getFileName() + ")"), file::toString);
    }
  }

  @Test
  void eachClassIsBuiltOnlyFromThoseBeforeItInTheContents() throws IOException {
    List<String> order =
        matches("textbook/(\\w+)\\.java", Files.readString(PAGES.resolve("README.md")));
    assertEquals(filesIn(SOURCES, ".java").size(), order.size());
    for (int i = 0; i < order.size(); i++) {
      String code = Files.readString(SOURCES.resolve(order.get(i) + ".java"));
      for (String later : order.subList(i + 1, order.size())) {
        assertEquals(List.of(), matches("\\b(" + later + ")\\b", code), order.get(i));
      }
      String forbidden =
          "(synchronized|java\\.util\\.concurrent|import"
              + " dev\\.interlock\\.(?!textbook\\.machine\\.(Shared|Machine);))";
      assertEquals(List.of(), matches(forbidden, code), order.get(i));
    }
  }

  @Test
  void everyLinkLeadsToAFile() throws IOException {
    for (Path page : filesIn(PAGES, ".md")) {
      for (String link : matches("]\\(([^)#]+)", Files.readString(page))) {
        assertTrue(Files.exists(page.resolveSibling(link)), page + ": " + link);
      }
    }
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static List<Path> filesIn(Path directory, String ending) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .filter(file -> file.toString().endsWith(ending) && !file.endsWith("package-info.java"))
          .toList();
    }
  }
}
