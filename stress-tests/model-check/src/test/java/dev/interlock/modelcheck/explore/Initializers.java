package dev.interlock.modelcheck.explore;

/**
 * Finds out whether a thread is initializing a class.
 *
 * <p>A thread that needs such a class waits inside the JVM, where Fray does not see it and so never
 * switches back. Fray guards the initializers of the classes under test, but not the tests' own and
 * few of the JDK's. The stack shows them all.
 */
final class Initializers {
  private static final StackWalker WALKER = StackWalker.getInstance();

  private Initializers() {}

  /** Initializes the classes that a walk needs, so that it never meets one that is half ready. */
  static void prepare() {
    if (currentThreadIsInOne()) {
      throw new IllegalStateException("a class initializer cannot explore");
    }
  }

  static boolean currentThreadIsInOne() {
    return WALKER.walk(frames -> frames.anyMatch(f -> f.getMethodName().equals("<clinit>")));
  }
}
