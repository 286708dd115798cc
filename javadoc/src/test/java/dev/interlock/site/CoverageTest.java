package dev.interlock.site;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the check on a tiny checkout that is in order, and on each way of spoiling it. */
class CoverageTest {
  private static final String LATCH = "library/src/main/java/dev/interlock/lock/Latch.java";
  private static final String UNIT = "library/src/test/java/LatchTest.java";
  private static final String STRESS = "stress-tests/jcstress/src/main/java/LatchStress.java";

  @TempDir Path root;

  @BeforeEach
  void writeCheckout() throws IOException {
    write(
        LATCH,
        """
        /**
         * <dt id="fifo">In order
         * <dt id="visibility">Visibility
         */
        public final class Latch {}
        """);
    write(
        UNIT,
        """
        abstract class Contract<T> { @Tag("fifo") @Test void keepsOrder() {} }
        @Tag("Latch") class LatchTest { @Nested class Plain extends Contract<Latch> {} }
        """);
    write(
        STRESS,
        """
        class LatchStress { @JCStressTest @Description("Latch: visibility") static class Sees {} }
        """);
  }

  @Test
  void tableListsInheritedAndStressTests() throws IOException {
    Coverage coverage = Coverage.of(root);
    assertEquals(Set.of(), coverage.faults());
    String page = GuaranteeTable.html(coverage);
    assertTrue(page.contains("lock/Latch.html#fifo\">In order"), page);
    assertTrue(page.contains("LatchTest.Plain.keepsOrder"), page);
    assertTrue(page.contains("LatchStress.Sees"), page);
  }

  @Test
  void guaranteeNeedsATestThatRuns() throws IOException {
    change(UNIT, "@Test", "@Disabled @Test");
    assertFaults("Latch#fifo has no test");
  }

  @Test
  void suiteTestThatMaySkipItselfCountsForNothing() throws IOException {
    change(UNIT, "keepsOrder() {}", "keepsOrder() { assumeTrue(fair); }");
    assertFaults("Latch#fifo has no test");
  }

  @Test
  void suiteThatNobodyJoinsCountsForNothing() throws IOException {
    change(UNIT, "extends Contract<Latch>", "");
    assertFaults("Latch#fifo has no test");
  }

  @Test
  void testMayNotNameAMissingGuarantee() throws IOException {
    change(STRESS, "visibility", "visibility, speed");
    assertFaults("LatchStress.Sees names Latch#speed, which does not exist");
  }

  @Test
  void testMayNotNameAMissingClass() throws IOException {
    change(UNIT, "\"Latch\"", "\"Lath\"");
    assertFaults(
        "Latch#fifo has no test",
        "LatchTest.Plain.keepsOrder names Lath, which is no synchronizer");
  }

  @Test
  void synchronizerNeedsAStressTest() throws IOException {
    Files.delete(root.resolve(STRESS));
    assertFaults("Latch has no jcstress test", "Latch#visibility has no test");
  }

  @Test
  void synchronizerNeedsGuarantees() throws IOException {
    write(LATCH.replace("Latch", "Gate"), "\npublic final class Gate {}");
    assertFaults("Gate states no guarantee", "Gate has no jcstress test");
  }

  private void assertFaults(String... expected) throws IOException {
    assertEquals(Set.of(expected), Coverage.of(root).faults());
  }

  private void change(String file, String from, String to) throws IOException {
    write(file, Files.readString(root.resolve(file)).replace(from, to));
  }

  private void write(String file, String text) throws IOException {
    Path path = root.resolve(file);
    Files.createDirectories(path.getParent());
    Files.writeString(path, text);
  }
}
