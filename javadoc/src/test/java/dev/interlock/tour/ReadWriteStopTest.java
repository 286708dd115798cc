package dev.interlock.tour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Checks the results of the stop that do not depend on timing. */
class ReadWriteStopTest {
  @Test
  @Timeout(120)
  void tellsEachOrderAndEachReclamation() throws Exception {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    new ReadWriteStop().visit(new Narrator(new PrintStream(output, true, UTF_8)));
    assertLinesMatch(
        List.of(
            ">> the scene >>",
            "SleepReadWriteLock (longest wait|still kept out) .*",
            ">> the rest of the flood, and the next scene >>",
            "WriterPriorityReadWriteLock served as W W R R",
            "ReaderPriorityReadWriteLock served as R R W W",
            "PhaseFairReadWriteLock served as R R W W",
            ">> the JDK's order >>",
            "SeqLock 0 wrong totals in 100,000 reads",
            ">> the scene >>",
            "Rcu closed v2, read v1, closed v1, closed v3"),
        output.toString(UTF_8).lines().map(line -> line.strip().replaceAll(" +", " ")).toList());
  }
}
