package dev.interlock.lock;

import dev.interlock.internal.Waiter;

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
