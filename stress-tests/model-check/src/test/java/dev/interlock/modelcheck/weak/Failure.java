package dev.interlock.modelcheck.weak;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an execution failed.
 *
 * @param race the two accesses of a race, in the order they ran, or nothing
 */
record Failure(String reason, List<Access> race, @Nullable Throwable cause) {
  private static final int TRACE_LINES = 24;
  private static final int EDGE_LINES = 4;

  String headline() {
    return reason.lines().findFirst().orElseThrow().replaceAll(":$", "");
  }

  /** Tells the story, given every access of the execution. */
  String explain(List<Access> history) {
    StringBuilder text = new StringBuilder(reason);
    race.forEach(access -> text.append("\n  ").append(describe(access)));
    List<String> edges = new ArrayList<>();
    List<String> trace = new ArrayList<>();
    for (Access access : history) {
      String edge = race.isEmpty() ? staleness(access) : brokenLink(access);
      if (edge != null && !edges.contains(edge)) {
        edges.add(edge);
      }
      if (access.mode != Mode.PLAIN || access.missed != null || race.contains(access)) {
        String line = describe(access) + source(access);
        if (trace.isEmpty() || !line.equals(trace.get(trace.size() - 1))) {
          trace.add(line);
        }
      }
    }
    if (!race.isEmpty() && edges.isEmpty()) {
      edges.add("no release after the first is acquired before the second");
    }
    appendLast(text, "Missing edges", edges, EDGE_LINES);
    appendLast(
        text, "The last accesses, without plain ones that saw no stale value", trace, TRACE_LINES);
    return text.toString();
  }

  private static @Nullable String staleness(Access load) {
    return load.missed == null
        ? null
        : "nothing orders " + describe(load.missed) + "\n    before " + describe(load);
  }

  /** Describes a load that could have ordered the race, had it and its store been strong enough. */
  private @Nullable String brokenLink(Access load) {
    Access first = race.get(0);
    Access store = load.seen;
    if (store == null
        || load.thread != race.get(1).thread
        || store.thread != first.thread
        || store.step < first.step) {
      return null;
    }
    String fault = first.isCoveredBy(store.released) ? "does not acquire" : "finds no release in";
    return describe(load) + "\n    " + fault + " " + describe(store);
  }

  private static String source(Access access) {
    Access store = access.seen;
    if (store == null) {
      return "";
    }
    String from = store.site == null ? "the start" : "T" + store.thread + " " + store.site.line;
    return ", from " + from + (access.missed == null ? "" : ", STALE");
  }

  private static String describe(Access access) {
    String what = access.isStore ? "store" : "load";
    // The second access of a race ends the execution before its instruction has stored anything.
    boolean unknown = access.isStore && !access.location.stores.contains(access);
    return "T%d %s %s of %s%s at %s"
        .formatted(
            access.thread,
            access.mode,
            what,
            access.location,
            unknown ? "" : " = " + show(access.value),
            access.site);
  }

  /** Never calls a rewritten {@code toString}. */
  private static String show(@Nullable Object value) {
    if (value == null || value instanceof Number || value instanceof Boolean) {
      return String.valueOf(value);
    }
    return value instanceof Actor actor
        ? actor.getName()
        : value.getClass().getTypeName().replaceAll(".*[.]", "");
  }

  private static void appendLast(StringBuilder text, String title, List<String> lines, int most) {
    if (!lines.isEmpty()) {
      text.append('\n').append(title).append(':');
      lines.stream()
          .skip(Math.max(0, lines.size() - most))
          .forEach(line -> text.append("\n  ").append(line));
    }
  }
}
