package dev.interlock.bench.crowd;

import java.util.List;
import java.util.Locale;

/**
 * One window's figures: a line of the CSV.
 *
 * @param run the time at which its run began
 * @param gcMillis how long the collector ran meanwhile
 * @param jitMillis how long the compilations took that ended meanwhile
 */
record Sample(
    String run,
    String group,
    String entrant,
    Point point,
    Load load,
    int round,
    long windowMillis,
    Window.Score score,
    long gcMillis,
    long jitMillis) {

  static final String HEADER =
      "run,group,class,threads,load,round,window_ms,ops_per_us,worst_wait_ms,threads_served,"
          + "gc_ms,jit_ms";

  static Sample parse(String line) {
    String[] fields = line.split(",", -1);
    if (fields.length != HEADER.split(",", -1).length) {
      throw new IllegalArgumentException("Expected " + HEADER + ", not " + line);
    }
    return new Sample(
        fields[0],
        fields[1],
        fields[2],
        Selection.named(fields[3], List.of(Point.values())),
        Selection.named(fields[4], List.of(Load.values())),
        Integer.parseInt(fields[5]),
        Long.parseLong(fields[6]),
        new Window.Score(
            Double.parseDouble(fields[7]),
            Double.parseDouble(fields[8]),
            Integer.parseInt(fields[9])),
        Long.parseLong(fields[10]),
        Long.parseLong(fields[11]));
  }

  String csv() {
    return String.format(
        Locale.ROOT,
        "%s,%s,%s,%s,%s,%d,%d,%.4g,%.4g,%d,%d,%d",
        run,
        group,
        entrant,
        point,
        load,
        round,
        windowMillis,
        score.throughput(),
        score.worstWaitMillis(),
        score.served(),
        gcMillis,
        jitMillis);
  }

  double throughput() {
    return score.throughput();
  }

  double worstWait() {
    return score.worstWaitMillis();
  }

  /** Returns whether a wait outlasted the window, so that a longer one would show a longer wait. */
  boolean waitWasCutShort() {
    return worstWait() >= (double) windowMillis;
  }
}
