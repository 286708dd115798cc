package dev.interlock.problems;

import dev.interlock.monitor.BoundedBuffer;
import java.util.List;

/**
 * Students buy cans from a machine, and wait if it is empty. Drivers come by with a crate, load as
 * many cans as fit, and drive on with the rest.
 *
 * <p>This is {@link ProducerConsumer} with a producer who will not wait. Asking whether there is
 * room and then loading would be a race between drivers; {@code offer} does both in one step.
 */
final class CokeMachine<T> {
  private final BoundedBuffer<T> cans;

  CokeMachine(int capacity) {
    cans = new BoundedBuffer<>(capacity, /* fair= */ true);
  }

  /** Loads cans from the front of the crate, and returns how many fitted. */
  int refill(List<T> crate) {
    int loaded = 0;
    while (loaded < crate.size() && cans.offer(crate.get(loaded))) {
      loaded++;
    }
    return loaded;
  }

  T buy() throws InterruptedException {
    return cans.take();
  }
}
