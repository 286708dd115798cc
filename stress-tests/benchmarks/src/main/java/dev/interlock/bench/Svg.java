package dev.interlock.bench;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;

/** A drawing in the making, on a white page with a title. */
public final class Svg {
  private final StringBuilder text = new StringBuilder();

  /** Begins a drawing of a size in pixels. */
  public Svg(int width, int height, String title) {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif'"
            + " font-size='12'><rect width='%d' height='%d' fill='white'/>",
        width, height, width, height);
    add("<text x='10' y='22' font-size='15' font-weight='bold'>%s</text>", escape(title));
  }

  /** Adds an element. */
  @FormatMethod
  public void add(String format, Object... arguments) {
    text.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }

  /** Adds text whose {@code start}, {@code middle} or {@code end} is at a point. */
  public void label(double x, double y, String anchor, String words) {
    add("<text x='%.0f' y='%.0f' text-anchor='%s'>%s</text>", x, y, anchor, escape(words));
  }

  private static String escape(String words) {
    return words.replace("&", "&amp;").replace("<", "&lt;");
  }

  /** Returns the whole file. */
  @Override
  public String toString() {
    return text + "</svg>\n";
  }
}
