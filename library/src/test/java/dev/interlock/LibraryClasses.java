package dev.interlock;

import java.lang.reflect.Modifier;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Lists the library's compiled classes. */
final class LibraryClasses {
  private LibraryClasses() {}

  static List<Class<?>> all() throws Exception {
    List<Class<?>> classes = new ArrayList<>();
    Path root = root();
    try (Stream<Path> files = Files.walk(root.resolve("dev"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
        String path = root.relativize(file).toString();
        classes.add(Class.forName(path.replaceAll("[/\\\\]", ".").replace(".class", "")));
      }
    }
    return classes;
  }

  /** Returns the classes that a user can name. */
  static List<Class<?>> exported() throws Exception {
    return all().stream()
        .filter(type -> !type.getName().contains(".internal.") && isPublic(type))
        .toList();
  }

  static Path fileOf(Class<?> type) throws URISyntaxException {
    return root().resolve(type.getName().replace('.', '/') + ".class");
  }

  private static Path root() throws URISyntaxException {
    return Path.of(Hold.class.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  private static boolean isPublic(Class<?> type) {
    return type == null
        || (Modifier.isPublic(type.getModifiers()) && isPublic(type.getEnclosingClass()));
  }
}
