package dev.interlock.internal.checked;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One lock's page in the books: who holds it. Nothing waits or calls out under its monitor. */
public abstract class Resource {
  private @Nullable Holding firstExclusive;
  private @Nullable Holding firstShared;
  private OrderGraph.@Nullable Node node;

  /** Creates the page of a free lock. */
  protected Resource() {}

  /** Names the lock in reports. */
  protected abstract String label();

  /**
   * Begins an acquisition by the current thread, before anything has changed. It may run the user's
   * handler, and throw what that throws.
   *
   * @param untimed whether the call would wait without a limit; only such calls need keep an order
   * @return what to {@linkplain Holding#begin begin} if the thread gets the lock
   */
  public final Holding prepare(Access access, boolean untimed) {
    Holder holder = Holder.current();
    Holding reading = ownShared();
    if (reading != null && access.isShared()) {
      return reading;
    }
    Holding holding = new Holding(holder, this, access);
    // A thread that has one side of a lock never waits for the other.
    if (untimed && holder.newest != null && ownExclusive() == null && reading == null) {
      OrderGraph.check(holding);
    }
    return holding;
  }

  /**
   * Checks the order for an owner that is about to give up the lock and wait to take it back, while
   * it keeps its other locks. It may run the user's handler, and throw what that throws.
   */
  public final void prepareToRegain(Access access) {
    Holder holder = Holder.current();
    Holding newest = holder.newest;
    if (newest != null && (newest.resource != this || newest.older != null)) {
      OrderGraph.check(new Holding(holder, this, access));
    }
  }

  /** Strikes out the current thread's hold, if one is booked. It allocates nothing. */
  public final void release(Access access) {
    Holding holding = access.isShared() ? ownShared() : ownExclusive();
    if (holding != null && --holding.holds == 0) {
      holding.end();
    }
  }

  /** Returns the current thread's shared holding, or null. */
  final synchronized @Nullable Holding ownShared() {
    Holder holder = firstShared == null ? null : Holder.currentIfAny();
    // It is in both lists or in neither. Either may be very long, so walk them side by side.
    Holding ofThread = holder == null ? null : holder.newest;
    Holding ofLock = firstShared;
    while (ofThread != null && ofLock != null) {
      if (ofLock.holder == holder) {
        return ofLock;
      }
      if (ofThread.resource == this && ofThread.access.isShared() && ofThread.inForce) {
        return ofThread;
      }
      ofThread = ofThread.older;
      ofLock = ofLock.next;
    }
    return null;
  }

  /** Returns the current thread's exclusive holding, or null. */
  final synchronized @Nullable Holding ownExclusive() {
    Holding holding = firstExclusive;
    while (holding != null && holding.holder.thread != Thread.currentThread()) {
      holding = holding.next;
    }
    return holding;
  }

  /** Returns the holdings that keep out a thread that wants this access. */
  final synchronized List<Holding> inTheWayOf(Access access) {
    List<Holding> holdings = new ArrayList<>();
    for (Holding holding = firstExclusive; holding != null; holding = holding.next) {
      holdings.add(holding);
    }
    if (!access.isShared()) {
      for (Holding holding = firstShared; holding != null; holding = holding.next) {
        holdings.add(holding);
      }
    }
    return holdings;
  }

  final synchronized void link(Holding holding) {
    Holding first = holding.access.isShared() ? firstShared : firstExclusive;
    setFirst(holding.access, holding);
    holding.next = first;
    if (first != null) {
      first.previous = holding;
    }
    holding.inForce = true;
  }

  final synchronized void unlink(Holding holding) {
    if (!holding.inForce) {
      return;
    }
    if (holding.previous == null) {
      setFirst(holding.access, holding.next);
    } else {
      holding.previous.next = holding.next;
    }
    if (holding.next != null) {
      holding.next.previous = holding.previous;
    }
    holding.previous = null;
    holding.next = null;
    holding.inForce = false;
  }

  private void setFirst(Access access, @Nullable Holding first) {
    if (access.isShared()) {
      firstShared = first;
    } else {
      firstExclusive = first;
    }
  }

  /** Returns the lock's place in the order graph. For a key this calls {@code equals}. */
  synchronized OrderGraph.Node node() {
    if (node == null) {
      node = new OrderGraph.Node();
    }
    return node;
  }
}
