package dev.interlock.soak;

import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;

/** The kinds of thread. Virtual ones are reached by reflection, so that this runs on JDK 17. */
enum ThreadKind {
  PLATFORM,
  VIRTUAL,
  /** The workers of a {@code ForkJoinPool} of two, which must grow for the rest to start. */
  POOL;

  private static volatile WeakReference<ForkJoinPool> lastPool = new WeakReference<>(null);

  /** Returns whether the last pool is gone. Its threads keep it for a moment after their join. */
  static boolean isLastPoolCollected() {
    return lastPool.refersTo(null);
  }

  static List<ThreadKind> available() {
    return Runtime.version().feature() >= 21 ? List.of(values()) : List.of(PLATFORM, POOL);
  }

  /** Starts each task on a daemon thread of this kind, which ends once the tasks have. */
  void start(List<Runnable> tasks) {
    if (this == POOL) {
      ForkJoinPool pool = new ForkJoinPool(2);
      lastPool = new WeakReference<>(pool);
      AtomicInteger unfinished = new AtomicInteger(tasks.size());
      for (Runnable task : tasks) {
        pool.execute(
            () -> {
              task.run();
              // No sooner: a pool whose workers all wait can look idle, and would interrupt them.
              if (unfinished.decrementAndGet() == 0) {
                pool.shutdown();
              }
            });
      }
    } else {
      tasks.forEach(task -> newThread(task).start());
    }
  }

  private Thread newThread(Runnable task) {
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
