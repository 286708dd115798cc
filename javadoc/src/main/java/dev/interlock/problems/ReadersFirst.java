package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.Lightswitch;

/**
 * Readers share a room, and a writer needs it alone. A reader may always join other readers, even
 * if a writer is waiting.
 *
 * <p>The first reader in takes the room for all of them, and the last one out gives it back. If
 * readers keep coming there is no last one, and the writers starve.
 */
final class ReadersFirst implements ReadersWriters {
  private final FifoSemaphore room = new FifoSemaphore(1);
  private final Lightswitch readers = Lightswitch.over(room);

  @Override
  public void reader(Action read) throws InterruptedException {
    try (Hold shared = readers.hold()) {
      read.run();
    }
  }

  @Override
  public void writer(Action write) throws InterruptedException {
    try (Hold alone = room.hold()) {
      write.run();
    }
  }
}
