package dev.interlock.textbook.wrong;

import dev.interlock.textbook.WeakSemaphore;

/**
 * Wrong: a {@link dev.interlock.textbook.TwoTurnstileBarrier} with one turnstile. A fast thread
 * comes round again while it is still open.
 *
 * @see <a href="../../../../../../../guide/textbook/wrong-attempts.md">The manual</a>
 */
public final class LappedBarrier {
  private final WeakSemaphore mutex = new WeakSemaphore(1);
  private final WeakSemaphore turnstile = new WeakSemaphore(0);
  private final int parties;
  private int arrived;

  public LappedBarrier(int parties) {
    this.parties = parties;
  }

  public void await() {
    mutex.acquire();
    if (++arrived == parties) {
      turnstile.release();
    }
    mutex.release();
    turnstile.acquire();
    turnstile.release();

    mutex.acquire();
    if (--arrived == 0) {
      turnstile.acquire();
    }
    mutex.release(); // Wrong: it leaves without waiting for the turnstile to be shut.
  }
}
