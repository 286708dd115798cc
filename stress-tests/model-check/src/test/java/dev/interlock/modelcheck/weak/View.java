package dev.interlock.modelcheck.weak;

import java.util.IdentityHashMap;

/** What is ordered before one thread's next access. Its own earlier accesses always are. */
final class View {
  final int thread;

  /** What happens-before its next store. */
  Clock forStores = Clock.ZERO;

  /** What happens-before its next load: more than that, after a load-load fence. */
  Clock forLoads = Clock.ZERO;

  /** What its fences have made each later store release. */
  Clock fenced = Clock.ZERO;

  /** What the stores that it has read released. Its next fence may acquire that. */
  Clock unacquired = Clock.ZERO;

  /** The step up to which its loads are ordered before even a plain load. */
  int loadsOrdered;

  /** What final fields add for the loads from an object that it reached through them. */
  final IdentityHashMap<Object, Clock> throughFinals = new IdentityHashMap<>(4);

  View(int thread) {
    this.thread = thread;
  }

  void acquire(Clock clock) {
    forStores = forStores.join(clock);
    forLoads = forLoads.join(clock);
  }

  /** Returns all that precedes a step of this thread. */
  Clock release(int step) {
    return forStores.with(Clock.loadsOf(thread), step).with(Clock.storesOf(thread), step);
  }
}
