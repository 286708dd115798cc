package dev.interlock.lock;

import static java.util.Objects.requireNonNull;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.KeyTable;
import dev.interlock.internal.Ownership;
import dev.interlock.internal.Ownerships;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.ThreadTable;
import dev.interlock.internal.Threads;
import dev.interlock.internal.Waiter;
import dev.interlock.lock.KeyArbiter.KeyState;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The requests of a {@link KeyedLock}, from finding their keys to letting them go. Keys and open
 * requests are spread over stripes, each with its own queue lock. No thread ever has two queue
 * locks.
 *
 * <p>A request pins its keys, and then asks the {@link KeyArbiter} for them. But a key that no
 * other thread has pinned needs no arbiter: a request for one key adds it to its stripe already
 * owned, and frees it by taking it out.
 */
@SuppressWarnings("serial") // See Synchronizer.
final class KeyRequests {
  private static final int FEWEST_STRIPES = 16;
  private static final int MOST_STRIPES = 64;
  private static final int STRIPES_FOR_EACH_CPU = 4;
  private static final int STRIPES = stripeCount();
  private static final int HASH_SHIFT = Integer.SIZE - Integer.numberOfTrailingZeros(STRIPES);

  /** 2^32 over the golden ratio: a product's top bits depend on all bits of the hash code. */
  private static final int HASH_MIXER = 0x9E3779B9;

  final KeyArbiter arbiter;
  private final Stripe[] stripes = new Stripe[STRIPES];

  /** Apart from the keys, so that a thread mostly finds its own stripe in its cache. */
  private final ThreadStripe[] threadStripes = new ThreadStripe[STRIPES];

  private final Ownerships.OfKeys ownerships;

  /** Some of the keys. */
  private static final class Stripe extends KeyTable<KeyState> {
    Stripe() {
      super("KeyedLock", Waiting.PARK);
    }

    @Override
    protected void withdraw(Waiter waiter) {} // Threads wait in the arbiter.
  }

  /** The open requests of some of the threads. */
  private static final class ThreadStripe extends Synchronizer {
    private final ThreadTable<Request> requests = new ThreadTable<>();

    ThreadStripe() {
      super("KeyedLock", Waiting.PARK);
    }

    /** Notes a request, and returns whether its thread has another. */
    boolean open(Request request) {
      lockQueue();
      try {
        boolean nested = requests.find(request.id()) != null;
        requests.add(request);
        return nested;
      } finally {
        unlockQueue();
      }
    }

    void close(Request request) {
      lockQueue();
      try {
        requests.remove(request);
      } finally {
        unlockQueue();
      }
    }

    @Override
    protected void withdraw(Waiter waiter) {} // Threads wait in the arbiter.
  }

  /** One call's request, and then its hold. */
  private final class Request extends ThreadTable.Entry implements Hold {
    /** Null once closed, so that a hold that is kept does not keep its keys. */
    private KeyState @Nullable [] keys;

    private Ownership ownership = Ownerships.UNCHECKED;

    Request(KeyState[] keys) {
      this.keys = keys;
    }

    ThreadStripe stripe() {
      return threadStripes[indexOf((int) id())];
    }

    @Override
    public void close() {
      KeyState[] held = keys;
      if (held == null) {
        return;
      }
      if (thread != Thread.currentThread()) {
        throw new IllegalMonitorStateException(
            Threads.describe(Thread.currentThread())
                + " cannot close the hold of "
                + Threads.describe(thread)
                + " on "
                + arbiter.label());
      }
      keys = null;
      ownership.released(Ownership.Mode.EXCLUSIVE);
      ownership = Ownerships.UNCHECKED;
      release(held);
      stripe().close(this);
    }
  }

  KeyRequests(int maxPasses, Waiting waiting) {
    arbiter = new KeyArbiter(maxPasses, waiting);
    ownerships = new Ownerships.OfKeys(arbiter::label);
    for (int i = 0; i < STRIPES; i++) {
      stripes[i] = new Stripe();
      threadStripes[i] = new ThreadStripe();
    }
  }

