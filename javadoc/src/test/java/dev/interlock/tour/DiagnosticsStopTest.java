package dev.interlock.tour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class DiagnosticsStopTest {
  @Test
  @Timeout(120)
  void printsBothHalvesOfTheCycle() throws Exception {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    new DiagnosticsStop().visit(new Narrator(new PrintStream(output, true, UTF_8)));
    String text = output.toString(UTF_8);
    assertTrue(text.contains("waits for SleepLock \"savings\", held by thread \"spend\""), text);
    assertTrue(text.contains("waits for SleepLock \"checking\", held by thread \"save\""), text);
  }
}
