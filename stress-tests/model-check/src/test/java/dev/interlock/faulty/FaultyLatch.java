package dev.interlock.faulty;

import java.util.concurrent.locks.LockSupport;

/** A latch whose waiter does not look again between announcing itself and parking. */
public final class FaultyLatch {
  private volatile boolean open;
  private volatile Thread waiter;

  public void await() {
    while (!open) {
      waiter = Thread.currentThread();
      LockSupport.park();
    }
  }

  public void awaitOnATimer() {
    while (!open) {
      waiter = Thread.currentThread();
      LockSupport.parkNanos(this, 100_000);
    }
  }

  public void open() {
    open = true;
    LockSupport.unpark(waiter);
  }
}
