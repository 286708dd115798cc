package dev.interlock.modelcheck.weak.scenarios;

/** Two plain fields that a writer keeps equal. */
final class Pair {
  private int first;
  private int second;

  void advance() {
    first++;
    second++;
  }

  /** Reads both beside a writer. Returns their value, or -1 if they differ. */
  int guess() {
    int seen = first;
    return second == seen ? seen : -1;
  }
}
