package dev.interlock.semaphore;

import dev.interlock.Hold;
import dev.interlock.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** A hold that has no owner, so that several threads may race to close it. */
abstract class UnownedHold implements Hold {
  private static final VarHandle CLOSED =
      Handles.field(MethodHandles.lookup(), "closed", boolean.class);

  static {
    // Links the call in close(), which a full heap would fail: see JvmErrors.
    new UnownedHold() {
      @Override
      void release() {}
    }.close();
  }

  private volatile boolean closed;

  /** Gives back what is held. If it throws, the hold stays open. */
  abstract void release();

  /** Runs once, after the release has succeeded. */
  void ended() {}

  @Override
  public final void close() {
    if (!CLOSED.compareAndSet(this, false, true)) {
      return;
    }
    boolean released = false;
    try {
      release();
      released = true;
    } finally {
      if (!released) {
        closed = false;
      }
    }
    ended();
  }

  final boolean isClosed() {
    return closed;
  }
}
