package dev.interlock.modelcheck.weak;

import org.jspecify.annotations.Nullable;

/** A load or a store that has happened. An atomic update is one of each. */
final class Access {
  final int thread;
  final int step;

  /** Null for the value that a location had before its first store. */
  final @Nullable Site site;

  final Mode mode;
  final Location location;
  final boolean isStore;
  @Nullable Object value;

  /** For a load, the store that it saw. */
  @Nullable Access seen;

  /** For a stale load, the newest store, which it did not see. */
  @Nullable Access missed;

  /** For a store, whether it is an atomic update, so that none may come just before it. */
  boolean isUpdate;

  /** For a store, what a load that sees it can acquire. */
  Clock released = Clock.ZERO;

  /** For a store, the step at which each thread first saw it, or 0. */
  final int[] firstSeen = new int[Clock.MOST_THREADS];

  /** For a store, the step at which a volatile access first made it or saw it, or 0. */
  int firstVolatile;

  Access(int thread, int step, @Nullable Site site, Mode mode, Location location, boolean isStore) {
    this.thread = thread;
    this.step = step;
    this.site = site;
    this.mode = mode;
    this.location = location;
    this.isStore = isStore;
  }

  boolean isCoveredBy(Clock clock) {
    return clock.covers(isStore ? Clock.storesOf(thread) : Clock.loadsOf(thread), step);
  }
}
