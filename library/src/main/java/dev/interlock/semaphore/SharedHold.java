package dev.interlock.semaphore;

import dev.interlock.Hold;
import java.util.concurrent.atomic.AtomicBoolean;

/** A hold that has no owner, so that several threads may race to close it. */
final class SharedHold implements Hold {
  private final AtomicBoolean closed = new AtomicBoolean();
  private final Runnable release;

  SharedHold(Runnable release) {
    this.release = release;
  }

  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    boolean released = false;
    try {
      release.run();
      released = true;
    } finally {
      if (!released) {
        closed.set(false); // A refused close leaves the hold open.
      }
    }
  }
}
