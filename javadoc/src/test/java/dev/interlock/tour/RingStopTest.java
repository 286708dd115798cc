package dev.interlock.tour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class RingStopTest {
  @Test
  @Timeout(120)
  void printsWhatWentThrough() throws Exception {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    new RingStop().visit(new Narrator(new PrintStream(output, true, UTF_8)));
    String text = output.toString(UTF_8);
    assertTrue(text.contains("Every byte arrives, and then the end."), text);
    assertTrue(text.contains("[\"each\", \"\", \"arrives\", \"whole\"]"), text);
  }
}
