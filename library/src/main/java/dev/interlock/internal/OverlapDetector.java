package dev.interlock.internal;

import dev.interlock.internal.checked.Checks;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Finds a second thread in something that has no lock and is meant for one thread at a time.
 *
 * <p>A thread records itself by compare-and-set, so two that do cannot miss each other. A wait
 * always does. Any other call does only in checked mode, and the caller makes the same calls either
 * way. Those are static, so that outside checked mode they cost not even a null check.
 */
public final class OverlapDetector {
  private static final VarHandle INSIDE =
      Handles.field(MethodHandles.lookup(), "inside", Thread.class);

  private volatile @Nullable Thread inside;

  /** Begins a call that does not wait and returns null, or else returns the thread in the way. */
  public static @Nullable Thread beginCall(OverlapDetector detector) {
    return Checks.ENABLED ? detector.enter() : null;
  }

  /** Ends a call, which {@link #beginCall} began or which went on after {@link #endWait}. */
  public static void endCall(OverlapDetector detector) {
    if (Checks.ENABLED) {
      detector.inside = null;
    }
  }

  /** Begins a call with a wait and returns null, or else returns the thread in the way. */
  public @Nullable Thread beginWait() {
    return enter();
  }

  /** Ends a wait, and its call too unless that goes on to {@link #endCall}. */
  public void endWait(boolean callGoesOn) {
    if (!callGoesOn || !Checks.ENABLED) {
      inside = null;
    }
  }

  /** Returns the thread that has recorded itself, if there is one. */
  public @Nullable Thread threadInside() {
    return inside;
  }

  private @Nullable Thread enter() {
    return (Thread) INSIDE.compareAndExchange(this, (Thread) null, Thread.currentThread());
  }
}
