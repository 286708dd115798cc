package dev.interlock.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compiles every Java sample in the README, the guide and the exported packages' Javadoc. A sample
 * is statements, or members of a class, and may leave out its imports.
 */
class SamplesTest {
  private static final Path ROOT = Path.of(Files.exists(Path.of("library")) ? "." : "..");
  private static final Pattern IN_MARKDOWN = Pattern.compile("(?s)```java\\R(.*?)```");
  private static final Pattern IN_JAVADOC = Pattern.compile("(?s)<pre>\\{@code\\R(.*?)}</pre>");
  private static final Pattern IMPORT = Pattern.compile("(?m)^import .*;");
  private static final List<String> JDK_PACKAGES =
      List.of(
          "io",
          "net",
          "nio",
          "nio.channels",
          "nio.charset",
          "nio.file",
          "time",
          "util",
          "util.concurrent",
          "util.concurrent.atomic",
          "util.concurrent.locks",
          "util.function");

  @TempDir Path classes;

  @Test
  void samplesInTheJavadocCompile() throws IOException {
    List<String> errors = new ArrayList<>();
    int count = 0;
    for (Path file : Sources.below(ROOT.resolve("library/src/main/java/dev"))) {
      boolean hidden =
          Pattern.compile("(?m)^(final |abstract )?(sealed )?class ")
              .matcher(Files.readString(file))
              .find();
      if (!hidden && !file.toString().contains("internal")) {
        count += check(file, IN_JAVADOC, errors);
      }
    }
    assertEquals("", String.join("\n", errors));
    assertTrue(count >= Coverage.of(ROOT).synchronizers().size(), count + " samples");
  }

  @Test
  void samplesInTheManualCompile() throws IOException {
    List<String> errors = new ArrayList<>();
    assertTrue(check(ROOT.resolve("README.md"), IN_MARKDOWN, errors) > 0);
    try (Stream<Path> pages = Files.list(ROOT.resolve("javadoc/guide"))) {
      for (Path page : pages.filter(file -> file.toString().endsWith(".md")).toList()) {
        check(page, IN_MARKDOWN, errors);
      }
    }
    assertEquals("", String.join("\n", errors));
  }

  @Test
  void wrongSampleIsCaught() throws IOException {
    assertEquals("", errorsIn("new SleepLock().lock();"));
    assertTrue(errorsIn("new SleepLock().lokc();").contains("lokc"));
  }

  private int check(Path file, Pattern pattern, List<String> errors) throws IOException {
    int count = 0;
    for (Matcher sample = pattern.matcher(Files.readString(file)); sample.find(); count++) {
      String found = errorsIn(sample.group(1).replaceAll("(?m)^ *\\* ?", ""));
      if (!found.isEmpty()) {
        errors.add(file.getFileName() + ": " + found);
      }
    }
    return count;
  }

  private String errorsIn(String sample) throws IOException {
    String imports =
        IMPORT.matcher(sample).results().map(line -> line.group()).collect(joining())
            + implicitImports();
    String body = IMPORT.matcher(sample).replaceAll("");
    String asStatements =
        compile(imports + "class Sample { void run() throws Exception {" + body + "\n} }");
    if (asStatements.isEmpty()) {
      return "";
    }
    String asMembers = compile(imports + "class Sample {" + body + "\n}");
    return asMembers.isEmpty() ? "" : asStatements + "; or as members: " + asMembers;
  }

  private static String implicitImports() throws IOException {
    String module = Files.readString(ROOT.resolve("library/src/main/java/module-info.java"));
    Stream<String> ours =
        Pattern.compile("exports (.*);").matcher(module).results().map(line -> line.group(1));
    return Stream.concat(ours, JDK_PACKAGES.stream().map("java."::concat))
        .map(name -> "import " + name + ".*;")
        .collect(joining());
  }

  private String compile(String source) {
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("string:///Sample.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return source;
          }
        };
    var diagnostics = new DiagnosticCollector<JavaFileObject>();
    var options = List.of("-proc:none", "-encoding", UTF_8.name(), "-d", classes.toString());
    boolean compiled =
        ToolProvider.getSystemJavaCompiler()
            .getTask(null, null, diagnostics, options, null, List.of(file))
            .call();
    return compiled
        ? ""
        : diagnostics.getDiagnostics().stream()
            .filter(one -> one.getKind() == Diagnostic.Kind.ERROR)
            .limit(2)
            .map(one -> "line " + one.getLineNumber() + ": " + one.getMessage(Locale.ROOT))
            .collect(joining(", "));
  }
}
