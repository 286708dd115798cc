package dev.interlock.lock;

import static java.util.Objects.requireNonNull;

import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import dev.interlock.internal.checked.Resource;
import org.jspecify.annotations.Nullable;

/** A key that is held or wanted: its owner and its queue. Its stripe's guard protects both. */
@SuppressWarnings("serial") // Serializable by inheritance only.
final class Key extends KeyTable.Entry {
  final KeyStripes.Stripe stripe;

  /** The key in the books of checked mode, or null if that is off. */
  private final @Nullable Resource resource;

  /** Null until a request has had to wait, which for most keys is never. */
  private @Nullable WaitQueue<Claim> queue;

  private int nestedClaims;

  /** A waiting request's place in the queue of one of its keys. Nothing parks on it. */
  static final class Claim extends Waiter {
    final KeyWaiter waiter;
    private final Key key;
    private final WaitQueue<Claim> queue;

    private Claim(KeyWaiter waiter, Key key, WaitQueue<Claim> queue) {
      this.waiter = waiter;
      this.key = key;
      this.queue = queue;
    }

    /** Joins the queue, unless the request named this key twice and is there already. */
    void join() {
      Claim last = queue.last();
      if (last == null || last.waiter != waiter) {
        queue.add(this);
        key.nestedClaims += waiter.request.nested ? 1 : 0;
      }
    }

    void leave() {
      if (queue.remove(this)) {
        key.nestedClaims -= waiter.request.nested ? 1 : 0;
      }
    }

    boolean isQueued() {
      return queue.contains(this);
    }

    @Nullable Claim behind() {
      return queue.after(this);
    }

    /** Returns whether nobody is ahead. Outside the guard it is a hint. */
    boolean isFirst() {
      return isNext();
    }

    /** Returns how many were ahead when it joined. */
    int position() {
      return turnsAhead();
    }
  }

  Key(Object key, int hash, KeyStripes.Stripe stripe, @Nullable Resource resource) {
    super(key, hash);
    this.stripe = stripe;
    this.resource = resource;
  }

  /** Call it only in checked mode. */
  Resource resource() {
    return requireNonNull(resource);
  }

  /** Returns the owner, or null. Outside the guard it is a hint. */
  @Nullable Thread owner() {
    return getExclusiveOwnerThread();
  }

  /** Returns whether the key has an owner. Outside the guard it is a hint. */
  boolean isHeld() {
    return getExclusiveOwnerThread() != null;
  }

  /** A thread needs no guard to ask about itself: that changes only within its own calls. */
  boolean isHeldBy(Thread thread) {
    return getExclusiveOwnerThread() == thread;
  }

  void setOwner(@Nullable Thread owner) {
    setExclusiveOwnerThread(owner);
  }

  /** Allocates all that a waiter needs to join this key's queue. */
  Claim newClaim(KeyWaiter waiter) {
    if (queue == null) {
      queue = new WaitQueue<>();
    }
    return new Claim(waiter, this, queue);
  }

  @Nullable Claim firstClaim() {
    WaitQueue<Claim> seen = queue; // Read once, for callers that want a hint without the guard.
    return seen == null ? null : seen.first();
  }

  int queueLength() {
    return queue == null ? 0 : queue.size();
  }

  /** Returns whether a thread that holds other keys waits for this one. */
  boolean hasNestedClaims() {
    return nestedClaims > 0;
  }
}
