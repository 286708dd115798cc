package dev.interlock.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Compiles the library, its tests and faulty copies of its files. It never writes to a source. */
final class Workshop {
  private static final String LIBRARY = "library/src/main/java";
  private static final String UNIT_TESTS = "library/src/test/java";
  private static final String TEST_KIT = "stress-tests/testkit/src/main/java";
  private static final String STRESS_TESTS = "stress-tests/jcstress/src/main/java";
  private static final String MODEL_CHECKS = "stress-tests/model-check/src/test/java";

  /** Of the model checks, those under weak memory, which need neither Fray nor Lincheck. */
  private static final Pattern WEAK_MEMORY = Pattern.compile("modelcheck.(weak.|Depth)");

  private final Path project;
  private final Path work;
  private final String classPath;

  /** Compiles the project into the work directory, unless it is there already and unchanged. */
  Workshop(Path project, Path work) throws IOException, NoVerdict {
    this.project = project;
    this.work = work;
    Path classes = work.resolve("intact");
    this.classPath = classes + File.pathSeparator + System.getProperty("java.class.path");

    List<Path> sources = new ArrayList<>();
    for (String directory : List.of(LIBRARY, TEST_KIT, UNIT_TESTS, STRESS_TESTS)) {
      sources.addAll(filesIn(project.resolve(directory), ".java"));
    }
    filesIn(project.resolve(MODEL_CHECKS), ".java").stream()
        .filter(file -> WEAK_MEMORY.matcher(file.toString()).find())
        .forEach(sources::add);
    sources.removeIf(file -> file.endsWith("module-info.java"));
    String fingerprint = fingerprint(sources);
    Path stamp = classes.resolve("fingerprint");
    if (!Files.exists(stamp) || !Files.readString(stamp).equals(fingerprint)) {
      compile(
          sources,
          emptied(classes),
          "-processor",
          "org.openjdk.jcstress.infra.processors.JCStressTestProcessor");
      Files.writeString(stamp, fingerprint);
    }
  }

  /** Returns the class path of the library as it is, and of all the tests. */
  String intact() {
    return classPath;
  }

  /** Compiles a copy of one file with the fault in it, and returns a class path that prefers it. */
  String with(Fault fault) throws IOException, NoVerdict {
    Path original = project.resolve(LIBRARY).resolve("dev/interlock").resolve(fault.file());
    if (!Files.exists(original)) {
      throw new NoVerdict("it no longer applies: there is no " + fault.file());
    }
    Path directory = emptied(directory(fault.name()));
    Path copy = directory.resolve(original.getFileName());
    Files.writeString(copy, fault.applyTo(Files.readString(original)));
    compile(List.of(copy), directory, "-proc:none");
    return directory + File.pathSeparator + classPath;
  }

  /** Returns the directory for the faulty copy and the logs that go by this name. */
  Path directory(String name) throws IOException {
    return Files.createDirectories(work.resolve("runs").resolve(name));
  }

  private void compile(List<Path> sources, Path target, String... options) throws NoVerdict {
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.addAll(List.of("-g", "-nowarn", "-encoding", "UTF-8", "-cp", classPath));
    arguments.addAll(List.of("-d", target.toString()));
    sources.forEach(source -> arguments.add(source.toString()));
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    String[] all = arguments.toArray(String[]::new);
    if (ToolProvider.getSystemJavaCompiler().run(null, messages, messages, all) != 0) {
      throw new NoVerdict("it does not compile:\n" + messages.toString(UTF_8));
    }
  }

  private String fingerprint(List<Path> sources) throws IOException {
    Hasher hasher = Hashing.sha256().newHasher().putString(Runtime.version() + classPath, UTF_8);
    for (Path source : sources) {
      hasher.putBytes(Files.readAllBytes(source));
    }
    return hasher.hash().toString();
  }

  /** Returns the files under the directory whose names end so, in order. */
  static List<Path> filesIn(Path directory, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }

  private static Path emptied(Path directory) throws IOException {
    try (Stream<Path> files = Files.walk(Files.createDirectories(directory))) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
    return Files.createDirectories(directory);
  }
}
