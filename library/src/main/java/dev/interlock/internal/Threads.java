package dev.interlock.internal;

import org.jspecify.annotations.Nullable;

/** What the core needs to know about threads, on every supported JDK. */
public final class Threads {
  /** The class of virtual threads, or null before JDK 19. */
  private static final @Nullable Class<?> VIRTUAL = virtualThreadClass();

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

  private static @Nullable Class<?> virtualThreadClass() {
    try {
      // Through this class's own loader, which needs no permission from a security manager.
      return Class.forName("java.lang.VirtualThread", false, Threads.class.getClassLoader());
    } catch (ClassNotFoundException absent) {
      return null;
    }
  }
}
