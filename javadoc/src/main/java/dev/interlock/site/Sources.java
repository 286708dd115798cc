package dev.interlock.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds files. */
final class Sources {
  private Sources() {}

  /** Returns the source files below a directory, in order; none if it does not exist. */
  static List<Path> below(Path directory) throws IOException {
    return below(directory, ".java");
  }

  /** Returns the source files below each of several directories. */
  static List<Path> below(List<Path> directories) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path directory : directories) {
      files.addAll(below(directory));
    }
    return files;
  }

  /** Returns the files below a directory whose names have an ending. */
  static List<Path> below(Path directory, String ending) throws IOException {
    if (!Files.isDirectory(directory)) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(directory)) {
      return files
          .filter(file -> file.toString().endsWith(ending))
          .filter(Files::isRegularFile)
          .sorted()
          .toList();
    }
  }

  /** Returns the simple name of a file's top-level class. */
  static String typeOf(Path file) {
    return String.valueOf(file.getFileName()).replace(".java", "");
  }
}
