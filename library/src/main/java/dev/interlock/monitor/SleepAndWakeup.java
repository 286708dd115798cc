package dev.interlock.monitor;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.JvmErrors;
import dev.interlock.internal.KeyTable;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Threads;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link WaitChannels}: sleep and wakeup, with a queue for each key that has
 * sleepers.
 *
 * <pre>
 * sleep:   join the key's queue;   unlock;   wait to be taken out of the queue;   lock
 * wakeup:  take the oldest sleeper, or all of them, out of the key's queue
 * </pre>
 *
 * <p>A sleeper queues first and unlocks second, so whoever takes the lock after it finds it queued.
 *
 * <p>A sleeper keeps its channel pinned while it is queued. A channel closes when its last sleeper
 * leaves the queue, and the next sleeper opens another: the object that named the old one may be
 * changed from then on. A waker that found the old one finds it empty.
 *
 * <p>The channels are in a {@link KeyTable} because a {@code ConcurrentHashMap} breaks the
 * guarantee "Nothing stays behind". It calls a key again to remove it, so one that has changed or
 * throws stays for good, as {@code WaitChannelsTest.aKeyThatChangesOrThrowsLeavesNothingBehind}
 * shows. And its table never shrinks.
 */
@SuppressWarnings("serial") // See Synchronizer.
final class SleepAndWakeup extends KeyTable<SleepAndWakeup.Channel> {
  /** How many are queued, on all keys. It is written under the queue lock. */
  private volatile int sleeping;

  /** The sleepers of one key. */
  static final class Channel extends KeyTable.Entry {
    private final WaitQueue<Sleeper> sleepers = new WaitQueue<>();
    private volatile boolean closed;

    private Channel(Object key) {
      super(key, key.hashCode());
    }

    @Override
    protected boolean isClosed() {
      return closed;
    }
  }

  private static final class Sleeper extends Waiter {
    Channel channel;
    boolean wokenAlone;

    Sleeper(Channel channel) {
      this.channel = channel;
      markAsEvent();
    }
  }

  SleepAndWakeup(Waiting waiting) {
    super("WaitChannels", waiting);
  }

  /** Releases the lock, waits for a wake-up or the deadline, and takes the lock again. */
  @CanIgnoreReturnValue
  Outcome sleep(Object key, Lock lock, Deadline deadline) {
    requireNonNull(key, "key");
    int holds = HoldCounts.of(requireNonNull(lock, "lock"));
    if (holds == 0) {
      throw new IllegalMonitorStateException(
          Threads.describe(Thread.currentThread()) + " does not hold " + lock);
    }
    Outcome reason = deadline.reasonToGiveUp();
    if (reason != null) {
      return reason;
    }
    Sleeper sleeper = join(key);
    int released = 0;
    try {
      for (; released < holds; released++) {
        lock.unlock();
      }
      return await(sleeper, deadline);
    } finally {
      try {
        if (released < holds) {
          abandon(sleeper);
        }
      } finally {
        for (; released > 0; released--) {
          JvmErrors.relock(lock);
        }
      }
    }
  }

  private Sleeper join(Object key) {
    while (true) {
      Sleeper sleeper = new Sleeper(new Channel(key));
      Channel channel = pin(sleeper.channel);
      sleeper.channel = channel;
      lockQueue();
      try {
        if (!channel.closed) {
          channel.sleepers.add(sleeper);
          countSleepers(1);
          return sleeper;
        }
        unpinLocked(channel);
      } finally {
        unlockQueue();
      }
    }
  }

  /**
   * For a lock that refused to unlock. A wake-up meant for one real sleeper must still find one.
   */
  private void abandon(Sleeper sleeper) {
    if (!cancel(sleeper) && sleeper.wokenAlone) {
      lockQueue();
      try {
        wakeSleepers(sleeper.channel, /* alone= */ true);
      } finally {
        unlockQueue();
      }
    }
  }

  /** Wakes the key's oldest sleeper alone, or all of them, and returns how many it woke. */
  int wake(Object key, boolean alone) {
    Channel channel = findIfSleptOn(key);
    if (channel == null) {
      return 0;
    }
    lockQueue();
    try {
      return wakeSleepers(channel, alone);
    } finally {
      unlockQueue();
    }
  }

  /** Call it under the queue lock. */
  @CanIgnoreReturnValue
  private int wakeSleepers(Channel channel, boolean alone) {
    int count = 0;
    while (!channel.sleepers.isEmpty() && !(alone && count == 1)) {
      Sleeper oldest = requireNonNull(channel.sleepers.first());
      withdraw(oldest);
      oldest.wokenAlone = alone;
      grant(oldest);
      count++;
    }
    return count;
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of("channel");
  }

  @Override
  protected void withdraw(Waiter waiter) {
    Channel channel = ((Sleeper) waiter).channel;
    if (channel.sleepers.remove(waiter)) {
      countSleepers(-1);
      if (channel.sleepers.isEmpty()) {
        channel.closed = true;
      }
      unpinLocked(channel);
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Under the queue lock.
  private void countSleepers(int more) {
    sleeping += more;
  }

  /** Returns how many threads sleep on a key. */
  int sleepersOn(Object key) {
    Channel channel = findIfSleptOn(key);
    if (channel == null) {
      return 0;
    }
    lockQueue();
    try {
      return channel.sleepers.size();
    } finally {
      unlockQueue();
    }
  }

  private @Nullable Channel findIfSleptOn(Object key) {
    int hash = requireNonNull(key, "key").hashCode();
    return sleeping == 0 ? null : find(key, hash);
  }

  @Override
  public String toString() {
    int keys = size();
    return label() + "[" + sleeping + " sleeping on " + keys + (keys == 1 ? " key]" : " keys]");
  }
}
