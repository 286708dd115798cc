package dev.interlock.textbook;

/**
 * A reusable barrier, as Allen B. Downey teaches it: an airlock whose two doors are never open
 * together.
 *
 * @see <a href="../../../../../../guide/textbook/barrier.md">The manual</a>
 */
public final class TwoTurnstileBarrier {
  private final WeakSemaphore mutex = new WeakSemaphore(1);
  private final WeakSemaphore entrance = new WeakSemaphore(0);
  private final WeakSemaphore exit = new WeakSemaphore(1);
  private final int parties;
  private int arrived;

  public TwoTurnstileBarrier(int parties) {
    if (parties < 1) {
      throw new IllegalArgumentException("too few parties: " + parties);
    }
    this.parties = parties;
  }

  public void await() {
    mutex.acquire();
    if (++arrived == parties) {
      exit.acquire();
      entrance.release();
    }
    mutex.release();
    entrance.acquire();
    entrance.release();

    mutex.acquire();
    if (--arrived == 0) {
      entrance.acquire();
      exit.release();
    }
    mutex.release();
    exit.acquire();
    exit.release();
  }
}
