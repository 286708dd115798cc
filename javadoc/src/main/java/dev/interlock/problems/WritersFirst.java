package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.Lightswitch;

/**
 * Readers share a room, and a writer needs it alone. Once a writer is waiting, readers who come
 * later stay out until no writer is left.
 *
 * <p>The writers get a lightswitch of their own, over the readers' door: the first writer shuts it
 * and the last one opens it. Now it is the readers who can starve.
 */
final class WritersFirst implements ReadersWriters {
  private final FifoSemaphore readersDoor = new FifoSemaphore(1);
  private final FifoSemaphore room = new FifoSemaphore(1);
  private final Lightswitch readers = Lightswitch.over(room);
  private final Lightswitch writers = Lightswitch.over(readersDoor);

  @Override
  public void reader(Action read) throws InterruptedException {
    try (Hold passing = readersDoor.hold()) {
      readers.lockInterruptibly();
    }
    try {
      read.run();
    } finally {
      readers.unlock();
    }
  }

  @Override
  public void writer(Action write) throws InterruptedException {
    try (Hold doorShut = writers.hold();
        Hold alone = room.hold()) {
      write.run();
    }
  }
}
