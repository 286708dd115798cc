package dev.interlock.stress;

import java.util.List;
import java.util.Locale;

/** How hard jcstress tries, as the options that it is given. */
enum Depth {
  /**
   * One JVM for each test, in which C2 shuffles its instruction schedule. Without the shuffling, a
   * run this short misses a release store that has been made plain.
   */
  BUILD(
      "-f",
      "1",
      "-fsm",
      "1",
      "-sc",
      "false",
      "-iters",
      "3",
      "-time",
      "200",
      "-pth",
      "false",
      "-hs",
      "256",
      "-jvmArgs",
      "-XX:+UnlockDiagnosticVMOptions -XX:+StressLCM -XX:+StressGCM -XX:+StressIGVN"),

  /** As briefly, but in every JVM mode: interpreted, C1, C2, and C2 with shuffling. */
  QUICK(
      "-f", "1", "-fsm", "1", "-sc", "false", "-iters", "3", "-time", "200", "-pth", "false", "-hs",
      "256"),

  /** Every pairing of those modes, with each actor compiled by itself. */
  NORMAL("-f", "1", "-fsm", "1", "-iters", "5", "-time", "200", "-pth", "false", "-hs", "256"),

  /** Every pairing, for longer and with more seeds for the shuffling. */
  OVERNIGHT("-f", "1", "-fsm", "3", "-iters", "5", "-time", "1000", "-hs", "256");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> options;

  Depth(String... options) {
    this.options = List.of(options);
  }

  static Depth named(String name) {
    for (Depth depth : values()) {
      if (depth.toString().equals(name)) {
        return depth;
      }
    }
    throw new IllegalArgumentException(
        "Unknown depth " + name + "; choose from " + List.of(values()));
  }

  List<String> options() {
    return options;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
