package dev.interlock.lock;

import static java.util.Objects.requireNonNull;

import dev.interlock.Hold;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Threads;
import dev.interlock.internal.checked.Access;
import dev.interlock.internal.checked.Checks;
import dev.interlock.internal.checked.Holding;
import org.jspecify.annotations.Nullable;

/** One call's request for some keys, from pinning them to letting them go. It may repeat a key. */
final class KeyRequest {
  final Thread thread = Thread.currentThread();
  final Key[] keys;

  /** Whether the thread holds other keys of the same lock. */
  final boolean nested;

  /** The stripes of the keys. It is complete before any other thread sees the request. */
  long guards;

  private KeyRequest(int size, boolean nested) {
    this.keys = new Key[size];
    this.nested = nested;
  }

  /**
   * Acquires keys for the current thread. Every form of acquiring comes through here.
   *
   * @param deadline when to give up, or null not to wait
   * @return the hold, or null if the call gave up; an interrupt is left in the thread's status
   */
  static @Nullable Hold acquire(KeyArbiter arbiter, Object[] names, @Nullable Deadline deadline) {
    Tenancy tenancy = Tenancy.begin(arbiter);
    KeyRequest request = null;
    boolean granted = false;
    try {
      request = new KeyRequest(names.length, tenancy.isNested());
      Hold hold = new KeyHold(arbiter, request, tenancy); // First, in case memory runs out.
      granted = request.take(arbiter, names, deadline);
      return granted ? hold : null;
    } finally {
      if (!granted) {
        tenancy.end();
        if (request != null) {
          unpin(request.keys);
        }
      }
    }
  }

  private boolean take(KeyArbiter arbiter, Object[] names, @Nullable Deadline deadline) {
    boolean simple = names.length == 1 && !nested && !Checks.ENABLED;
    for (int i = 0; i < names.length; i++) {
      Object name = requireNonNull(names[i], "key");
      keys[i] = simple ? arbiter.stripes.pinAndTryToTake(name, thread) : arbiter.stripes.pin(name);
      guards |= keys[i].stripe.bit;
    }
    if (simple && keys[0].isHeldBy(thread)) {
      return true;
    }
    if (nested && !mayAsk(arbiter, deadline)) {
      return false;
    }
    return Checks.ENABLED ? takeChecked(arbiter, deadline) : arbiter.acquire(this, deadline);
  }

  /** The keys are taken in one step, so there is no order among them to check. */
  private boolean takeChecked(KeyArbiter arbiter, @Nullable Deadline deadline) {
    Threads.reserveStack(); // For booking the holds, which must not fail.
    boolean untimed = deadline != null && !deadline.isTimed();
    Holding[] holdings = new Holding[keys.length];
    for (int i = 0; i < keys.length; i++) {
      holdings[i] = keys[i].resource().prepare(Access.EXCLUSIVE, untimed);
    }
    boolean granted = arbiter.acquire(this, deadline);
    for (int i = 0; granted && i < holdings.length; i++) {
      holdings[i].begin();
    }
    return granted;
  }

  private void noteRelease() {
    for (int i = keys.length - 1; i >= 0; i--) { // Newest first, where it is quickest to find.
      keys[i].resource().release(Access.EXCLUSIVE);
    }
  }

  /** Outside the guards the answer is a hint. */
  boolean isAnyKeyHeld() {
    for (Key key : keys) {
      if (key.isHeld()) {
        return true;
      }
    }
    return false;
  }

  /** Outside the guards the answer is a hint. */
  boolean isAnyKeyWaitedFor() {
    for (Key key : keys) {
      if (key.firstClaim() != null) {
        return true;
      }
    }
    return false;
  }

  /** Refuses a key that the thread holds: by returning false in a try form, or else by throwing. */
  private boolean mayAsk(KeyArbiter arbiter, @Nullable Deadline deadline) {
    for (Key key : keys) {
      if (key.isHeldBy(thread)) {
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

  /** Unpins as many keys as were pinned. */
  private static void unpin(@Nullable Key[] keys) {
    for (Key key : keys) {
      if (key != null) {
        key.stripe.unpin(key);
      }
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
      if (Checks.ENABLED) {
        open.noteRelease();
      }
      arbiter.release(open);
      tenancy.end();
    }
  }
}
