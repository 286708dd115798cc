package dev.interlock.internal;

import org.jspecify.annotations.Nullable;

/**
 * Finds out about BlockHound, an agent that reports {@link Thread#yield} and {@link
 * Thread#onSpinWait} on an event loop as blocking calls.
 *
 * <p>It asks by name only. BlockHound's own way in, a service provider, would have to be declared
 * by this module, which could then not be resolved without BlockHound.
 */
final class BlockHoundProbe {
  private static final String API = "reactor.blockhound.BlockHound";

  /** Installing puts this class on the boot class path. No other loader may be asked for it. */
  private static final String RUNTIME = "reactor.blockhound.BlockHoundRuntime";

  private static volatile boolean installed = exists(RUNTIME, null);

  /** Whether it is installed or could be. If not, nothing is ever looked up again. */
  static final boolean IN_SIGHT = installed || exists(API, BlockHoundProbe.class.getClassLoader());

  private BlockHoundProbe() {}

  /** Takes microseconds while BlockHound is in sight but not installed. */
  static boolean isInstalled() {
    if (IN_SIGHT && !installed && exists(RUNTIME, null)) {
      installed = true;
    }
    return installed;
  }

  private static boolean exists(String name, @Nullable ClassLoader loader) {
    try {
      Class.forName(name, /* initialize= */ false, loader);
      return true;
    } catch (ClassNotFoundException | LinkageError | SecurityException e) {
      return false;
    }
  }
}
