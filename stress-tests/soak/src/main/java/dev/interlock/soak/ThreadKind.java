package dev.interlock.soak;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Locale;

/** The kinds of thread. Virtual ones are reached by reflection, so that this runs on JDK 17. */
enum ThreadKind {
  PLATFORM,
  VIRTUAL;

  static List<ThreadKind> available() {
    return Runtime.version().feature() >= 21 ? List.of(values()) : List.of(PLATFORM);
  }

  /** Returns an unstarted daemon thread. */
  Thread newThread(Runnable task) {
    if (this == PLATFORM) {
      Thread thread = new Thread(task);
      thread.setDaemon(true);
      return thread;
    }
    try {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      Method unstarted =
          Class.forName("java.lang.Thread$Builder").getMethod("unstarted", Runnable.class);
      return (Thread) unstarted.invoke(builder, task);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("No virtual threads on JDK " + Runtime.version(), e);
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
