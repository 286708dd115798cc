package dev.interlock.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds Java source files. */
final class Sources {
  private Sources() {}

  /** Returns the source files below a directory, in order; none if it does not exist. */
  static List<Path> below(Path directory) throws IOException {
    if (!Files.isDirectory(directory)) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(directory)) {
      return files.filter(file -> file.toString().endsWith(".java")).sorted().toList();
    }
  }

  /** Returns the simple name of a file's top-level class. */
  static String typeOf(Path file) {
    return String.valueOf(file.getFileName()).replace(".java", "");
  }
}
