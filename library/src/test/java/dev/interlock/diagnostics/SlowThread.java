package dev.interlock.diagnostics;

/** A thread that a test can hold up while checked mode inspects its wait. */
final class SlowThread extends Thread {
  /** Runs once, before it searches for a cycle through an interruptible wait. */
  volatile Runnable beforeFirstSearch = () -> {};

  /** Runs whenever it has found a cycle and has yet to claim it. */
  volatile Runnable beforeClaim = () -> {};

  /** Whether a search that {@link #beforeFirstSearch} preceded is over. */
  volatile boolean hasSearched;

  /** The latest other thread whose search has met its interruptible wait. */
  volatile Thread seenBy;

  private boolean inspecting;

  SlowThread(Runnable task) {
    super(task);
  }

  /** A thread that has found a cycle takes its own stack before it claims the cycle. */
  @Override
  public StackTraceElement[] getStackTrace() {
    if (this == currentThread()) {
      hasSearched = true;
      beforeClaim.run();
    }
    return super.getStackTrace();
  }

  /** An inspection asks this of its own wait, and of each interruptible one that it meets. */
  @Override
  public boolean isInterrupted() {
    if (this != currentThread()) {
      seenBy = currentThread();
    } else if (isCalledByCheckedMode()) {
      Runnable once = beforeFirstSearch;
      beforeFirstSearch = () -> {};
      once.run();
      inspecting = true;
    } else if (inspecting) {
      hasSearched = true; // It is back in its wait.
    }
    return super.isInterrupted();
  }

  private static boolean isCalledByCheckedMode() {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> frame.getClassName().endsWith(".checked.Wait")));
  }
}
