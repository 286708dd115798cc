package dev.interlock.stress.lock;

import java.util.concurrent.locks.Lock;

/** One actor holds the lock until the other is about to ask for it, and a random moment longer. */
abstract class Handover extends TwoSides {
  private volatile boolean held;
  private volatile Thread asker;
  private boolean written;

  Handover(Lock first, Lock second) {
    super(first, second);
  }

  /** Plays the holder. */
  protected void hold() {
    first.lock();
    try {
      held = true;
      Pacing.until(() -> asker != null);
      Pacing.jitter();
      written = true; // After the handshake, so that only the lock can publish it.
      beforeUnlock(asker);
    } finally {
      first.unlock();
    }
  }

  void beforeUnlock(Thread waiter) {}

  /** Returns once the other actor holds the lock. */
  final void approach() {
    Pacing.until(() -> held);
    asker = Thread.currentThread();
  }

  /** Leaves the lock that the asker has got, and tells what it saw inside. */
  final String leave() {
    String seen = written ? "acquired" : "acquired too early";
    second.unlock();
    return seen;
  }
}
