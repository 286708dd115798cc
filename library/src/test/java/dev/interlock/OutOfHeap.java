package dev.interlock;

import dev.interlock.testing.Action;
import java.lang.ref.Reference;
import java.util.Arrays;

/** Makes each {@link Trial}'s call on a full heap, then with a few bytes more, until it fits. */
final class OutOfHeap {
  private static final int MOST_CRUMBS = 64;

  private static Object[] filling;

  private OutOfHeap() {}

  public static void main(String[] args) throws InterruptedException {
    Trial.sweepAll(OutOfHeap::sweep);
  }

  /**
   * A failed call's garbage is collected, so each retry finds one crumb more room. Whatever harm a
   * failure did is still there for the check that follows the success.
   */
  private static int sweep(Trial trial) throws Exception {
    // Once with room, since a class whose initializer fails is lost for good.
    trial.before().run();
    trial.call().run();
    trial.after().check(false);

    trial.before().run();
    Object[] crumbs = new Object[MOST_CRUMBS];
    Arrays.setAll(crumbs, i -> new Object());
    int failures = 0;
    try {
      fillTheHeap();
      while (runsOutOfMemory(trial.call())) {
        crumbs[failures++] = null;
      }
    } finally {
      filling = null;
      Reference.reachabilityFence(crumbs);
    }
    trial.after().check(false);
    return failures;
  }

  private static boolean runsOutOfMemory(Action call) throws Exception {
    try {
      call.run();
      return false;
    } catch (OutOfMemoryError expected) {
      return true;
    }
  }

  private static void fillTheHeap() {
    for (int length = 1 << 16; length > 0; length >>= 8) {
      try {
        while (true) {
          Object[] block = new Object[length];
          block[0] = filling;
          filling = block;
        }
      } catch (OutOfMemoryError expected) {
        // Go on with smaller blocks.
      }
    }
  }
}
