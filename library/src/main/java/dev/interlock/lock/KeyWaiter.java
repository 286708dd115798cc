package dev.interlock.lock;

import dev.interlock.internal.Purpose;
import dev.interlock.internal.Waiter;
import dev.interlock.internal.checked.Access;
import dev.interlock.internal.checked.Checks;
import dev.interlock.internal.checked.Resource;
import java.util.ArrayList;
import java.util.List;

/**
 * The wait of a request, which stands in the queues of all its keys at once. Changing it takes the
 * guards of all those keys, so any one of them is enough to read it.
 */
final class KeyWaiter extends Waiter {
  final KeyRequest request;
  private final Key.Claim[] claims;
  private int passesLeft;

  /** Lets a request that shares several keys with this one count as one pass. */
  private boolean beingPassed;

  KeyWaiter(KeyRequest request, int maxPasses) {
    this.request = request;
    this.passesLeft = maxPasses;
    this.claims = new Key.Claim[request.keys.length];
    for (int i = 0; i < claims.length; i++) {
      claims[i] = request.keys[i].newClaim(this);
    }
  }

  void joinQueues() {
    for (Key.Claim claim : claims) {
      claim.join();
    }
  }

  void leaveQueues() {
    for (Key.Claim claim : claims) {
      claim.leave();
    }
  }

  /** Returns whether it has been passed as often as it may be, so that later requests must wait. */
  boolean barsTheWay() {
    return passesLeft == 0;
  }

  void markPassed() {
    beingPassed = true;
  }

  /** Counts one pass for all the marks since the last call. */
  void countPass() {
    if (beingPassed && passesLeft > 0) {
      passesLeft--;
    }
    beingPassed = false;
  }

  /** Says what it waits for, to events and checked mode. */
  Purpose purpose() {
    Thread owner = null;
    List<Resource> locks = new ArrayList<>();
    for (Key key : request.keys) {
      owner = owner == null ? key.owner() : owner;
      if (Checks.ENABLED) {
        locks.add(key.resource());
      }
    }
    return new Purpose("key", owner, locks, Access.EXCLUSIVE, /* regains= */ false);
  }

  /** Returns the waiters ahead that it may not pass. It needs the guards of its keys. */
  List<Waiter> barring() {
    List<Waiter> ahead = new ArrayList<>();
    for (int i = 0; i < claims.length; i++) {
      Key.Claim own = claims[i];
      for (Key.Claim claim = own.isQueued() && !request.nested ? request.keys[i].firstClaim() : own;
          claim != null && claim != own;
          claim = claim.behind()) {
        if (claim.waiter.barsTheWay()) {
          ahead.add(claim.waiter);
        }
      }
    }
    return ahead;
  }

  @Override
  protected boolean isNext() {
    return claims[0].isFirst();
  }

  @Override
  protected int turnsAhead() {
    return claims[0].position();
  }

  /** Points thread dumps at a key that is held. It reads without the guards, as they do. */
  @Override
  protected Object blocker(Object synchronizer) {
    for (Key key : request.keys) {
      if (key.isHeld()) {
        return key;
      }
    }
    return request.keys[0];
  }
}
