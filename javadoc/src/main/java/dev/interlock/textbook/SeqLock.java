package dev.interlock.textbook;

import dev.interlock.textbook.machine.Machine;
import dev.interlock.textbook.machine.Shared;
import java.util.function.Supplier;

/**
 * Leslie Lamport's way to read while another thread writes, which Linux calls a seqlock. A reader
 * writes nothing, and tries again if a write came between. The data must be in {@link Shared}
 * variables.
 *
 * @see <a href="../../../../../../guide/textbook/seqlock.md">The manual</a>
 */
public final class SeqLock {
  private final SpinLock writers = new SpinLock();
  private final Shared<Long> begun = new Shared<>(0L);
  private final Shared<Long> finished = new Shared<>(0L);

  /** Runs a change, which must not throw. */
  public void write(Runnable change) {
    writers.lock();
    long version = begun.get() + 1;
    begun.set(version);
    change.run();
    finished.set(version);
    writers.unlock();
  }

  /** Returns a copy that no write overlapped. Those before it may have seen half a write. */
  public <T> T read(Supplier<T> copy) {
    while (true) {
      long version = finished.get(); // The counters are read in the opposite order to the writer's.
      T value = copy.get();
      if (begun.get() == version) {
        return value;
      }
      Machine.spin();
    }
  }
}
