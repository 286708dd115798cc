package dev.interlock.faults;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.faults.Trial.Result;
import dev.interlock.faults.Trial.Verdict;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tries faults on a project of one class, to show that only a failing test counts as a catch. */
class TrialTest {
  private static final String SOURCE =
      "package dev.interlock; class Sum { static int of(int a, int b) { return a + b; } }";

  private static Path source;
  private static Trial trial;

  @BeforeAll
  static void createProject(@TempDir Path project) throws Exception {
    Files.createDirectories(project.resolve("stress-tests/jcstress/src/main/java"));
    Files.createDirectories(project.resolve("stress-tests/testkit/src/main/java"));
    Files.createDirectories(project.resolve("stress-tests/model-check/src/test/java"));
    Path main = Files.createDirectories(project.resolve("library/src/main/java/dev/interlock"));
    Path test = Files.createDirectories(project.resolve("library/src/test/java/dev/interlock"));
    source = Files.writeString(main.resolve("Sum.java"), SOURCE);
    Files.writeString(
        test.resolve("SumTest.java"),
        """
        package dev.interlock;
        import org.junit.jupiter.api.*;
        class SumTest {
          @Test void weak() { Assertions.assertEquals(4, Sum.of(2, 2)); }
          @Test void strong() { Assertions.assertEquals(5, Sum.of(2, 3)); }
          @Test void wrong() { Assertions.assertEquals(0, Sum.of(2, 3)); }
        }
        """);
    trial = new Trial(new Workshop(project, project.resolve("work")), new TestRunner(30));
  }

  @Test
  void aLaterTestCatchesWhatTheFirstMissesAndTheSourceStays() throws Exception {
    Result result = run("junit: SumTest#weak", "junit: SumTest#strong", "- a + b", "+ a * b");
    assertResult(Verdict.CAUGHT, "SumTest#strong", result);
    assertEquals(SOURCE, Files.readString(source));
  }

  @Test
  void aSurvivorFailsTheRunUnlessItIsListed() throws Exception {
    assertTrue(run("junit: SumTest#weak", "- a + b", "+ a * b").verdict().failsTheRun());
    Result listed = run("junit: SumTest#weak", "survives: Too weak.", "- a + b", "+ a * b");
    assertResult(Verdict.EXPECTED_SURVIVOR, "Too weak.", listed);
  }

  @Test
  void aTestThatFailsAnywayOrIsMissingCatchesNothing() throws Exception {
    assertResult(Verdict.ERROR, "without any", run("junit: SumTest#wrong", "- a + b", "+ a * b"));
    assertResult(Verdict.ERROR, "not be run", run("junit: SumTest#gone", "- a + b", "+ a * b"));
  }

  @Test
  void aFaultThatDoesNotApplyOrCompileIsAnError() throws Exception {
    assertResult(Verdict.ERROR, "0 times", run("junit: SumTest#strong", "- a - b", "+ a * b"));
    assertResult(Verdict.ERROR, "4 times", run("junit: SumTest#strong", "- int", "+ long"));
    assertResult(Verdict.ERROR, "not compile", run("junit: SumTest#strong", "- a + b", "+ c"));
  }

  @Test
  void aMalformedFaultIsRefused() {
    assertThrows(IllegalArgumentException.class, () -> run("- a + b", "+ a * b"));
    assertThrows(IllegalArgumentException.class, () -> run("junit: SumTest", "  a + b"));
    assertThrows(IllegalArgumentException.class, () -> run("tests: SumTest", "- a + b"));
  }

  private static Result run(String... lines) throws Exception {
    String text = "fault: sum\nbreaks: The sum.\nfile: Sum.java\n" + String.join("\n", lines);
    return trial.run(Catalog.parse(text).get(0));
  }

  private static void assertResult(Verdict verdict, String detail, Result result) {
    assertEquals(verdict, result.verdict(), result.detail());
    assertTrue(result.detail().contains(detail), result.detail());
  }
}
