package dev.interlock.semaphore;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Handles;
import dev.interlock.internal.JvmErrors;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.Threads;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link Lightswitch}: a count of those inside, and a queue at the door.
 *
 * <pre>
 * count   meaning                                      an arrival
 * n > 0   n holds are in, and the room is taken        joins them with one compare-and-set
 * 0       nobody is in, and the room is not taken      goes to the switch
 * BUSY    one thread is taking or freeing the room     queues
 * </pre>
 *
 * <p>The thread at the switch holds no lock while it waits for the room or runs the user's action.
 * If the room is taken when it is done, everyone queued goes in. If not, the oldest of them goes to
 * the switch.
 *
 * <p>A room that can be taken or freed in a few steps is dealt with under the queue lock, and
 * nobody goes to the switch. So whoever finds the count busy under the queue lock really has
 * something to wait for.
 */
@SuppressWarnings("serial") // Never serialized.
final class Occupancy extends Synchronizer {
  private static final VarHandle COUNT = Handles.field(MethodHandles.lookup(), "count", long.class);

  private static final long BUSY = -1;

  private final WaitQueue<Waiter> queue = new WaitQueue<>();
  private final Room room;
  private volatile long count;

  Occupancy(Room room, Waiting waiting) {
    super("Lightswitch", waiting);
    this.room = room;
  }

  private boolean tryJoin() {
    for (long seen = count; seen > 0; seen = count) {
      if (COUNT.compareAndSet(this, seen, seen + 1)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Goes from nobody in to one, or from one to nobody, and returns false if the count was another.
   * If the room takes more than a few steps, this thread is left at the switch to see to it.
   */
  private boolean trySwitch(long from) {
    if (count != from) {
      return false;
    }
    boolean busy = false;
    long after = from;
    lockQueue();
    try {
      busy = COUNT.compareAndSet(this, from, BUSY);
      if (!busy) {
        return false;
      }
      if (from == 0 ? room.takeQuickly() : room.freeQuickly()) {
        after = 1 - from;
      } else {
        setExclusiveOwnerThread(Thread.currentThread());
        after = BUSY;
      }
      return true;
    } finally {
      if (busy) {
        count = after;
      }
      unlockQueue();
    }
  }

  private boolean isAtSwitch() {
    return getExclusiveOwnerThread() == Thread.currentThread();
  }

  boolean tryEnter() {
    while (!tryJoin()) {
      Supplier<Outcome> attempt = () -> room.tryTake() ? Outcome.GRANTED : Outcome.TIMED_OUT;
      JvmErrors.reserveStack();
      if (trySwitch(0)) {
        return !isAtSwitch() || takeRoom(attempt) == Outcome.GRANTED;
      }
      if (queueIfBusy(null)) {
        return false;
      }
    }
    return true;
  }

  @CanIgnoreReturnValue
  Outcome enter(Deadline deadline) {
    return tryJoin() ? Outcome.GRANTED : enterSlowly(deadline);
  }

  private Outcome enterSlowly(Deadline deadline) {
    if (isAtSwitch()) {
      if (deadline.isTimed()) {
        return Outcome.TIMED_OUT; // A try form returns false.
      }
      throw misuse(" cannot enter from an action of ");
    }
    Supplier<Outcome> attempt = () -> room.take(deadline);
    Waiter waiter = new Waiter();
    while (!tryJoin()) {
      if (trySwitch(0)) {
        return isAtSwitch() ? takeRoom(attempt) : Outcome.GRANTED;
      }
      if (queueIfBusy(waiter)) {
        Outcome outcome = await(waiter, deadline);
        return outcome == Outcome.GRANTED && isAtSwitch() ? takeRoom(attempt) : outcome;
      }
    }
    return Outcome.GRANTED;
  }

  /** Returns whether a thread is at the switch, and then queues the waiter, if there is one. */
  private boolean queueIfBusy(@Nullable Waiter waiter) {
    lockQueue();
    try {
      boolean busy = count == BUSY; // It ends only under the queue lock.
      if (busy && waiter != null) {
        queue.add(waiter);
      }
      return busy;
    } finally {
      unlockQueue();
    }
  }

  private Outcome takeRoom(Supplier<Outcome> attempt) {
    Outcome outcome = Outcome.TIMED_OUT;
    try {
      outcome = attempt.get();
      return outcome;
    } finally {
      leaveSwitch(outcome == Outcome.GRANTED);
    }
  }

  void leave() {
    while (true) {
      long seen = count;
      if (seen <= 0) {
        throw misuse(" cannot leave, because nobody is in ");
      }
      if (seen == 1 ? tryLeaveLast() : COUNT.compareAndSet(this, seen, seen - 1)) {
        return;
      }
    }
  }

  private boolean tryLeaveLast() {
    JvmErrors.reserveStack();
    if (!trySwitch(1)) {
      return false;
    }
    if (!isAtSwitch()) {
      return true;
    }
    boolean freed = false;
    try {
      room.free();
      freed = true;
      return true;
    } finally {
      leaveSwitch(!freed);
    }
  }

  /** Ends this thread's turn at the switch. If the room is taken, this thread is in it. */
  private void leaveSwitch(boolean roomIsTaken) {
    lockQueue();
    try {
      Waiter successor = roomIsTaken ? null : queue.poll();
      if (successor != null) {
        setExclusiveOwnerThread(successor.thread());
        grant(successor);
      } else {
        setExclusiveOwnerThread(null);
        count = roomIsTaken ? 1L + queue.size() : 0;
        grantAll(queue);
      }
    } finally {
      unlockQueue();
    }
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of("shared");
  }

  @Override
  protected void withdraw(Waiter waiter) {
    queue.remove(waiter);
  }

  private IllegalMonitorStateException misuse(String problem) {
    return new IllegalMonitorStateException(
        Threads.describe(Thread.currentThread()) + problem + this);
  }

  long inside() {
    return Math.max(count, 0);
  }

  @Override
  public String toString() {
    long seen = count;
    return label()
        + "["
        + (seen == BUSY ? "switching" : seen + " in")
        + ", "
        + queue.size()
        + " waiting]";
  }
}
