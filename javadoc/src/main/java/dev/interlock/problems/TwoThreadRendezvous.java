package dev.interlock.problems;

import dev.interlock.semaphore.FifoSemaphore;

/**
 * Two threads take two steps each. Neither may take its second step until the other has taken its
 * first.
 *
 * <p>This is {@link Signalling} in both directions. Each signals before it waits: if both waited
 * first, they would wait for ever.
 */
final class TwoThreadRendezvous {
  private final FifoSemaphore aliceArrived = new FifoSemaphore(0);
  private final FifoSemaphore bobArrived = new FifoSemaphore(0);

  void alice(Action first, Action second) throws InterruptedException {
    first.run();
    aliceArrived.release();
    bobArrived.acquire();
    second.run();
  }

  void bob(Action first, Action second) throws InterruptedException {
    first.run();
    bobArrived.release();
    aliceArrived.acquire();
    second.run();
  }
}
