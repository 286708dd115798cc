package dev.interlock.textbook;

import dev.interlock.textbook.machine.Machine;
import dev.interlock.textbook.machine.Shared;

/**
 * A lock from one atomic exchange: write "taken", and see whether it was free.
 *
 * @see <a href="../../../../../../guide/textbook/spin-lock.md">The manual</a>
 */
public final class SpinLock {
  private final Shared<Boolean> taken = new Shared<>(false);

  public void lock() {
    while (taken.exchange(true)) {
      Machine.spin();
    }
  }

  public void unlock() {
    taken.set(false);
  }
}
