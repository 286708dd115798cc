package dev.interlock.bench.crowd;

import static java.util.Objects.requireNonNull;

import dev.interlock.bench.Figures;
import dev.interlock.bench.Svg;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;

/** One plot: a figure on a logarithmic scale against the count of threads, as three lines. */
final class Panel {
  static final int WIDTH = 460;
  static final int HEIGHT = 250;
  private static final int LEFT = 52;
  private static final int RIGHT = 12;
  private static final int TOP = 26;
  private static final int BOTTOM = 46;

  /** The lines, in the order of drawing. Their dashes tell them apart without colour. */
  enum Line {
    JDK_FAIR("#009e73", "2,3"),
    JDK_DEFAULT("#d55e00", "7,3"),
    OURS("#0060b0", "none");

    private final String colour;
    private final String dashes;

    Line(String colour, String dashes) {
      this.colour = colour;
      this.dashes = dashes;
    }

    void draw(Svg svg, String path) {
      svg.add(
          "<path d='%s' fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>",
          path, colour, dashes);
    }
  }

  /** What a panel shows. */
  enum Figure {
    THROUGHPUT("Operations per µs"),
    WORST_WAIT("Worst wait in ms");

    private final String title;

    Figure(String title) {
      this.title = title;
    }
  }

  private final Svg svg;
  private final Figure figure;
  private final Map<Point, Cell> cells;
  private final List<Point> points;
  private final int left;
  private final int top;
  private final int lowestPower;
  private final int highestPower;

  /** Places a panel for one cell or more, in the order of their points. */
  Panel(Svg svg, int x, int y, Figure figure, Map<Point, Cell> cells) {
    this.svg = svg;
    this.figure = figure;
    this.cells = cells;
    points = new ArrayList<>(cells.keySet());
    left = x + LEFT;
    top = y + TOP;
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (Line line : Line.values()) {
      points.forEach(point -> values(line, point).filter(value -> value > 0).forEach(range));
    }
    boolean blank = range.getCount() == 0;
    lowestPower = blank ? 0 : (int) Math.floor(Math.log10(range.getMin()));
    highestPower = blank ? 1 : (int) Math.floor(Math.log10(range.getMax())) + 1;
  }

  void draw(String load) {
    svg.label(left, top - 10, "start", figure.title + ": " + load);
    drawScale();
    drawThreads();
    for (Line line : Line.values()) {
      drawLine(line);
    }
  }

  private void drawScale() {
    for (int power = lowestPower; power <= highestPower; power++) {
      double value = Math.pow(10, power);
      drawRule(value, "#ccc");
      svg.label(
          left - 6, y(value) + 4, "end", BigDecimal.ONE.scaleByPowerOfTen(power).toPlainString());
      if (power < highestPower) {
        drawRule(2 * value, "#eee");
        drawRule(5 * value, "#eee");
      }
    }
  }

  private void drawRule(double value, String colour) {
    svg.add("<path d='M%d %.1fh%d' stroke='%s'/>", left, y(value), WIDTH - LEFT - RIGHT, colour);
  }

  private void drawThreads() {
    int bottom = top + HEIGHT - TOP - BOTTOM;
    for (Point point : points) {
      svg.label(x(point), bottom + 15, "middle", String.format(Locale.ROOT, "%,d", point.threads));
    }
    for (Point.Kind kind : Point.Kind.values()) {
      points.stream()
          .filter(point -> point.kind == kind)
          .mapToDouble(this::x)
          .average()
          .ifPresent(middle -> svg.label(middle, bottom + 30, "middle", kind.caption));
    }
  }

  /** Joins the medians of one kind of crowd, and marks each with the range of its rounds. */
  private void drawLine(Line line) {
    StringBuilder path = new StringBuilder();
    Point.Kind kind = null;
    for (Point point : points) {
      char step = point.kind == kind ? 'L' : 'M';
      path.append(String.format(Locale.ROOT, "%c%.1f %.1f", step, x(point), median(line, point)));
      kind = point.kind;
    }
    line.draw(svg, path.toString());
    for (Point point : points) {
      DoubleSummaryStatistics range = values(line, point).summaryStatistics();
      boolean hollow =
          figure == Figure.WORST_WAIT
              && rounds(line, point).stream().anyMatch(Sample::waitWasCutShort);
      svg.add(
          "<g stroke='%s'><path d='M%.1f %.1fV%.1f'/>"
              + "<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/></g>",
          line.colour,
          x(point),
          y(range.getMin()),
          y(range.getMax()),
          x(point),
          median(line, point),
          hollow ? "white" : line.colour);
    }
  }

  private double median(Line line, Point point) {
    return y(Figures.median(values(line, point)));
  }

  private List<Sample> rounds(Line line, Point point) {
    Cell cell = requireNonNull(cells.get(point));
    return switch (line) {
      case JDK_FAIR -> cell.jdkFair();
      case JDK_DEFAULT -> cell.jdkDefault();
      case OURS -> cell.ours();
    };
  }

  private DoubleStream values(Line line, Point point) {
    return rounds(line, point).stream()
        .mapToDouble(figure == Figure.THROUGHPUT ? Sample::throughput : Sample::worstWait);
  }

  private double x(Point point) {
    return left + (points.indexOf(point) + 0.5) * (WIDTH - LEFT - RIGHT) / points.size();
  }

  private double y(double value) {
    double power = Math.max(lowestPower, Math.log10(value));
    return top + (highestPower - power) / (highestPower - lowestPower) * (HEIGHT - TOP - BOTTOM);
  }
}
