package dev.interlock.modelcheck.weak;

import dev.interlock.Waiting;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Loads a rewritten twin of each class of the library and of the scenarios. */
final class RewritingLoader extends ClassLoader {
  private static final String CHECKER = RewritingLoader.class.getPackageName();
  private static final RewritingLoader INSTANCE = new RewritingLoader();

  /**
   * Left as they are. The thread-local's table outlives an execution, and is swept when the garbage
   * collector decides, so no seed would replay it. Checked mode and the events are switched off.
   */
  private static final List<String> UNTOUCHED =
      List.of("dev.interlock.internal.local.", "dev.interlock.internal.jfr.");

  private RewritingLoader() {
    super(RewritingLoader.class.getClassLoader());
  }

  static Class<?> twinOf(Class<?> type) {
    return twinOf(type.getName());
  }

  static Class<?> twinOf(String name) {
    try {
      return INSTANCE.loadClass(name);
    } catch (ClassNotFoundException e) {
      throw new LinkageError(name, e);
    }
  }

  static boolean loads(String name) {
    boolean inChecker = name.startsWith(CHECKER) && name.lastIndexOf('.') == CHECKER.length();
    return name.startsWith("dev.interlock.") && !inChecker;
  }

  /** Returns the twins of all classes of the library. */
  static List<Class<?>> library() {
    return twinsBeside(Waiting.class, "dev.interlock");
  }

  static List<Class<?>> scenarios() {
    return twinsBeside(RewritingLoader.class, CHECKER + ".scenarios");
  }

  /** Lists a package, and those below it, in the jar or directory that a class came from. */
  private static List<Class<?>> twinsBeside(Class<?> type, String packageName) {
    try {
      Path source = Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
      return twinsIn(source, packageName);
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("Cannot list the classes beside " + type, e);
    }
  }

  private static List<Class<?>> twinsIn(Path source, String packageName) throws IOException {
    try (FileSystem jar = Files.isDirectory(source) ? null : FileSystems.newFileSystem(source)) {
      Path root = jar == null ? source : jar.getPath("/");
      try (Stream<Path> files = Files.walk(root.resolve(packageName.replace('.', '/')))) {
        return files
            .map(file -> root.relativize(file).toString().replaceAll("[/\\\\]", "."))
            .filter(name -> name.endsWith(".class") && !name.contains("-"))
            .map(name -> name.substring(0, name.length() - ".class".length()))
            .filter(name -> UNTOUCHED.stream().noneMatch(name::startsWith))
            .sorted()
            .<Class<?>>map(RewritingLoader::twinOf)
            .toList();
      }
    }
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!loads(name)) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : findClass(name);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try (InputStream file = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (file == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] bytes = file.readAllBytes();
      if (UNTOUCHED.stream().noneMatch(name::startsWith)) {
        bytes = Rewriter.rewrite(bytes);
      }
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
