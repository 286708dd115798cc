package dev.interlock.tour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Checks the results of the stop that do not depend on timing. */
class CrowdStopTest {
  @Test
  @Timeout(120)
  void bothServersServeEveryRequestOnce() throws Exception {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    new CrowdStop().visit(new Narrator(new PrintStream(output, true, UTF_8)));
    List<String> lines =
        output
            .toString(UTF_8)
            .strip()
            .lines()
            .map(line -> line.strip().replaceAll(" +", " "))
            .toList();
    String requests = lines.get(0).replaceFirst(".* serves ([\\d,]+) requests.*", "$1");
    String figures = " requests in [\\d,]+ ms, worst wait [\\d,]+ ms";
    assertLinesMatch(
        List.of(
            "A pool of 200 threads serves [1-9].*",
            "Interlock " + requests + figures,
            "JDK default classes " + requests + figures),
        lines);
  }
}
