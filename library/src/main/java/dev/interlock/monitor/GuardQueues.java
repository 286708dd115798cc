package dev.interlock.monitor;

import dev.interlock.internal.PassingQueue;
import dev.interlock.internal.WaitQueue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads that wait for the guards of a {@link GuardedMutex}: one queue for each guard object,
 * so that one evaluation answers for all who share it. Tickets give the order across the queues.
 *
 * <p>Waiters are added and removed under the mutex's queue lock. The owner searches without it,
 * because guards are the user's code. That is safe because only the owner adds, but the waiter that
 * it finds may have given up since.
 */
final class GuardQueues {
  /** Whether a thread that passes one guard may make another false. */
  private final boolean guardsCompete;

  /** The queues that are not empty, in the order they were linked. */
  private volatile @Nullable Queue first;

  private @Nullable Queue last;
  private long nextTicket;
  private int size;

  /** The woken waiter of all the queues, if the guards compete. */
  private volatile @Nullable GuardWaiter woken;

  /** The waiters for one guard object, oldest first. */
  static final class Queue extends WaitQueue<GuardWaiter> {
    final BooleanSupplier guard;

    /** The woken waiter of this queue, unless the guards compete. */
    private volatile @Nullable GuardWaiter woken;

    /** No waiter in this queue or a later one has a lower ticket. */
    private long lowestTicket;

    private @Nullable Queue previous;
    private volatile @Nullable Queue next;

    private Queue(BooleanSupplier guard) {
      this.guard = guard;
    }
  }

  GuardQueues(boolean guardsCompete) {
    this.guardsCompete = guardsCompete;
  }

  /** Returns whether some waiter may need waking. It is false if none waits. */
  boolean mayNeedWaking() {
    return first != null && woken == null;
  }

  /** Returns the oldest waiter that can go on and has no woken rival, or null. It runs guards. */
  @Nullable GuardWaiter oldestToWake() {
    return oldest(/* toWake= */ true);
  }

  /** Returns the oldest waiter that competes with those of a queue, or null. It runs no guard. */
  @Nullable GuardWaiter oldestRival(Queue queue) {
    return guardsCompete ? oldest(/* toWake= */ false) : queue.first();
  }

  private @Nullable GuardWaiter oldest(boolean toWake) {
    GuardWaiter oldest = null;
    long ticketToBeat = Long.MAX_VALUE;
    for (Queue queue = first;
        queue != null && queue.lowestTicket < ticketToBeat;
        queue = queue.next) {
      GuardWaiter head = queue.first();
      if (head != null
          && head.ticket < ticketToBeat
          && (!toWake || (wokenRival(queue) == null && head.canGoOn()))) {
        oldest = head;
        ticketToBeat = head.ticket;
      }
    }
    return oldest;
  }

  /** Returns the one of a queue's waiters and their rivals that is on its way in, or null. */
  @Nullable GuardWaiter wokenRival(Queue queue) {
    return guardsCompete ? woken : queue.woken;
  }

  void setWokenRival(Queue queue, @Nullable GuardWaiter waiter) {
    if (guardsCompete) {
      woken = waiter;
    } else {
      queue.woken = waiter;
    }
  }

  /** Returns whether a waiter has been woken, and has yet to evaluate its guard. */
  boolean isWoken(GuardWaiter waiter) {
    return wokenRival(waiter.queue) == waiter;
  }

  /** Returns the guard's queue, which is a new one if nobody waits for it. */
  Queue queueFor(BooleanSupplier guard) {
    Queue queue = find(guard);
    return queue == null ? new Queue(guard) : queue;
  }

  private @Nullable Queue find(BooleanSupplier guard) {
    Queue queue = first;
    while (queue != null && queue.guard != guard) {
      queue = queue.next;
    }
    return queue;
  }

  /**
   * Puts a waiter at the back of its queue, and gives it its ticket and the time when it is due.
   */
  void add(GuardWaiter waiter) {
    Queue queue = waiter.queue;
    waiter.ticket = nextTicket++;
    waiter.due = PassingQueue.dueTime(waiter.thread(), waiter.since, size++);
    if (queue.isEmpty()) { // It is new, or its last waiter has just given up.
      queue.lowestTicket = waiter.ticket;
      link(queue);
    }
    queue.add(waiter);
  }

  /** Takes a waiter out of its queue, if it is still there. */
  void remove(GuardWaiter waiter) {
    if (waiter.queue.remove(waiter)) {
      size--;
      if (waiter.queue.isEmpty()) {
        unlink(waiter.queue);
      }
    }
  }

  private void link(Queue queue) {
    Queue ahead = last;
    queue.previous = ahead;
    queue.next = null;
    last = queue;
    if (ahead == null) {
      first = queue;
    } else {
      ahead.next = queue;
    }
  }

  private void unlink(Queue queue) {
    Queue ahead = queue.previous;
    Queue behind = queue.next; // The link stays, for an owner that is looking at this queue now.
    queue.previous = null;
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
  }

  /** Returns the ticket that the next waiter will get. */
  long nextTicket() {
    return nextTicket;
  }

  /** Returns an estimate of how many threads wait for this very guard. */
  int waitingFor(BooleanSupplier guard) {
    Queue queue = find(guard);
    return queue == null ? 0 : queue.size();
  }

  /** Returns an estimate of how many threads wait for any guard. */
  int size() {
    return first == null ? 0 : size; // The volatile read keeps a polling loop honest.
  }
}
