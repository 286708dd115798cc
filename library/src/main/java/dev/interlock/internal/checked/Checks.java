package dev.interlock.internal.checked;

import dev.interlock.diagnostics.CheckedMode;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/** The switch of checked mode. */
public final class Checks {
  /** Whether checked mode is on. It is a constant to the compiler, which drops what it guards. */
  public static final boolean ENABLED = CheckedMode.isEnabled();

  private Checks() {}

  /** Takes back any lock after a wait. No check makes this throw. */
  @SuppressWarnings("LockNotBeforeTry") // The caller's caller unlocks.
  public static void relock(Lock lock) {
    Holder holder = ENABLED ? holderIfMemoryAllows() : null;
    if (holder == null) {
      lock.lock();
      return;
    }
    boolean before = holder.mustNotFail;
    holder.mustNotFail = true;
    try {
      lock.lock();
    } finally {
      holder.mustNotFail = before;
    }
  }

  private static @Nullable Holder holderIfMemoryAllows() {
    try {
      return Holder.current();
    } catch (OutOfMemoryError e) {
      return null; // A lock that is not checked may need no memory at all.
    }
  }
}
