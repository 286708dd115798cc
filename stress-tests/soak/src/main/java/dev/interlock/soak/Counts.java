package dev.interlock.soak;

/** What some workers did. One thread at a time uses it. */
final class Counts {
  static final String HEADING =
      "%-28s %14s %12s %12s %12s %10s"
          .formatted("Class", "operations", "gave up", "interrupted", "thrown", "rounds");

  long operations;
  long gaveUp;
  long interrupted;
  long thrown;
  long rounds;

  void add(Counts other) {
    operations += other.operations;
    gaveUp += other.gaveUp;
    interrupted += other.interrupted;
    thrown += other.thrown;
    rounds += other.rounds;
  }

  String row(String name) {
    return "%-28s %,14d %,12d %,12d %,12d %,10d"
        .formatted(name, operations, gaveUp, interrupted, thrown, rounds);
  }
}
