package dev.interlock.semaphore;

import dev.interlock.Hold;
import dev.interlock.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** A hold that has no owner, so that several threads may race to close it. */
final class UnownedHold implements Hold {
  private static final VarHandle CLOSED =
      Handles.field(MethodHandles.lookup(), "closed", boolean.class);

  private final Runnable release;

  @SuppressWarnings("UnusedVariable") // Read through CLOSED.
  private volatile boolean closed;

  UnownedHold(Runnable release) {
    this.release = release;
  }

  @Override
  public void close() {
    if (!CLOSED.compareAndSet(this, false, true)) {
      return;
    }
    boolean released = false;
    try {
      release.run();
      released = true;
    } finally {
      if (!released) {
        closed = false; // A refused close leaves the hold open.
      }
    }
  }
}
