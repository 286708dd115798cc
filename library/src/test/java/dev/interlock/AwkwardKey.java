package dev.interlock;

/** A key whose hash code is always the same, and whose {@code equals} first runs an action. */
public record AwkwardKey(int id, Runnable inEquals) {
  public AwkwardKey(int id) {
    this(id, () -> {});
  }

  public static AwkwardKey throwing(int id) {
    return new AwkwardKey(
        id,
        () -> {
          throw new ArithmeticException("from equals");
        });
  }

  @Override
  public boolean equals(Object other) {
    inEquals.run();
    return other instanceof AwkwardKey key && key.id == id;
  }

  @Override
  public int hashCode() {
    return 7;
  }
}
