package dev.interlock.problems;

import dev.interlock.Hold;
import dev.interlock.semaphore.FifoSemaphore;

/**
 * A club has room for so many guests. When it is full, the next one waits until somebody leaves.
 *
 * <p>Each permit is a place. With one permit, this is a mutex.
 */
final class Multiplex {
  private final FifoSemaphore places;

  Multiplex(int capacity) {
    places = FifoSemaphore.bounded(capacity);
  }

  void guest(Action stay) throws InterruptedException {
    try (Hold place = places.hold()) {
      stay.run();
    }
  }
}
