package dev.interlock.textbook;

/**
 * A {@link TwoTurnstileBarrier} in which the last thread to come loads the turnstile with a permit
 * for each party. The last one through leaves it shut.
 *
 * @see <a href="../../../../../../guide/textbook/preloaded-barrier.md">The manual</a>
 */
public final class PreloadedBarrier {
  private final WeakSemaphore mutex = new WeakSemaphore(1);
  private final WeakSemaphore entrance = new WeakSemaphore(0);
  private final WeakSemaphore exit = new WeakSemaphore(0);
  private final int parties;
  private int arrived;

  public PreloadedBarrier(int parties) {
    if (parties < 1) {
      throw new IllegalArgumentException("too few parties: " + parties);
    }
    this.parties = parties;
  }

  public void await() {
    meetAt(entrance);
    meetAt(exit);
  }

  private void meetAt(WeakSemaphore turnstile) {
    mutex.acquire();
    if (++arrived == parties) {
      arrived = 0;
      for (int i = 0; i < parties; i++) {
        turnstile.release();
      }
    }
    mutex.release();
    turnstile.acquire();
  }
}
