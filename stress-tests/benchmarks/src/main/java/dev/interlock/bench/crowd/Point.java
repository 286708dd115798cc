package dev.interlock.bench.crowd;

import java.util.Locale;

/** A crowd's size and kind, in the order of the charts. A longer line needs a longer window. */
enum Point {
  ONE("1", Kind.PLATFORM, 1, 60),
  TWO("2", Kind.PLATFORM, 2, 150),
  EIGHT("8", Kind.PLATFORM, 8, 200),
  DOZENS("64", Kind.PLATFORM, 64, 300),
  HUNDREDS("256", Kind.PLATFORM, 256, 450),
  THOUSAND("1024", Kind.PLATFORM, 1024, 800),
  BUSY("256busy", Kind.BESIDE_BUSY, 256, 450),
  VIRTUAL_THOUSAND("v1000", Kind.VIRTUAL, 1_000, 500),
  VIRTUAL_TEN_THOUSAND("v10000", Kind.VIRTUAL, 10_000, 800);

  enum Kind {
    PLATFORM("threads"),
    BESIDE_BUSY("+ 2 busy"),
    VIRTUAL("virtual");

    final String caption;

    Kind(String caption) {
      this.caption = caption;
    }
  }

  final Kind kind;
  final int threads;
  final int windowMillis;
  private final String label;

  Point(String label, Kind kind, int threads, int windowMillis) {
    this.label = label;
    this.kind = kind;
    this.threads = threads;
    this.windowMillis = windowMillis;
  }

  String heading() {
    String count = String.format(Locale.ROOT, "%,d", threads);
    return kind == Kind.PLATFORM ? count : count + " " + kind.caption;
  }

  boolean runsOnThisJdk() {
    return kind != Kind.VIRTUAL || Runtime.version().feature() >= 21;
  }

  /** Returns the name on the command line and in the CSV. */
  @Override
  public String toString() {
    return label;
  }
}
