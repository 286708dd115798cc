package dev.interlock.monitor;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.Threads;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import dev.interlock.internal.checked.Checks;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link WaitChannels}: a map from each key that has sleepers to their queue.
 *
 * <p>A sleeper queues first and unlocks second, so whoever takes the lock after it finds it queued.
 *
 * <p>The map is used outside the guard, because it runs the keys' {@code equals}. A channel closes
 * for good, under the guard, when its last sleeper is taken out; from then on it matches no key,
 * and the next sleeper opens another. The sleepers take a closed channel out of the map, so a waker
 * only ever reads the map, which takes no lock.
 */
@SuppressWarnings("serial") // See Synchronizer.
final class ChannelTable extends Synchronizer {
  private final ConcurrentHashMap<Channel, Channel> channels = new ConcurrentHashMap<>();

  ChannelTable(Waiting waiting) {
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
        depart(sleeper, /* slept= */ released == holds);
      } finally {
        for (; released > 0; released--) {
          relock(lock);
        }
      }
    }
  }

  /** Rides out a full heap, as a condition does: the caller is going to unlock. */
  private static void relock(Lock lock) {
    while (true) {
      try {
        Checks.relock(lock);
        return;
      } catch (OutOfMemoryError e) {
        Thread.onSpinWait();
      }
    }
  }

  private Sleeper join(Object key) {
    while (true) {
      Channel fresh = new Channel(key);
      Sleeper sleeper = new Sleeper(fresh);
      Channel existing = channels.putIfAbsent(fresh, fresh);
      if (existing != null) {
        sleeper.channel = existing;
      }
      lockGuard();
      try {
        if (!sleeper.channel.closed) {
          sleeper.channel.sleepers.add(sleeper);
          return sleeper;
        }
      } finally {
        unlockGuard();
      }
    }
  }

  private void depart(Sleeper sleeper, boolean slept) {
    // The lock refused to unlock. A wake-up that was meant for one real sleeper must still find
    // one.
    boolean owesWakeup = !slept && !cancel(sleeper) && sleeper.wokenAlone;
    if (sleeper.channel.closed) {
      channels.remove(sleeper.channel);
    }
    if (owesWakeup) {
      wakeOne(sleeper.channel.key);
    }
  }

  /** Wakes the key's sleepers, and returns how many there were. */
  int wakeAll(Object key) {
    Channel channel = find(key);
    if (channel == null) {
      return 0;
    }
    lockGuard();
    try {
      int count = channel.sleepers.size();
      if (count > 0) {
        channel.closed = true; // Before the grants, so that the sleepers see it.
        grantAll(channel.sleepers);
      }
      return count;
    } finally {
      unlockGuard();
    }
  }

  /** Wakes the key's oldest sleeper, and returns whether there was one. */
  @CanIgnoreReturnValue
  boolean wakeOne(Object key) {
    Channel channel = find(key);
    if (channel == null) {
      return false;
    }
    lockGuard();
    try {
      Sleeper oldest = channel.sleepers.first();
      if (oldest == null) {
        return false;
      }
      withdraw(oldest);
      oldest.wokenAlone = true;
      grant(oldest);
      return true;
    } finally {
      unlockGuard();
    }
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of("channel");
  }

  @Override
  protected void withdraw(Waiter waiter) {
    Channel channel = ((Sleeper) waiter).channel;
    channel.sleepers.remove(waiter);
    if (channel.sleepers.isEmpty()) {
      channel.closed = true;
    }
  }

  /** Returns an estimate of how many threads sleep on a key. */
  int sleepersOn(Object key) {
    Channel channel = find(key);
    return channel == null ? 0 : channel.sleepers.size();
  }

  private @Nullable Channel find(Object key) {
    requireNonNull(key, "key");
    // Not isEmpty() first: the map's count can be too low while another key comes or goes.
    return channels.get(new Channel(key));
  }

  @Override
  public String toString() {
    int sleepers = 0;
    int keys = 0;
    for (Channel channel : channels.values()) {
      sleepers += channel.sleepers.size();
      keys++;
    }
    return label() + "[" + sleepers + " sleeping on " + keys + (keys == 1 ? " key]" : " keys]");
  }

  /**
   * The sleepers of one key, and their entry in the map. Taking a closed one out runs no code of
   * the key's, so it cannot fail, even if the key has changed.
   */
  private static final class Channel {
    final Object key;
    final int hash;
    final WaitQueue<Sleeper> sleepers = new WaitQueue<>();
    volatile boolean closed;

    Channel(Object key) {
      this.key = key;
      this.hash = key.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other == this
          || (other instanceof Channel that
              && !closed
              && !that.closed
              && (key == that.key || key.equals(that.key)));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  private static final class Sleeper extends Waiter {
    Channel channel;
    boolean wokenAlone;

    Sleeper(Channel channel) {
      this.channel = channel;
    }
  }
}
