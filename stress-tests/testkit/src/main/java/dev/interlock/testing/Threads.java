package dev.interlock.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.management.ManagementFactory;
import java.util.concurrent.ThreadFactory;

/** What tests need of threads on every JDK from 17. */
public final class Threads {
  private Threads() {}

  /** Returns a factory of virtual threads, or skips the test if this JDK has none. */
  public static ThreadFactory virtual() {
    assumeTrue(Runtime.version().feature() >= 21, "virtual threads need JDK 21");
    try {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      return (ThreadFactory)
          Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot create virtual threads", e);
    }
  }

  /** Returns the id by which a {@code ThreadMXBean} knows the thread. */
  @SuppressWarnings("deprecation") // Its replacement needs JDK 19.
  public static long id(Thread thread) {
    return thread.getId();
  }

  /** Returns how often a live platform thread has parked or waited. */
  public static long timesParked(Thread thread) {
    return ManagementFactory.getThreadMXBean().getThreadInfo(id(thread)).getWaitedCount();
  }

  /** Runs the action, and returns how often this platform thread parked or waited in it. */
  public static long timesParkedIn(Action action) throws Exception {
    long before = timesParked(Thread.currentThread());
    action.run();
    return timesParked(Thread.currentThread()) - before;
  }
}
