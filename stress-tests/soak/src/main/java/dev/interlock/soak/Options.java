package dev.interlock.soak;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The command line.
 *
 * @param time how long to run in all
 * @param seed the source of every random choice
 * @param names the classes or families to run, or none for all
 */
record Options(Duration time, long seed, List<String> names) {
  static final String USAGE =
      """
      Usage: java -jar interlock-soak.jar [--time TIME] [--seed N] [NAME...]
        --time TIME  how long to run in all, such as 90s, 20m or 8h (default 1m)
        --seed N     repeats the random choices of an earlier run, but not its scheduling
        NAME         a class (SleepLock) or a family (lock); the default is all
      Exits with 0 if it found nothing, 1 on a fault and 2 on a bad command line.""";

  private static final Pattern TIME = Pattern.compile("([1-9][0-9]{0,8})(ms|s|m|h)");
  private static final Duration LONGEST = Duration.ofDays(3650);

  /** Reads the arguments, or throws {@link IllegalArgumentException}. */
  static Options parse(String... arguments) {
    Duration time = Duration.ofMinutes(1);
    long seed = new SplittableRandom().nextLong(Long.MAX_VALUE);
    List<String> names = new ArrayList<>();
    for (Iterator<String> rest = List.of(arguments).iterator(); rest.hasNext(); ) {
      String argument = rest.next();
      if (!argument.startsWith("-")) {
        names.add(argument);
        continue;
      }
      String value = rest.hasNext() ? rest.next() : "";
      switch (argument) {
        case "--time" -> time = parseTime(value);
        case "--seed" -> seed = parseSeed(value);
        default -> throw new IllegalArgumentException("Unknown option " + argument);
      }
    }
    return new Options(time, seed, List.copyOf(names));
  }

  private static Duration parseTime(String text) {
    Matcher matcher = TIME.matcher(text);
    if (!matcher.matches()) {
      throw new IllegalArgumentException("--time needs a time such as 20m, not '" + text + "'");
    }
    ChronoUnit unit =
        switch (matcher.group(2)) {
          case "ms" -> ChronoUnit.MILLIS;
          case "s" -> ChronoUnit.SECONDS;
          case "m" -> ChronoUnit.MINUTES;
          default -> ChronoUnit.HOURS;
        };
    Duration time = Duration.of(Long.parseLong(matcher.group(1)), unit);
    if (time.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException("--time " + text + " is more than ten years");
    }
    return time;
  }

  private static long parseSeed(String text) {
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("--seed needs a whole number, not '" + text + "'", e);
    }
  }
}
