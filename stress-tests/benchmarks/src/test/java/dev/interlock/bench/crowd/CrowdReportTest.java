package dev.interlock.bench.crowd;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrowdReportTest {
  @TempDir Path directory;

  /** Adds a round in which the fair class has a throughput of 0.5 and a worst wait of 1. */
  private void round(String run, String ours, double speed, double wait, double jdk, double jdkWait)
      throws IOException {
    Ledger.append(
        directory.resolve(Ledger.FILE),
        List.of(
            sample(run, ours, speed, wait),
            sample(run, "ReentrantLock", jdk, jdkWait),
            sample(run, "FairReentrantLock", 0.5, 1)));
  }

  private static Sample sample(String run, String entrant, double speed, double wait) {
    Window.Score score = new Window.Score(speed, wait, 8);
    return new Sample(run, "mutex", entrant, Point.EIGHT, Load.FAST, 1, 200, score, 0, 0);
  }

  private List<String> figures() throws IOException {
    assertTrue(CrowdReport.draw(directory));
    return Files.readAllLines(directory.resolve("crowd.md")).stream()
        .filter(line -> line.matches("## .*|\\| (Throughput|Worst).*"))
        .toList();
  }

  @Test
  void eachRatioIsThatOfItsWorstRound() throws IOException {
    round("a", "SleepLock", 4, 2, 8, 20);
    round("a", "SleepLock", 3, 6, 2, 200);
    assertEquals(
        List.of(
            "## SleepLock", "| Throughput, fast | 0.5 / 6 |", "| Worst wait, fast | 0.1† / 6 |"),
        figures());
  }

  @Test
  void aLaterRunReplacesItsCellsAndLeavesTheOthersTheirPeers() throws IOException {
    Path csv = directory.resolve(Ledger.FILE);
    Ledger.append(
        csv,
        List.of(
            sample("a", "SleepLock", 1, 1),
            sample("a", "Monitor", 2, 1),
            sample("a", "ReentrantLock", 4, 1),
            sample("a", "FairReentrantLock", 1, 1)));
    round("b", "SleepLock", 9, 1, 3, 1);
    assertEquals(
        List.of(
            "## SleepLock",
            "| Throughput, fast | 3 / 18 |",
            "| Worst wait, fast | 1 / 1 |",
            "## Monitor",
            "| Throughput, fast | 0.5 / 2 |",
            "| Worst wait, fast | 1 / 1 |"),
        figures());
  }

  @Test
  void theChartIsWellFormedAndNamesBothPeers() throws Exception {
    round("a", "SleepLock", 0, 2, 8, 20);
    CrowdReport.draw(directory);
    Path chart = directory.resolve("crowd-SleepLock.svg");
    String words =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(chart.toFile())
            .getDocumentElement()
            .getTextContent();
    assertTrue(words.contains("JDK default ReentrantLock"), words);
    assertTrue(words.contains("JDK fair ReentrantLock"), words);
    assertFalse(Files.readString(chart).matches("(?s).*(NaN|Infinity).*"));
  }

  @Test
  void aSelectionReachesTheForkWhole() {
    Selection selection = new Selection();
    selection.shorten();
    selection.set("--class", "phasefair,KFifo");
    selection.set("--threads", "256busy");
    selection.set("--stretch", "2");
    selection.set("--capacity", "16");
    Selection copy = Selection.parse(selection.toString());
    assertEquals("[rw1, rw10, queue]", copy.groups().toString());
    assertEquals(List.of(Point.BUSY), copy.points());
    assertEquals(2L * Point.BUSY.windowMillis, copy.windowMillis(Point.BUSY));
    assertEquals(16, copy.capacity());
    assertThrows(IllegalArgumentException.class, () -> copy.set("--threads", "7"));
    assertThrows(IllegalArgumentException.class, () -> copy.set("--stretch", "0"));
  }
}
