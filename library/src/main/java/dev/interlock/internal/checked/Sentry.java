package dev.interlock.internal.checked;

import java.util.ConcurrentModificationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Catches a second thread in one side of a one-to-one ring. One thread may enter many times. */
public final class Sentry {
  private final String role;
  private final Supplier<String> label;
  private @Nullable Thread inside;
  private int entries;

  /**
   * Creates a sentry.
   *
   * @param role "producer" or "consumer"
   * @param label names the ring
   */
  public Sentry(String role, Supplier<String> label) {
    this.role = role;
    this.label = label;
  }

  /** Lets the current thread in, or throws if another is inside. */
  public synchronized void enter() {
    Thread current = Thread.currentThread();
    if (inside != null && inside != current) {
      throw new ConcurrentModificationException(
          "Two %ss are inside the one-to-one %s at once: %s and %s. Use manyToMany for that."
              .formatted(role, label.get(), Text.of(inside), Text.of(current)));
    }
    inside = current;
    entries++;
  }

  /** Undoes one entry. */
  public synchronized void exit() {
    if (--entries == 0) {
      inside = null;
    }
  }
}
