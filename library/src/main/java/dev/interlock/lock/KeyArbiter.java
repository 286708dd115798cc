package dev.interlock.lock;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Linger;
import dev.interlock.internal.Outcome;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides which request of a {@link KeyedLock} gets its keys.
 *
 * <p>A request may go when all its keys are free and no waiter ahead of it, in the queue of any of
 * them, has run out of passes. A request joins all its queues in one step, so all queues agree on
 * who is ahead, and the oldest waiter waits for holders only. A <em>nested</em> request, from a
 * thread that holds keys already, ignores the passes: the waiter ahead may be waiting for it.
 *
 * <p>Only two events can let a waiter go: a key is freed, or a waiter that barred the way gives up.
 * The thread that causes either then hands the keys to those who may go.
 *
 * <p>A grant takes the guards of the request and of each waiter that it passes. Which those are
 * shows only under the guards, so a thread that finds some missing lets go of all, and starts over
 * with more. Nothing is half done at that point, and the set can grow only 63 times.
 */
final class KeyArbiter {
  /** In place of a set of guards: the request may not go. */
  private static final long BLOCKED = 0;

  // Linked here, because a first use under the guards would load classes half-way through a grant.
  private static final Consumer<KeyWaiter> MARK_PASSED = KeyWaiter::markPassed;
  private static final Consumer<KeyWaiter> COUNT_PASS = KeyWaiter::countPass;

  final KeyStripes stripes;
  final int maxPasses;

  KeyArbiter(int maxPasses, Waiting waiting) {
    this.stripes = new KeyStripes(waiting);
    this.maxPasses = maxPasses;
  }

  /** Takes the keys for a request, waiting until the deadline, or not at all if there is none. */
  boolean acquire(KeyRequest request, @Nullable Deadline deadline) {
    return (deadline != null && linger(request)) || takeOrQueue(request, deadline);
  }

  /** Gives a holder an instant to leave, because most do, and a hand-off costs far more. */
  private boolean linger(KeyRequest request) {
    return request.isAnyKeyHeld()
        && !request.isAnyKeyWaitedFor()
        && stripes
            .lowest(request.guards)
            .linger(
                Linger.THEN_STAND_BACK,
                () -> !request.isAnyKeyHeld() && takeOrQueue(request, null));
  }

  private boolean takeOrQueue(KeyRequest request, @Nullable Deadline deadline) {
    long guards = request.guards;
    KeyWaiter waiter;
    while (true) {
      long held = guards;
      stripes.lock(held);
      try {
        long needed = guardsToGrant(request);
        if (needed == BLOCKED) {
          if (deadline == null) {
            return false;
          }
          waiter = new KeyWaiter(request, maxPasses);
          waiter.joinQueues();
          break;
        }
        guards |= needed;
        if (guards == held) {
          take(request);
          return true;
        }
      } finally {
        stripes.unlock(held);
      }
    }
    return await(waiter, deadline);
  }

  private boolean await(KeyWaiter waiter, Deadline deadline) {
    KeyRequest request = waiter.request;
    try {
      return stripes.lowest(request.guards).await(waiter, deadline) == Outcome.GRANTED;
    } finally {
      if (!waiter.isGranted() && waiter.barsTheWay()) {
        admit(request.keys, request.guards, /* freed= */ false);
      }
    }
  }

  /** Frees and unpins the keys of a request, and hands them on. */
  void release(KeyRequest request) {
    long needed;
    stripes.lock(request.guards);
    try {
      for (Key key : request.keys) {
        key.setOwner(null);
        key.stripe.unpinGuarded(key);
      }
      needed = tryAdmit(request.keys, request.guards, /* freed= */ true);
    } finally {
      stripes.unlock(request.guards);
    }
    if (needed != request.guards) {
      admit(request.keys, needed, /* freed= */ true);
    }
  }

  /** Grants the waiters for these keys that may go, taking as many guards as that needs. */
  private void admit(Key[] keys, long guards, boolean freed) {
    long needed = guards;
    long held;
    do {
      held = needed;
      stripes.lock(held);
      try {
        needed = tryAdmit(keys, held, freed);
      } finally {
        stripes.unlock(held);
      }
    } while (needed != held);
  }

  /** Returns {@code held} when it has finished, or else a larger set of guards to try with. */
  private long tryAdmit(Key[] keys, long held, boolean freed) {
    long needed = held;
    for (Key key : keys) {
      needed |= tryAdmit(key, held, freed);
    }
    return needed;
  }

  /** Hands a free key to its oldest waiter that may go. Returns the guards that this takes. */
  private long tryAdmit(Key key, long held, boolean freed) {
    if (key.isHeld()) {
      return held;
    }
    boolean barred = false;
    for (Key.Claim claim = key.firstClaim(); claim != null; claim = claim.behind()) {
      KeyWaiter waiter = claim.waiter;
      KeyRequest request = waiter.request;
      if (!barred || request.nested) {
        long needed = covers(held, request.guards) ? guardsToGrant(request) : request.guards;
        if (needed != BLOCKED) {
          if (covers(held, needed)) {
            take(request);
            waiter.leaveQueues();
            stripes.lowest(held).grant(waiter); // It wakes when the last guard has been freed.
          }
          return needed;
        }
      }
      barred |= waiter.barsTheWay();
      // Only a nested request can go from here on, and it waits for nothing but keys to be freed.
      if (barred && !(freed && key.hasNestedClaims())) {
        break;
      }
    }
    return held;
  }

  /** Returns the guards that granting a request takes, or {@link #BLOCKED}. It needs its own. */
  private static long guardsToGrant(KeyRequest request) {
    if (request.isAnyKeyHeld()) {
      return BLOCKED;
    }
    long needed = request.guards;
    for (Key key : request.keys) {
      for (Key.Claim claim = key.firstClaim();
          claim != null && claim.waiter.request != request;
          claim = claim.behind()) {
        if (claim.waiter.barsTheWay() && !request.nested) {
          return BLOCKED;
        }
        needed |= claim.waiter.request.guards;
      }
    }
    return needed;
  }

  private static void take(KeyRequest request) {
    for (Key key : request.keys) {
      key.setOwner(request.thread);
    }
    forEachAhead(request, MARK_PASSED);
    forEachAhead(request, COUNT_PASS);
  }

  private static void forEachAhead(KeyRequest request, Consumer<KeyWaiter> action) {
    for (Key key : request.keys) {
      for (Key.Claim claim = key.firstClaim();
          claim != null && claim.waiter.request != request;
          claim = claim.behind()) {
        action.accept(claim.waiter);
      }
    }
  }

  private static boolean covers(long held, long needed) {
    return (needed & ~held) == 0;
  }
}
