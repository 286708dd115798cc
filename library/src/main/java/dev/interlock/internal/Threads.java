package dev.interlock.internal;

import org.jspecify.annotations.Nullable;

/** What the core needs to know about threads, on every supported JDK. */
public final class Threads {
  /** The class of virtual threads, or null before JDK 19. */
  private static final @Nullable Class<?> VIRTUAL = virtualThreadClass();

  private static final int RESERVED_FRAMES = 24;

  private Threads() {}

  /** Returns whether a thread is virtual. */
  public static boolean isVirtual(Thread thread) {
    return thread.getClass() == VIRTUAL;
  }

  /** Names a thread for a message. A virtual thread often has no name, so this adds the id. */
  @SuppressWarnings("deprecation") // Its successor, threadId(), is not in JDK 17.
  public static String describe(Thread thread) {
    return "thread \"" + thread.getName() + "\" #" + thread.getId();
  }

  /**
   * Overflows the stack now unless it has room for the core's own calls. Call it before steps that
   * cannot be undone half-way.
   */
  public static void reserveStack() {
    descend(RESERVED_FRAMES, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  /**
   * The arguments are ballast: they make a frame wide even when compiled, so that a few will do.
   * Passing them on instead of zeros would take four times as long.
   */
  @SuppressWarnings("UnusedVariable")
  private static void descend(
      int frames,
      long a,
      long b,
      long c,
      long d,
      long e,
      long f,
      long g,
      long h,
      long i,
      long j,
      long k,
      long l,
      long m,
      long n,
      long o,
      long p) {
    if (frames > 0) {
      descend(frames - 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    }
  }

  private static @Nullable Class<?> virtualThreadClass() {
    try {
      // Through this class's own loader, which needs no permission from a security manager.
      return Class.forName("java.lang.VirtualThread", false, Threads.class.getClassLoader());
    } catch (ClassNotFoundException absent) {
      return null;
    }
  }
}
