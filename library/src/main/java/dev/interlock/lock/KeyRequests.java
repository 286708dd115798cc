package dev.interlock.lock;

import static java.util.Objects.requireNonNull;

import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.KeyTable;
import dev.interlock.internal.Ownership;
import dev.interlock.internal.Ownerships;
import dev.interlock.internal.Stripes;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.ThreadTable;
import dev.interlock.internal.Threads;
import dev.interlock.internal.Waiter;
import dev.interlock.lock.KeyArbiter.KeyState;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The requests of a {@link KeyedLock}, from finding their keys to letting them go. Keys and open
 * requests are spread over stripes, each with its own queue lock, of which no thread ever has two.
 * {@link KeyTable} says why they are not in a {@code ConcurrentHashMap}.
 *
 * <p>A request pins its keys, and then asks the {@link KeyArbiter} for them. But a key that no
 * other thread has pinned needs no arbiter: a request for one key adds it to its stripe already
 * owned, and frees it by taking it out.
 */
@SuppressWarnings("serial") // See Synchronizer.
final class KeyRequests {
  final KeyArbiter arbiter;
  private final Stripe[] stripes = new Stripe[Stripes.COUNT];

  /** Apart from the keys, so that a thread mostly finds its own stripe in its cache. */
  private final ThreadStripe[] threadStripes = new ThreadStripe[Stripes.COUNT];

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

    /** Null but while the keys are held. */
    private @Nullable Ownership ownership;

    Request(KeyState[] keys) {
      this.keys = keys;
    }

    ThreadStripe stripe() {
      return threadStripes[Stripes.indexOf((int) id())];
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
      requireNonNull(ownership).released(Ownership.Mode.EXCLUSIVE);
      ownership = null;
      release(held);
      stripe().close(this);
    }
  }

  KeyRequests(int maxPasses, Waiting waiting) {
    arbiter = new KeyArbiter(maxPasses, waiting);
    ownerships = new Ownerships.OfKeys(arbiter::label);
    for (int i = 0; i < Stripes.COUNT; i++) {
      stripes[i] = new Stripe();
      threadStripes[i] = new ThreadStripe();
    }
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
      if (names.length == 1) {
        granted = pinOrTakeIdle(request, names[0], keys, nested, deadline);
      } else {
        for (int i = 0; i < names.length; i++) {
          KeyState fresh = newKey(names[i]);
          keys[i] = fresh.table.pin(fresh);
        }
      }
      granted = granted || take(request, keys, nested, deadline);
      return granted ? request : null;
    } finally {
      if (!granted) {
        unpin(keys);
        request.stripe().close(request);
      }
    }
  }

  private KeyState newKey(Object name) {
    int hash = requireNonNull(name, "key").hashCode();
    return new KeyState(name, hash, stripes[Stripes.indexOf(hash)], ownerships.of(name, hash));
  }

  /** Pins a request's only key, and returns whether that has taken it too, because it was idle. */
  private boolean pinOrTakeIdle(
      Request request, Object name, KeyState[] keys, boolean nested, @Nullable Deadline deadline) {
    KeyState fresh = newKey(name);
    // A key that the thread holds must be refused before any attempt on it is reported.
    KeyState inUse = nested ? fresh.table.pinIfPresent(name, fresh.hash()) : null;
    if (inUse != null) {
      keys[0] = inUse;
      return false;
    }
    Ownership.Attempt attempt = fresh.ownership.attempt(Ownership.Mode.EXCLUSIVE, deadline);
    fresh.setOwner(Thread.currentThread());
    keys[0] = fresh.table.pin(fresh);
    if (keys[0] != fresh) {
      fresh.setOwner(null); // Or thread dumps would list it as held until it is collected.
      return false;
    }
    request.ownership = fresh.ownership;
    attempt.succeeded();
    return true;
  }

  private boolean take(
      Request request, KeyState[] keys, boolean nested, @Nullable Deadline deadline) {
    if (nested && !mayAsk(keys, deadline)) {
      return false;
    }
    Ownership ownership = KeyArbiter.ownershipOf(keys);
    Ownership.Attempt attempt = ownership.attempt(Ownership.Mode.EXCLUSIVE, deadline);
    boolean granted = arbiter.acquire(keys, nested, deadline);
    if (granted) {
      request.ownership = ownership;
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
    KeyState key = stripes[Stripes.indexOf(hash)].find(name, hash);
    if (key == null) {
      return ifIdle;
    }
    arbiter.lockQueue();
    try {
      return query.apply(key);
    } finally {
      arbiter.unlockQueue();
    }
  }

  @Override
  public String toString() {
    return Stripes.describe(arbiter.label(), stripes);
  }
}
