package dev.interlock.semaphore;

/**
 * A hold on some permits. It is created before they are acquired, so that running out of memory
 * cannot leak them.
 *
 * <p>A subclass may override {@link #ended} to learn that the hold has been closed, or that the
 * {@link HoldFuture} that asked for it will never yield it. That happens once, outside the queue
 * lock, and must not throw.
 */
class PermitHold extends UnownedHold {
  final HandOffSemaphore semaphore;
  final int permits;

  PermitHold(HandOffSemaphore semaphore, int permits) {
    this.semaphore = semaphore;
    this.permits = permits;
  }

  @Override
  final void release() {
    semaphore.release(permits);
  }

  /**
   * Releases permits that were granted and never delivered. If stray releases have filled the
   * semaphore meanwhile there is nobody to tell, and nothing is missing.
   */
  final void giveBack() {
    semaphore.releaseIfFits(permits);
    ended();
  }
}
