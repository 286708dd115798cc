package dev.interlock.bench.crowd;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Draws a page, and a chart for each class, from the crowd benchmark's CSV. */
public final class CrowdReport {
  private static final String INTRODUCTION =
      """
      # Throughput and worst wait in a crowd

      The charts give absolute figures, on logarithmic scales. The tables give our figure over that
      of the JDK's default class and of its fair class, each in the round that was worst for us.
      More is better for throughput, and less for the worst wait. A † marks a ratio in which a wait
      outlasted the measurement, and so might have been longer.

      The fast load works 35 ns inside the lock and 100 ns outside, and the slow one 1 µs and 10 µs.
      A queue has only the work outside. Every round is in [crowd.csv](crowd.csv). Measured on:

      """;

  private CrowdReport() {}

  /** Draws the report beside the CSV in a directory, and returns whether there is one. */
  public static boolean draw(Path directory) throws IOException {
    Path csv = directory.resolve(Ledger.FILE);
    if (!Files.exists(csv)) {
      return false;
    }
    Ledger ledger = new Ledger(Files.readAllLines(csv));
    StringBuilder page = new StringBuilder(INTRODUCTION);
    ledger.notes().forEach(note -> page.append("- ").append(note).append('\n'));
    for (Sheet sheet : sheets(ledger)) {
      page.append(sheet.markdown());
      Files.writeString(directory.resolve(sheet.file()), sheet.chart());
    }
    Files.writeString(directory.resolve("crowd.md"), page);
    return true;
  }

  /** A class that is in several groups has one sheet for all of them. */
  private static Collection<Sheet> sheets(Ledger ledger) {
    Map<String, Sheet> sheets = new LinkedHashMap<>();
    for (Group group : Group.ALL) {
      for (Entrant entrant : group.ours()) {
        for (Load load : List.of(Load.values())) {
          Map<Point, Cell> cells = new EnumMap<>(Point.class);
          for (Point point : Point.values()) {
            ledger.cell(group, entrant, point, load).ifPresent(cell -> cells.put(point, cell));
          }
          if (!cells.isEmpty()) {
            sheets
                .computeIfAbsent(entrant.name(), unused -> new Sheet(entrant, new ArrayList<>()))
                .rows()
                .add(new Sheet.Row(group, load, cells));
          }
        }
      }
    }
    return sheets.values();
  }
}
