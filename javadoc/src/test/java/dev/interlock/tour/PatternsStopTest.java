package dev.interlock.tour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PatternsStopTest {
  @Test
  void printsResultsThatDoNotDependOnTiming() throws Exception {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    new PatternsStop().visit(new Narrator(new PrintStream(output, true, UTF_8)));
    assertLinesMatch(
        Stream.of(
            " +KeyedLock +no deadlock, balances \\[100, 100, 100, 100\\]",
            " +GroupLock +they cross east, west, west, east",
            " +Rendezvous +they leave as (H\\d-O\\d-H\\d(, )?){3}"),
        output.toString(UTF_8).lines().filter(line -> line.startsWith(" ")));
  }
}
