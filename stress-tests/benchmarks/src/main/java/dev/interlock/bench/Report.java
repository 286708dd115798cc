package dev.interlock.bench;

import static dev.interlock.bench.Figures.number;
import static java.util.stream.Collectors.joining;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The single cases, as a Markdown table of medians and as charts. */
record Report(List<Outcome> outcomes) {
  private static final String METHOD =
      """

      Medians of the rounds, each a fresh JVM for every contender. The ratio is ours over the best
      peer's, and the last two columns are ours / that peer's. Measured on:

      """;

  String markdown() {
    StringBuilder text = new StringBuilder("# Single cases\n\n");
    text.append("| Case | Ours | Peer | Ratio (range) | CPU ns/op | B/op |\n");
    text.append("|---|---|---|---|---|---|\n");
    outcomes.forEach(outcome -> text.append(row(outcome)));
    charts().keySet().forEach(file -> text.append("\n![The ratios as a chart](" + file + ")\n"));
    text.append(METHOD);
    outcomes.stream()
        .map(Outcome::setup)
        .distinct()
        .forEach(setup -> text.append("- ").append(setup).append('\n'));
    return text.toString();
  }

  /** Returns the charts, by their file names. */
  Map<String, String> charts() {
    Map<String, String> charts = new LinkedHashMap<>();
    for (Metric metric : Metric.values()) {
      List<Outcome> rows =
          outcomes.stream().filter(row -> row.comparison().metric() == metric).toList();
      if (!rows.isEmpty()) {
        String title =
            "Ours over the peer's: %s (%s is better)"
                .formatted(metric.title(), metric.moreIsBetter() ? "more" : "less");
        charts.put(metric.name().toLowerCase(Locale.ROOT) + ".svg", Chart.draw(title, rows));
      }
    }
    return charts;
  }

  private static String row(Outcome outcome) {
    Comparison comparison = outcome.comparison();
    return Stream.of(
            comparison.label(),
            number(outcome.median(comparison.ours(), Measurement::value))
                + " "
                + comparison.metric().unit(),
            peers(outcome),
            ratio(outcome),
            oursAndPeers(outcome, Measurement::cpuNanos),
            oursAndPeers(outcome, measured -> Math.rint(measured.bytes() * 10) / 10))
        .collect(joining(" | ", "| ", " |\n"));
  }

  private static String peers(Outcome outcome) {
    Comparison comparison = outcome.comparison();
    return comparison.peers().stream()
        .map(
            peer ->
                comparison.nameOf(peer) + " " + number(outcome.median(peer, Measurement::value)))
        .collect(joining(", "));
  }

  private static String ratio(Outcome outcome) {
    DoubleSummaryStatistics range = outcome.scores().summaryStatistics();
    String median = number(outcome.score());
    return range.getCount() == 1
        ? median
        : median + " (" + number(range.getMin()) + " to " + number(range.getMax()) + ")";
  }

  private static String oursAndPeers(Outcome outcome, ToDoubleFunction<Measurement> figure) {
    return Stream.of(outcome.comparison().ours(), outcome.bestPeer())
        .map(contender -> number(outcome.median(contender, figure)))
        .collect(joining(" / "));
  }
}
