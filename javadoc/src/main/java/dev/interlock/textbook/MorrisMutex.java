package dev.interlock.textbook;

/**
 * Joseph M. Morris's mutex, which starves nobody although its three semaphores are weak. Threads
 * gather in a first room, move to a second, and leave that through the critical section. Nobody
 * leaves the first room again until the second is empty.
 *
 * @see <a href="../../../../../../guide/textbook/morris-mutex.md">The manual</a>
 */
public final class MorrisMutex {
  private final WeakSemaphore mutex = new WeakSemaphore(1);
  private final WeakSemaphore firstTurnstile = new WeakSemaphore(1);
  private final WeakSemaphore secondTurnstile = new WeakSemaphore(0);
  private int inFirstRoom; // Guarded by the mutex.
  private int inSecondRoom; // Guarded by the one permit that the turnstiles share.

  public void lock() {
    mutex.acquire();
    inFirstRoom++;
    mutex.release();

    firstTurnstile.acquire();
    inSecondRoom++;
    mutex.acquire();
    inFirstRoom--;
    WeakSemaphore next = inFirstRoom > 0 ? firstTurnstile : secondTurnstile;
    mutex.release();
    next.release();

    secondTurnstile.acquire();
    inSecondRoom--;
  }

  public void unlock() {
    WeakSemaphore next = inSecondRoom > 0 ? secondTurnstile : firstTurnstile;
    next.release();
  }
}
