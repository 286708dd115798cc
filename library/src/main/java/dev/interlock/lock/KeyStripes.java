package dev.interlock.lock;

import dev.interlock.Waiting;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Waiter;
import dev.interlock.internal.checked.Checks;
import dev.interlock.internal.checked.KeyResources;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one lock, spread over several tables that each have their own guard.
 *
 * <p>A set of guards is a {@code long} with a bit for each stripe. Guards are always taken from the
 * lowest up, so threads that take several cannot deadlock.
 */
final class KeyStripes {
  private static final int FEWEST = 16;
  private static final int FOR_EACH_CPU = 4;
  private static final int COUNT = count();
  private static final int HASH_SHIFT = Integer.SIZE - Integer.numberOfTrailingZeros(COUNT);

  private final Stripe[] stripes = new Stripe[COUNT];
  private final @Nullable KeyResources resources =
      Checks.ENABLED ? new KeyResources(this::label) : null;

  /** One table. A request waits in the lowest stripe that has one of its keys. */
  @SuppressWarnings("serial") // See Synchronizer.
  final class Stripe extends KeyTable<Key> {
    final long bit;

    private Stripe(int index, Waiting waiting) {
      super("KeyedLock", waiting);
      this.bit = 1L << index;
    }

    @Override
    protected Purpose purposeOf(Waiter waiter) {
      return ((KeyWaiter) waiter).purpose();
    }

    @Override
    protected List<Waiter> barring(Waiter waiter) {
      KeyWaiter blocked = (KeyWaiter) waiter;
      lock(blocked.request.guards);
      try {
        return blocked.barring();
      } finally {
        unlock(blocked.request.guards);
      }
    }

    @Override
    Key newEntry(Object key, int hash) {
      return new Key(key, hash, this, resources == null ? null : resources.create(key, hash));
    }

    /** Only leaves the queues. Letting others in may take lower guards, so it has to come after. */
    @Override
    protected void withdraw(Waiter waiter) {
      KeyWaiter leaving = (KeyWaiter) waiter;
      long higher = leaving.request.guards & ~bit;
      lock(higher);
      try {
        leaving.leaveQueues();
      } finally {
        unlock(higher);
      }
    }
  }

  KeyStripes(Waiting waiting) {
    for (int i = 0; i < COUNT; i++) {
      stripes[i] = new Stripe(i, waiting);
      if (i > 0) {
        stripes[i].labelAs(stripes[0]);
      }
    }
    // The fast path skips these, and linking them takes heap, which the first release may not have.
    lock(stripes[0].bit);
    unlock(stripes[0].bit);
  }

  private static int count() {
    int wanted = Integer.highestOneBit(FOR_EACH_CPU * Runtime.getRuntime().availableProcessors());
    return Math.max(FEWEST, Math.min(wanted, Long.SIZE));
  }

  /** Finds or adds a key, and pins it. */
  Key pin(Object key) {
    int hash = KeyTable.hash(key);
    return stripes[hash >>> HASH_SHIFT].pin(key, hash);
  }

  /**
   * The fast path for one key. It pins the key, and takes it in the same step if it needs no {@code
   * equals} and nobody holds it or waits for it.
   */
  Key pinAndTryToTake(Object key, Thread thread) {
    int hash = KeyTable.hash(key);
    Stripe stripe = stripes[hash >>> HASH_SHIFT];
    Key candidate;
    stripe.lockGuard();
    try {
      candidate = stripe.pinNextGuarded(key, hash, null);
      if (candidate.key == key && !candidate.isHeld() && candidate.firstClaim() == null) {
        candidate.setOwner(thread);
      }
    } finally {
      stripe.unlockGuard();
    }
    return stripe.pinEqual(key, hash, candidate);
  }

  /** Returns the stripe whose guard is taken first and freed last. */
  Stripe lowest(long guards) {
    return stripes[Long.numberOfTrailingZeros(guards)];
  }

  void lock(long guards) {
    long left = guards;
    try {
      for (; left != 0; left &= left - 1) {
        lowest(left).lockGuard();
      }
    } catch (StackOverflowError e) {
      unlock(guards ^ left); // Waiting for a guard takes more stack than freeing one.
      throw e;
    }
  }

  void unlock(long guards) {
    for (long left = guards; left != 0; left ^= Long.highestOneBit(left)) {
      lowest(Long.highestOneBit(left)).unlockGuard();
    }
  }

  /** Returns an estimate of how many keys are held or wanted. */
  long size() {
    long size = 0;
    for (Stripe stripe : stripes) {
      size += stripe.size();
    }
    return size;
  }

  void setName(String name) {
    stripes[0].setName(name);
  }

  String label() {
    return stripes[0].label();
  }
}
