package dev.interlock.tour;

import com.google.errorprone.annotations.FormatMethod;
import com.google.errorprone.annotations.FormatString;
import java.io.PrintStream;
import java.util.Locale;

/** Prints the tour, so that all stops look alike. */
record Narrator(PrintStream out) {
  /** Starts a scene by saying what is about to happen. */
  void scene(String description) {
    out.printf("%n%s%n", description);
  }

  /** Tells how one class did in the present scene. */
  @FormatMethod
  void result(String subject, @FormatString String format, Object... values) {
    out.printf("  %-28s %s%n", subject, String.format(Locale.ROOT, format, values));
  }
}
