package dev.interlock.textbook.wrong;

import dev.interlock.textbook.Channel;
import dev.interlock.textbook.SpinLock;
import dev.interlock.textbook.machine.Shared;

/**
 * Wrong: a {@link dev.interlock.textbook.SleepLock} that tests before it takes its spin lock. A
 * wakeup between the test and the sleep is lost.
 *
 * @see <a href="../../../../../../../guide/textbook/wrong-attempts.md">The manual</a>
 */
public final class LostWakeupLock {
  private final SpinLock spin = new SpinLock();
  private final Channel freed = new Channel(spin);
  private final Shared<Boolean> locked = new Shared<>(false);

  public void lock() {
    while (locked.exchange(true)) {
      spin.lock(); // Wrong: the lock may have been freed since the test.
      freed.sleep();
      spin.unlock();
    }
  }

  public void unlock() {
    spin.lock();
    locked.set(false);
    freed.wakeup();
    spin.unlock();
  }
}
