package dev.interlock.internal;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A doubly linked line of waiters, any of which can leave in constant time. A waiter is in at most
 * one queue at a time.
 *
 * <p>Use it under its synchronizer's queue lock. Only {@link #first}, {@link #isEmpty} and {@link
 * #size} may be called without; the first two are volatile reads.
 */
public class WaitQueue<W extends Waiter> {
  private volatile @Nullable W first;
  private @Nullable W last;
  private int size;

  /** Creates an empty queue. */
  public WaitQueue() {}

  /** Returns the waiter at the front, or null. */
  public @Nullable W first() {
    return first;
  }

  /** Returns the waiter at the back, or null. */
  public @Nullable W last() {
    return last;
  }

  /** Returns the waiter behind this one, or null. */
  public @Nullable W after(W waiter) {
    return member(waiter.next);
  }

  /** Returns whether nobody is queued. */
  public boolean isEmpty() {
    return first == null;
  }

  /** Returns how many are queued. Outside the queue lock it is an estimate. */
  public int size() {
    return isEmpty() ? 0 : size; // The volatile read keeps a caller's polling loop honest.
  }

  /** Returns whether the waiter is in this queue. */
  public boolean contains(Waiter waiter) {
    return waiter.home == this;
  }

  /** Puts a waiter at the back. */
  public void add(W waiter) {
    W ahead = last;
    waiter.home = this;
    waiter.previous = ahead;
    waiter.queuedAhead = size;
    last = waiter;
    size++;
    if (ahead == null) {
      first = waiter;
    } else {
      ahead.next = waiter;
    }
  }

  /** Puts a waiter at the front. */
  void addFirst(W waiter) {
    W behind = first;
    waiter.home = this;
    waiter.next = behind;
    waiter.queuedAhead = 0;
    size++;
    if (behind == null) {
      last = waiter;
    } else {
      behind.previous = waiter;
    }
    first = waiter;
  }

  /** Takes a waiter out, and returns whether it was in this queue. */
  @CanIgnoreReturnValue
  @SuppressWarnings("unchecked") // Only a W is ever linked in.
  public boolean remove(Waiter waiter) {
    if (waiter.home != this) {
      return false;
    }
    // No calls from here on: a stack overflow must not leave the links half changed.
    W ahead = (W) waiter.previous;
    W behind = (W) waiter.next;
    waiter.home = null;
    waiter.previous = null;
    waiter.next = null;
    size--;
    if (behind == null) {
      last = ahead;
    } else {
      behind.previous = ahead;
    }
    if (ahead == null) {
      first = behind;
    } else {
      ahead.next = behind;
    }
    return true;
  }

  /** Takes out the waiter at the front and returns it, or null. */
  public @Nullable W poll() {
    W front = first;
    if (front != null) {
      remove(front);
    }
    return front;
  }

  /** Returns the queued threads in a new list, front first. */
  public List<Thread> threads() {
    List<Thread> threads = new ArrayList<>(size);
    for (Waiter waiter = first; waiter != null; waiter = waiter.next) {
      if (waiter.thread != null) {
        threads.add(waiter.thread);
      }
    }
    return threads;
  }

  @SuppressWarnings("unchecked") // Only a W is ever linked in.
  private @Nullable W member(@Nullable Waiter waiter) {
    return (W) waiter;
  }
}