  private static int stripeCount() {
    int wanted = STRIPES_FOR_EACH_CPU * Runtime.getRuntime().availableProcessors();
    return Math.max(FEWEST_STRIPES, Math.min(Integer.highestOneBit(wanted), MOST_STRIPES));
  }

  private static int indexOf(int hash) {
    return (hash * HASH_MIXER) >>> HASH_SHIFT;
  }

  /**
   * Acquires keys for the current thread. Every form of acquiring comes through here.
   *
   * @param deadline when to give up, or null not to wait
   * @return the hold, or null if the call gave up; an interrupt is left in the thread's status
   */
  @Nullable Hold acquire(Object[] names, @Nullable Deadline deadline) {
    KeyState[] keys = new KeyState[names.length];
    Request request = new Request(keys);
    boolean nested = request.stripe().open(request);
    boolean granted = false;
    try {
      granted = pin(names, keys) || take(request, keys, nested, deadline);
      return granted ? request : null;
    } finally {
      if (!granted) {
        unpin(keys);
        request.stripe().close(request);
      }
    }
  }

  /** Fills in the keys, and returns whether that has taken them too. */
  private boolean pin(Object[] names, KeyState[] keys) {
    for (int i = 0; i < names.length; i++) {
      Object name = requireNonNull(names[i], "key");
      int hash = name.hashCode();
      Stripe stripe = stripes[indexOf(hash)];
      KeyState fresh = new KeyState(name, hash, stripe, ownerships.of(name, hash));
      boolean takes = names.length == 1 && fresh.ownership == Ownerships.UNCHECKED;
      if (takes) {
        fresh.setOwner(Thread.currentThread());
      }
      keys[i] = stripe.pin(fresh);
      if (keys[i] != fresh) {
        fresh.setOwner(null); // Or thread dumps would list it as held until it is collected.
      } else if (takes) {
        return true;
      }
    }
    return false;
  }

  private boolean take(
      Request request, KeyState[] keys, boolean nested, @Nullable Deadline deadline) {
    if (nested && !mayAsk(keys, deadline)) {
      return false;
    }
    request.ownership = KeyArbiter.ownershipOf(keys);
    Ownership.Attempt attempt = request.ownership.attempt(Ownership.Mode.EXCLUSIVE, deadline);
    boolean granted = arbiter.acquire(keys, nested, deadline);
    if (granted) {
      attempt.succeeded();
    }
    return granted;
  }

  /** Refuses a key that the thread holds: by returning false in a try form, or else by throwing. */
  private boolean mayAsk(KeyState[] keys, @Nullable Deadline deadline) {
    for (KeyState key : keys) {
      if (key.owner() == Thread.currentThread()) {
        if (deadline == null || deadline.isTimed()) {
          return false;
        }
        throw new IllegalMonitorStateException(
            Threads.describe(Thread.currentThread())
                + " already holds key "
                + key.key
                + " of "
                + arbiter.label()
                + ", which is not reentrant");
      }
    }
    return true;
  }

  private void release(KeyState[] keys) {
    KeyState first = keys[0];
    if (keys.length == 1 && first.queueLength() == 0 && first.table.unpinIfLast(first)) {
      first.setOwner(null);
    } else {
      arbiter.release(keys);
      unpin(keys);
    }
  }

  /** Unpins as many keys as were pinned. */
  private static void unpin(@Nullable KeyState[] keys) {
    for (KeyState key : keys) {
      if (key != null) {
        key.table.unpin(key);
      }
    }
  }

  /** Answers a query about a key, under the arbiter's queue lock. */
  <T> T inspect(Object name, Function<KeyState, T> query, T ifIdle) {
    int hash = requireNonNull(name, "key").hashCode();
    KeyState key = stripes[indexOf(hash)].pinIfPresent(name, hash);
    if (key == null) {
      return ifIdle;
    }
    arbiter.lockQueue();
    try {
      return query.apply(key);
    } finally {
      arbiter.unlockQueue();
      key.table.unpin(key);
    }
  }

  /** Returns an estimate of how many keys are held or wanted. */
  long keysInUse() {
    long count = 0;
    for (Stripe stripe : stripes) {
      count += stripe.size();
    }
    return count;
  }
}
