package dev.interlock.modelcheck;

/** How long the model checks search: the property {@code model.depth}, which is 1 by default. */
public final class Depth {
  private Depth() {}

  /** Scales the effort of the short run to this run. */
  public static int times(int effort) {
    int depth = Integer.parseInt(System.getProperty("model.depth", "1"));
    if (depth < 1) {
      throw new IllegalArgumentException("model.depth must be at least 1, but is " + depth);
    }
    return Math.multiplyExact(effort, depth);
  }
}
