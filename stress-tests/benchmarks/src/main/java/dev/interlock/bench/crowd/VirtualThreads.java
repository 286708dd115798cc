package dev.interlock.bench.crowd;

/** Starts virtual threads from code that is compiled for JDK 17. */
final class VirtualThreads {
  private VirtualThreads() {}

  /** Starts a virtual thread. That needs JDK 21. */
  static Thread start(Runnable task) {
    try {
      return (Thread)
          Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, task);
    } catch (ReflectiveOperationException e) {
      throw new UnsupportedOperationException("No virtual threads on JDK " + Runtime.version(), e);
    }
  }
}
