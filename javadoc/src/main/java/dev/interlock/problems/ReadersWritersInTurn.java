package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.semaphore.FifoSemaphore;
import dev.interlock.semaphore.Lightswitch;

/**
 * Readers share a room, and a writer needs it alone. Nobody may starve, so all go in the order they
 * came.
 *
 * <p>This is {@link ReadersFirst} behind a turnstile. Readers pass straight through it. A writer
 * stands in it, so that no more readers get in and the room empties.
 */
final class ReadersWritersInTurn implements ReadersWriters {
  private final FifoSemaphore turnstile = new FifoSemaphore(1);
  private final FifoSemaphore room = new FifoSemaphore(1);
  private final Lightswitch readers = Lightswitch.over(room);

  @Override
  public void reader(Action read) throws InterruptedException {
    try (Hold passing = turnstile.hold()) {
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
    try (Hold blocking = turnstile.hold();
        Hold alone = room.hold()) {
      write.run();
    }
  }
}
