package dev.interlock.faulty;

/** A class whose initializer invites other threads to run. */
public final class SlowToInitialize {
  public static final int YIELDS = Yields.repeat(100);

  private SlowToInitialize() {}

  /** Apart from the outer class, so that using it does not initialize that. */
  public static final class Yields {
    private Yields() {}

    @SuppressWarnings("ThreadPriorityCheck") // A schedule switches threads at every yield.
    public static int repeat(int times) {
      for (int i = 0; i < times; i++) {
        Thread.yield();
      }
      return times;
    }
  }
}
