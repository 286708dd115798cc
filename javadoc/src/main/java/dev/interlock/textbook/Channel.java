package dev.interlock.textbook;

import dev.interlock.textbook.machine.Machine;
import java.util.ArrayList;
import java.util.List;

/**
 * Sleep and wakeup, after those of Unix and xv6. Every caller holds the channel's spin lock.
 *
 * @see <a href="../../../../../../guide/textbook/sleep-and-wakeup.md">The manual</a>
 */
public final class Channel {
  private final SpinLock lock;
  private final List<Thread> sleepers = new ArrayList<>();

  public Channel(SpinLock lock) {
    this.lock = lock;
  }

  /** Gives up the lock, sleeps until a wakeup, and takes the lock again. */
  public void sleep() {
    sleepers.add(Thread.currentThread()); // Before the unlock, so that no wakeup can miss it.
    lock.unlock();
    Machine.suspend();
    lock.lock();
  }

  /** Wakes every sleeper. If there is none, nothing is remembered. */
  public void wakeup() {
    Machine.resume(sleepers);
    sleepers.clear();
  }

  /** Wakes any one sleeper, and returns false if there is none. */
  public boolean wakeupOne() {
    if (sleepers.isEmpty()) {
      return false;
    }
    Thread chosen = Machine.anyOf(sleepers);
    sleepers.remove(chosen);
    Machine.resume(List.of(chosen));
    return true;
  }
}
