package dev.interlock.textbook;

/**
 * The first solution of Courtois, Heymans and Parnas: readers share the room, and pass writers that
 * wait for it.
 *
 * @see <a href="../../../../../../guide/textbook/reader-priority.md">The manual</a>
 */
public final class ReaderPriorityLock implements ReadWriteLock {
  private final WeakSemaphore room = new WeakSemaphore(1);
  private final Lightswitch readers = new Lightswitch(room);

  @Override
  public void lockRead() {
    readers.enter();
  }

  @Override
  public void unlockRead() {
    readers.leave();
  }

  @Override
  public void lockWrite() {
    room.acquire();
  }

  @Override
  public void unlockWrite() {
    room.release();
  }
}
