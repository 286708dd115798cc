package dev.interlock.bench;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The results so far: a Markdown table of medians, and every measurement as CSV. */
final class Report {
  private final Pace pace;
  private final List<Outcome> outcomes = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  Report(Pace pace) {
    this.pace = pace;
  }

  void add(Outcome outcome) {
    outcomes.add(outcome);
  }

  void addUnmeasured(Comparison comparison, String reason) {
    notes.add("Not measured: " + comparison.label() + " (" + reason + ").");
  }

  String markdown() {
    StringBuilder text = new StringBuilder();
    text.append("| Case | Ours | Peer | Ratio (range) | Target | Goal | CPU ns/op | B/op |\n");
    text.append("|---|---|---|---|---|---|---|---|\n");
    outcomes.forEach(outcome -> text.append(row(outcome)));
    text.append(waitingTimes());
    charts().keySet().forEach(file -> text.append("\n![The ratios as a chart](" + file + ")\n"));
    text.append('\n').append(method()).append('\n');
    notes.forEach(note -> text.append('\n').append(note).append('\n'));
    return text.toString();
  }

  private String waitingTimes() {
    String rows =
        outcomes.stream()
            .filter(outcome -> outcome.comparison().metric() == Metric.WORST_WAIT)
            .map(
                outcome ->
                    Stream.of(
                            outcome.comparison().label().replace(", worst wait", ""),
                            oursAndPeers(outcome, measured -> measured.waits().median()),
                            oursAndPeers(outcome, measured -> measured.waits().tail()),
                            oursAndPeers(outcome, measured -> measured.waits().worst()))
                        .collect(joining(" | ", "| ", " |\n")))
            .collect(joining());
    return rows.isEmpty()
        ? ""
        : "\n| Waiting time in us, ours / the peer's | Median | 99.9th percentile | Worst |\n|---|---|---|---|\n"
            + rows;
  }

  /** Returns the charts, by their file names. */
  Map<String, String> charts() {
    Map<String, String> charts = new LinkedHashMap<>();
    for (Metric metric : Metric.values()) {
      List<Outcome> rows =
          outcomes.stream()
              .filter(row -> row.comparison().metric() == metric && row.bestPeer().isPresent())
              .toList();
      if (!rows.isEmpty()) {
        String name = metric.name().toLowerCase(Locale.ROOT).replace('_', '-');
        String title =
            "Ours over the peer's, JDK %d: %s (%s is better)"
                .formatted(
                    Runtime.version().feature(),
                    metric.title(),
                    metric.moreIsBetter() ? "more" : "less");
        charts.put(name + ".svg", Chart.draw(title, rows));
      }
    }
    return charts;
  }

  String csv() {
    StringBuilder text =
        new StringBuilder("family,case,contender,round,unit,value,cpu_ns_per_op,bytes_per_op\n");
    for (Outcome outcome : outcomes) {
      Comparison comparison = outcome.comparison();
      for (Contender contender : comparison.contenders()) {
        int round = 0;
        for (Measurement measured : outcome.roundsOf(contender)) {
          round++;
          text.append(
              String.format(
                  Locale.ROOT,
                  "%s,%s,%s,%d,%s,%.6g,%.6g,%.6g\n",
                  comparison.family(),
                  quote(comparison.label()),
                  quote(contender.name()),
                  round,
                  comparison.metric().unit(),
                  measured.value(),
                  measured.cpuNanos(),
                  measured.bytes()));
        }
      }
    }
    return text.toString();
  }

  /** Formats to three significant digits, and at most four decimals. */
  static String number(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    return BigDecimal.valueOf(Math.round(value * 10_000), 4)
        .round(new MathContext(3))
        .stripTrailingZeros()
        .toPlainString();
  }

  private static String row(Outcome outcome) {
    Comparison comparison = outcome.comparison();
    return Stream.of(
            comparison.label(),
            number(outcome.median(comparison.ours(), Measurement::value))
                + " "
                + comparison.metric().unit(),
            others(outcome),
            ratio(outcome),
            verdict(outcome, comparison.declared().target()),
            verdict(outcome, comparison.declared().goal()),
            oursAndPeers(outcome, Measurement::cpuNanos),
            oursAndPeers(outcome, measured -> Math.rint(measured.bytes() * 10) / 10))
        .collect(joining(" | ", "| ", " |\n"));
  }

  private static String verdict(Outcome outcome, double bound) {
    if (Double.isNaN(bound)) {
      return "";
    }
    return (outcome.comparison().metric().moreIsBetter() ? "≥ " : "≤ ")
        + number(bound)
        + (outcome.meets(bound) ? " met" : " **missed**");
  }

  private static String others(Outcome outcome) {
    return outcome.comparison().contenders().stream()
        .skip(1)
        .map(
            other ->
                outcome.comparison().nameOf(other)
                    + " "
                    + number(outcome.median(other, Measurement::value)))
        .collect(joining(", "));
  }

  private static String ratio(Outcome outcome) {
    if (outcome.bestPeer().isEmpty()) {
      return "";
    }
    DoubleSummaryStatistics range = outcome.scores().summaryStatistics();
    String median = number(outcome.score());
    return range.getCount() == 1
        ? median
        : median + " (" + number(range.getMin()) + " to " + number(range.getMax()) + ")";
  }

  private static String oursAndPeers(Outcome outcome, ToDoubleFunction<Measurement> figure) {
    return Stream.concat(Stream.of(outcome.comparison().ours()), outcome.bestPeer().stream())
        .map(contender -> number(outcome.median(contender, figure)))
        .collect(joining(" / "));
  }

  private String method() {
    return String.format(
        Locale.ROOT,
        "Medians of %d round(s), each a fresh JVM for every contender with %d ms of warm-up and %d ms measured."
            + " The ratio is ours over the best peer's, and the last two columns are ours / that peer's."
            + " JDK %s, %s %s, %d CPUs.",
        pace.rounds(),
        pace.warmUps() * pace.millis(),
        pace.iterations() * pace.millis(),
        System.getProperty("java.version"),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors());
  }

  private static String quote(String field) {
    return '"' + field.replace("\"", "\"\"") + '"';
  }
}
