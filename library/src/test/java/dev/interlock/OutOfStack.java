package dev.interlock;

import dev.interlock.testing.Action;
import java.util.Arrays;

/** Makes each {@link Trial}'s call with no stack to spare, then one frame more, until it fits. */
final class OutOfStack {
  private static final int SUCCESSES_THAT_END_A_SWEEP = 4;

  private final Action call;
  private int framesToUnwind;
  private Throwable thrown;

  private OutOfStack(Action call, int spareFrames) {
    this.call = call;
    this.framesToUnwind = spareFrames;
  }

  public static void main(String[] args) throws InterruptedException {
    Trial.sweepAll(OutOfStack::sweep);
  }

  private static int sweep(Trial trial) throws Exception {
    // Once with room, since a class whose initializer overflows is lost for good.
    trial.before().run();
    trial.call().run();
    trial.after().check(false);

    int overflows = 0;
    for (int spare = 0, successes = 0; successes < SUCCESSES_THAT_END_A_SWEEP; spare++) {
      OutOfStack attempt = new OutOfStack(trial.call(), spare);
      trial.before().run();
      attempt.descend();
      boolean cutShort = attempt.thrown instanceof StackOverflowError;
      if (attempt.thrown != null && !cutShort) {
        throw new AssertionError("threw " + attempt.thrown, attempt.thrown);
      }
      try {
        trial.after().check(cutShort);
      } catch (AssertionError | RuntimeException e) {
        String where =
            cutShort
                ? Arrays.stream(attempt.thrown.getStackTrace()).limit(10).toList().toString()
                : "no frame that escaped";
        throw new AssertionError(e + ", after an overflow in " + where, e);
      }
      overflows += cutShort ? 1 : 0;
      successes = cutShort ? 0 : successes + 1;
    }
    return overflows;
  }

  @SuppressWarnings("InfiniteRecursion") // It ends where the stack does.
  private void descend() {
    try {
      descend();
    } catch (StackOverflowError expected) {
      // This is the bottom.
    }
    if (framesToUnwind-- == 0) {
      try {
        call.run();
      } catch (Throwable e) {
        thrown = e;
      }
    }
  }
}
