package dev.interlock.bench.crowd;

import static dev.interlock.bench.Figures.number;

import dev.interlock.bench.Svg;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * All that was measured of one class, as a chart and as a table.
 *
 * @param entrant the class
 * @param rows one or more
 */
record Sheet(Entrant entrant, List<Row> rows) {
  private static final int HEAD = 72;

  /** The cells of one group and load, in the order of their points. */
  record Row(Group group, Load load, Map<Point, Cell> cells) {
    String describe(String load) {
      return group.variant().isEmpty() ? load : group.variant() + ", " + load;
    }
  }

  String file() {
    return "crowd-" + entrant.name() + ".svg";
  }

  String chart() {
    Svg svg = new Svg(2 * Panel.WIDTH, HEAD + rows.size() * Panel.HEIGHT, entrant.title());
    Group group = rows.get(0).group();
    drawKey(svg, 10, Panel.Line.OURS, entrant.title());
    drawKey(svg, 350, Panel.Line.JDK_DEFAULT, "JDK default " + group.jdkDefault().title());
    drawKey(svg, 640, Panel.Line.JDK_FAIR, "JDK " + group.jdkFair().title());
    svg.label(
        10,
        62,
        "start",
        "Dot: the median round. Bar: the range of the rounds."
            + " Hollow dot: a wait outlasted the measurement.");
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      for (Panel.Figure figure : Panel.Figure.values()) {
        int x = figure == Panel.Figure.THROUGHPUT ? 0 : Panel.WIDTH;
        new Panel(svg, x, HEAD + i * Panel.HEIGHT, figure, row.cells())
            .draw(row.describe(row.load().describe(row.group())));
      }
    }
    return svg.toString();
  }

  private static void drawKey(Svg svg, int x, Panel.Line line, String name) {
    line.draw(svg, "M" + x + " 40h28");
    svg.label(x + 34, 44, "start", name);
  }

  String markdown() {
    Group group = rows.get(0).group();
    List<Point> points =
        rows.stream().flatMap(row -> row.cells().keySet().stream()).distinct().sorted().toList();
    StringBuilder text = new StringBuilder();
    text.append("\n## " + entrant.title() + "\n\n");
    text.append("![Throughput and worst wait against the count of threads](" + file() + ")\n\n");
    text.append("| Over `" + group.jdkDefault().title() + "`, default / fair |");
    points.forEach(point -> text.append(' ').append(point.heading()).append(" |"));
    text.append("\n|---|").append("---|".repeat(points.size())).append('\n');
    for (Row row : rows) {
      text.append(line("Throughput", row, points, Sheet::throughput));
    }
    for (Row row : rows) {
      text.append(line("Worst wait", row, points, Sheet::worstWait));
    }
    return text.toString();
  }

  private static String line(String name, Row row, List<Point> points, Function<Cell, String> of) {
    StringBuilder text = new StringBuilder("| " + name + ", " + row.describe(row.load() + " |"));
    for (Point point : points) {
      Cell cell = row.cells().get(point);
      text.append(cell == null ? "" : " " + of.apply(cell)).append(" |");
    }
    return text + "\n";
  }

  private static String throughput(Cell cell) {
    return number(cell.throughputOver(cell.jdkDefault()), 2)
        + " / "
        + number(cell.throughputOver(cell.jdkFair()), 2);
  }

  private static String worstWait(Cell cell) {
    return worstWait(cell, cell.jdkDefault()) + " / " + worstWait(cell, cell.jdkFair());
  }

  private static String worstWait(Cell cell, List<Sample> peer) {
    boolean cutShort =
        cell.ours().stream().anyMatch(Sample::waitWasCutShort)
            || peer.stream().anyMatch(Sample::waitWasCutShort);
    return number(cell.worstWaitOver(peer), 2) + (cutShort ? "†" : "");
  }
}
