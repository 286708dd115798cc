package dev.interlock.soak;

import org.jspecify.annotations.Nullable;

/**
 * A key whose hash codes collide and whose methods throw in a storm.
 *
 * @param slot what it stands for
 * @param generation keeps keys from being used for ever, so that a table which keeps them grows
 */
record FragileKey(int slot, long generation) {
  @Override
  public boolean equals(@Nullable Object other) {
    Worker.maybeThrow();
    return other instanceof FragileKey key && key.slot == slot && key.generation == generation;
  }

  @Override
  public int hashCode() {
    Worker.maybeThrow();
    return Long.hashCode(generation) + slot / 2;
  }
}
