package dev.interlock.lock;

import static java.util.Objects.requireNonNull;

import dev.interlock.Hold;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Threads;
import org.jspecify.annotations.Nullable;

/** One call's request for some keys, from pinning them to letting them go. It may repeat a key. */
final class KeyRequest {
  final Thread thread = Thread.currentThread();
  final Key[] keys;

  /** The stripes of the keys. */
  final long guards;

  /** Whether the thread holds other keys of the same lock. */
  final boolean nested;

  private KeyRequest(Key[] keys, boolean nested) {
    this.keys = keys;
    this.nested = nested;
    long bits = 0;
    for (Key key : keys) {
      bits |= key.stripe.bit;
    }
    this.guards = bits;
  }

  /**
   * Acquires keys for the current thread. Every form of acquiring comes through here.
   *
   * @param deadline when to give up, or null not to wait
   * @return the hold, or null if the call gave up; an interrupt is left in the thread's status
   */
  static @Nullable Hold acquire(KeyArbiter arbiter, Object[] names, @Nullable Deadline deadline) {
    Key[] keys = new Key[names.length];
    Tenancy tenancy = null;
    boolean granted = false;
    try {
      for (int i = 0; i < keys.length; i++) {
        keys[i] = arbiter.stripes.pin(requireNonNull(names[i], "key"));
      }
      tenancy = Tenancy.begin(arbiter);
      KeyRequest request = new KeyRequest(keys, tenancy.isNested());
      Hold hold = new KeyHold(arbiter, request, tenancy); // First, in case memory runs out.
      if (!request.nested || request.mayAsk(arbiter, deadline)) {
        granted = arbiter.acquire(request, deadline) == Outcome.GRANTED;
      }
      return granted ? hold : null;
    } finally {
      if (!granted) {
        abandon(keys, tenancy);
      }
    }
  }

  /** Refuses a key that the thread holds: by returning false in a try form, or else by throwing. */
  private boolean mayAsk(KeyArbiter arbiter, @Nullable Deadline deadline) {
    for (Key key : keys) {
      // No guard is needed: a thread becomes and stops being an owner only within its own calls.
      if (key.owner() == thread) {
        if (deadline == null || deadline.isTimed()) {
          return false;
        }
        throw new IllegalMonitorStateException(
            Threads.describe(thread)
                + " already holds key "
                + key.key
                + " of "
                + arbiter.stripes.label()
                + ", which is not reentrant");
      }
    }
    return true;
  }

  private static void abandon(@Nullable Key[] keys, @Nullable Tenancy tenancy) {
    for (Key key : keys) {
      if (key != null) {
        key.stripe.unpin(key);
      }
    }
    if (tenancy != null) {
      tenancy.end();
    }
  }

  private static final class KeyHold implements Hold {
    private final KeyArbiter arbiter;
    private final Tenancy tenancy;

    /** Null once closed, so that a hold that is kept does not keep its keys. */
    private @Nullable KeyRequest request;

    KeyHold(KeyArbiter arbiter, KeyRequest request, Tenancy tenancy) {
      this.arbiter = arbiter;
      this.request = request;
      this.tenancy = tenancy;
    }

    @Override
    public void close() {
      KeyRequest open = request;
      if (open == null) {
        return;
      }
      if (open.thread != Thread.currentThread()) {
        throw new IllegalMonitorStateException(
            Threads.describe(Thread.currentThread())
                + " cannot close the hold of "
                + Threads.describe(open.thread)
                + " on "
                + arbiter.stripes.label());
      }
      request = null;
      arbiter.release(open);
      tenancy.end();
    }
  }
}
