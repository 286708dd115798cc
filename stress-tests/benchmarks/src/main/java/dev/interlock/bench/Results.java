package dev.interlock.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The latest outcome of each comparison, and their form as CSV. */
final class Results {
  private static final String HEADER =
      "family,case,contender,round,unit,value,cpu_ns_per_op,bytes_per_op,setup";
  private static final Pattern LINE =
      Pattern.compile(
          "\\w+,\"(?<case>[^\"]*)\",\"(?<contender>[^\"]*)\",\\d+,[^,]*,"
              + "(?<value>[^,]*),(?<cpu>[^,]*),(?<bytes>[^,]*),\"(?<setup>.*)\"");

  private final List<Comparison> catalog;
  private final Map<String, Outcome> byLabel = new HashMap<>();

  /** Reads the lines of a CSV, and keeps the comparisons that are still declared as they were. */
  Results(List<Comparison> catalog, List<String> lines) {
    this.catalog = catalog;
    List<Matcher> rows = lines.stream().map(LINE::matcher).filter(Matcher::matches).toList();
    for (Comparison comparison : catalog) {
      Map<Contender, List<Measurement>> measurements = new HashMap<>();
      String setup = "";
      for (Matcher row : rows) {
        for (Contender contender : comparison.contenders()) {
          if (row.group("case").equals(comparison.label())
              && row.group("contender").equals(contender.name())) {
            measurements.computeIfAbsent(contender, unused -> new ArrayList<>()).add(parse(row));
            setup = row.group("setup").replace("\"\"", "\"");
          }
        }
      }
      if (measurements.size() == comparison.contenders().size()) {
        byLabel.put(comparison.label(), new Outcome(comparison, measurements, setup));
      }
    }
  }

  private static Measurement parse(Matcher row) {
    return new Measurement(
        Double.parseDouble(row.group("value")),
        Double.parseDouble(row.group("cpu")),
        Double.parseDouble(row.group("bytes")));
  }

  /** Adds an outcome, in the place of any earlier one of its comparison. */
  void put(Outcome outcome) {
    byLabel.put(outcome.comparison().label(), outcome);
  }

  /** Returns the outcomes in the catalog's order. */
  List<Outcome> outcomes() {
    List<Outcome> outcomes = new ArrayList<>();
    for (Comparison comparison : catalog) {
      Outcome outcome = byLabel.get(comparison.label());
      if (outcome != null) {
        outcomes.add(outcome);
      }
    }
    return outcomes;
  }

  List<String> csv() {
    List<String> lines = new ArrayList<>(List.of(HEADER));
    for (Outcome outcome : outcomes()) {
      Comparison comparison = outcome.comparison();
      for (Contender contender : comparison.contenders()) {
        int round = 0;
        for (Measurement measured : outcome.roundsOf(contender)) {
          round++;
          lines.add(
              String.format(
                  Locale.ROOT,
                  "%s,%s,%s,%d,%s,%.6g,%.6g,%.6g,%s",
                  comparison.family(),
                  quote(comparison.label()),
                  quote(contender.name()),
                  round,
                  comparison.metric().unit(),
                  measured.value(),
                  measured.cpuNanos(),
                  measured.bytes(),
                  quote(outcome.setup())));
        }
      }
    }
    return lines;
  }

  private static String quote(String field) {
    return '"' + field.replace("\"", "\"\"") + '"';
  }
}
