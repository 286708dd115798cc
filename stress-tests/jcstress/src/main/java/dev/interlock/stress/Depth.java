package dev.interlock.stress;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** How hard jcstress tries, as the options that it is given. */
enum Depth {
  /**
   * A JVM for each test (two on JDK 17, with and without biased locking), in which C2 shuffles its
   * instruction schedule. Without the shuffling, a run this short misses a release store that has
   * been made plain.
   */
  BUILD(
      "-fsm 1 -sc false -iters 3 -time 150 -strideCount 4 -pth false",
      "-jvmArgs",
      "-XX:+UnlockDiagnosticVMOptions -XX:+StressLCM -XX:+StressGCM -XX:+StressIGVN"),

  /** As briefly, but in every JVM mode: interpreted, C1, C2, and C2 with shuffling. */
  QUICK("-fsm 1 -sc false -iters 3 -time 150 -strideCount 4 -pth false"),

  /** Every pairing of those modes, with each actor compiled by itself. */
  NORMAL("-fsm 1 -iters 5 -time 200 -strideCount 4 -pth false"),

  /** Every pairing, for longer and with more seeds for the shuffling. */
  OVERNIGHT("-fsm 3 -iters 5 -time 1000");

  @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
  private final List<String> options;

  /** Few strides keep a test that parks within its time, which is checked between epochs only. */
  Depth(String words, String... withSpaces) {
    Stream<String> split = Stream.of(("-f 1 -hs 256 " + words).split(" "));
    this.options = Stream.concat(split, Stream.of(withSpaces)).toList();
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
