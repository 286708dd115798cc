package dev.interlock.textbook;

/**
 * The second solution of Courtois, Heymans and Parnas: the first writer to come shuts the readers'
 * door, and the last to leave opens it.
 *
 * @see <a href="../../../../../../guide/textbook/writer-priority.md">The manual</a>
 */
public final class WriterPriorityLock implements ReadWriteLock {
  private final WeakSemaphore room = new WeakSemaphore(1);
  private final Lightswitch readers = new Lightswitch(room);
  private final WeakSemaphore door = new WeakSemaphore(1);
  private final Lightswitch writers = new Lightswitch(door);
  private final WeakSemaphore porch = new WeakSemaphore(1);

  @Override
  public void lockRead() {
    porch.acquire(); // One reader at the door, so it cannot pass from reader to reader.
    door.acquire();
    readers.enter();
    door.release();
    porch.release();
  }

  @Override
  public void unlockRead() {
    readers.leave();
  }

  @Override
  public void lockWrite() {
    writers.enter();
    room.acquire();
  }

  @Override
  public void unlockWrite() {
    room.release();
    writers.leave();
  }
}
