package dev.interlock.bench;

import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Draws ratios as bars from 1 on a logarithmic scale, in SVG. */
final class Chart {
  private static final int WIDTH = 920;
  private static final int LABELS = 400;
  private static final int TOP = 76;
  private static final int ROW = 20;
  private static final String BETTER = "#3b7bb5";
  private static final String WORSE = "#d9822b";

  private final Svg svg;
  private final int lowestPower;
  private final int highestPower;

  private Chart(String title, List<Outcome> outcomes) {
    svg = new Svg(WIDTH, TOP + ROW * outcomes.size() + 10, title);
    DoubleSummaryStatistics ratios =
        outcomes.stream().flatMapToDouble(Outcome::scores).filter(r -> r > 0).summaryStatistics();
    lowestPower = (int) Math.floor(log2(Math.min(ratios.getMin(), 0.5)));
    highestPower = (int) Math.ceil(log2(Math.max(ratios.getMax(), 2)));
  }

  static String draw(String title, List<Outcome> outcomes) {
    Chart chart = new Chart(title, outcomes);
    int bottom = TOP + ROW * outcomes.size();
    chart.svg.label(
        10,
        42,
        "start",
        "Bar: the median, blue where we win and orange where we lose."
            + " Line: the range of the rounds.");
    chart.drawScale(bottom);
    for (int i = 0; i < outcomes.size(); i++) {
      chart.drawRow(outcomes.get(i), TOP + ROW * i + ROW / 2);
    }
    return chart.svg.toString();
  }

  private void drawScale(int bottom) {
    for (int power = lowestPower; power <= highestPower; power++) {
      double x = x(Math.pow(2, power));
      String colour = power == 0 ? "#333" : "#ddd";
      String tick = power < 0 ? "1/" + (1L << -power) : String.valueOf(1L << power);
      svg.add("<path d='M%.1f %dV%d' stroke='%s'/>", x, TOP, bottom, colour);
      svg.add(
          "<text x='%.1f' y='%d' text-anchor='middle' font-size='11'>%s</text>", x, TOP - 6, tick);
    }
  }

  private void drawRow(Outcome outcome, int y) {
    double ratio = outcome.score();
    DoubleSummaryStatistics range = outcome.scores().summaryStatistics();
    Comparison comparison = outcome.comparison();
    svg.label(10, y + 4, "start", comparison.label());
    svg.add(
        "<rect x='%.1f' y='%d' width='%.1f' height='12' fill='%s'/>",
        Math.min(x(1), x(ratio)),
        y - 6,
        Math.abs(x(ratio) - x(1)),
        comparison.metric().isAtLeastAsGood(ratio, 1) ? BETTER : WORSE);
    svg.add("<path d='M%.1f %dH%.1f' stroke='#222'/>", x(range.getMin()), y, x(range.getMax()));
    svg.label(WIDTH - 10, y + 4, "end", Figures.number(ratio));
  }

  private double x(double ratio) {
    double power = Math.max(lowestPower, Math.min(highestPower, log2(ratio)));
    return LABELS + (power - lowestPower) / (highestPower - lowestPower) * (WIDTH - LABELS - 70);
  }

  private static double log2(double value) {
    return Math.log(value) / Math.log(2);
  }
}
