package dev.interlock.textbook;

/**
 * A {@link ReaderPriorityLock} behind a turnstile, as Allen B. Downey teaches it. A writer waits in
 * the turnstile, so the room empties.
 *
 * @see <a href="../../../../../../guide/textbook/no-starvation.md">The manual</a>
 */
public final class NoStarvationLock implements ReadWriteLock {
  private final FifoSemaphore turnstile = new FifoSemaphore(1);
  private final WeakSemaphore room = new WeakSemaphore(1);
  private final Lightswitch readers = new Lightswitch(room);

  @Override
  public void lockRead() {
    turnstile.acquire();
    readers.enter();
    turnstile.release();
  }

  @Override
  public void unlockRead() {
    readers.leave();
  }

  @Override
  public void lockWrite() {
    turnstile.acquire();
    room.acquire();
    turnstile.release();
  }

  @Override
  public void unlockWrite() {
    room.release();
  }
}
