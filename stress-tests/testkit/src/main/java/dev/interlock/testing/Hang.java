package dev.interlock.testing;

/** The failure of a test that has waited in vain for {@link Eventually#LIMIT}. */
public final class Hang extends AssertionError {
  private static final long serialVersionUID = 1;

  Hang(String message) {
    super(message);
  }
}
