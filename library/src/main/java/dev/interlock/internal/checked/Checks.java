package dev.interlock.internal.checked;

import dev.interlock.diagnostics.CheckedMode;
import java.util.concurrent.locks.Lock;

/** The switch of checked mode. */
public final class Checks {
  /** Whether checked mode is on. It is a constant to the compiler, which drops what it guards. */
  public static final boolean ENABLED = CheckedMode.isEnabled();

  private Checks() {}

  /** Takes back any lock after a wait. No check makes this throw. */
  @SuppressWarnings("LockNotBeforeTry") // The caller's caller unlocks.
  public static void relock(Lock lock) {
    Holder holder = ENABLED ? Holder.currentIfAny() : null;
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
}
