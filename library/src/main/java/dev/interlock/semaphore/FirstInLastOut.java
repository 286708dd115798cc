package dev.interlock.semaphore;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Handles;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.Threads;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link Lightswitch}: the first thread in takes the {@link Room}, and the last
 * one out frees it.
 *
 * <pre>
 * count       meaning                                    an arrival
 * n > 0       n holds are in, and the room is taken      joins them with one compare-and-set
 * 0           nobody is in, and the room is not taken    takes the room
 * SWITCHING   one thread is taking or freeing the room   queues
 * </pre>
 *
 * <p><b>Admission:</b> a thread goes in at once while anyone is in, and otherwise when it, or the
 * thread that it queued behind, has taken the room. <b>Release:</b> the count goes down by one, and
 * the thread that would bring it to zero frees the room.
 *
 * <p>The switching thread is this object's exclusive owner. It holds no lock while it waits for the
 * room or runs the user's action. If the room is taken when it is done, everyone queued goes in. If
 * not, the oldest of them switches next.
 *
 * <p>A room that can be taken or freed in a few steps is dealt with under the queue lock. So a
 * thread that takes that lock and still sees {@code SWITCHING} really has something to wait for.
 *
 * <p>If the room is a {@link FifoSemaphore}, freeing it or giving up on it can let in a future. The
 * {@link Trampoline} keeps that future's callbacks back until the switch has ended. It plays no
 * part in admission.
 */
@SuppressWarnings("serial") // Never serialized.
final class FirstInLastOut extends Synchronizer {
  private static final VarHandle COUNT = Handles.field(MethodHandles.lookup(), "count", long.class);

  private static final long SWITCHING = -1;

  private final WaitQueue<Waiter> queue = new WaitQueue<>();
  private final Room room;
  private volatile long count;

  FirstInLastOut(Room room, Waiting waiting) {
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
   * If the room takes more than a few steps, this thread is left switching, and must see to it.
   */
  private boolean trySwitch(long from) {
    if (count != from) {
      return false;
    }
    boolean claimed = false;
    long after = from;
    lockQueue();
    try {
      claimed = COUNT.compareAndSet(this, from, SWITCHING);
      if (!claimed) {
        return false;
      }
      if (from == 0 ? room.takeQuickly() : room.freeQuickly()) {
        after = 1 - from;
      } else {
        setExclusiveOwnerThread(Thread.currentThread());
        after = SWITCHING;
      }
      return true;
    } finally {
      if (claimed) {
        count = after;
      }
      unlockQueue();
    }
  }

  private boolean isSwitching() {
    return getExclusiveOwnerThread() == Thread.currentThread();
  }

  boolean tryEnter() {
    return tryJoin() || enterSlowly(null) == Outcome.GRANTED;
  }

  @CanIgnoreReturnValue
  Outcome enter(Deadline deadline) {
    return tryJoin() ? Outcome.GRANTED : enterSlowly(deadline);
  }

  /** With no deadline this is a try, which never waits. */
  private Outcome enterSlowly(@Nullable Deadline deadline) {
    if (isSwitching()) {
      if (deadline == null || deadline.isTimed()) {
        return Outcome.TIMED_OUT; // A try form returns false.
      }
      throw misuse(" cannot enter from an action of ");
    }
    Waiter waiter = new Waiter(); // First, even for a try: a full stack or heap shows here.
    if (deadline != null) {
      room.runDeferredCallbacks(deadline);
    }
    while (!tryJoin()) {
      if (trySwitch(0)) {
        return isSwitching() ? takeRoom(deadline) : Outcome.GRANTED;
      }
      if (queueIfSwitching(deadline == null ? null : waiter)) {
        Outcome outcome = deadline == null ? Outcome.TIMED_OUT : await(waiter, deadline);
        return outcome == Outcome.GRANTED && isSwitching() ? takeRoom(deadline) : outcome;
      }
    }
    return Outcome.GRANTED;
  }

  /** Returns whether a thread is switching, and then queues the waiter, if there is one. */
  private boolean queueIfSwitching(@Nullable Waiter waiter) {
    lockQueue();
    try {
      boolean switching = count == SWITCHING; // It ends only under the queue lock.
      if (switching && waiter != null) {
        queue.add(waiter);
      }
      return switching;
    } finally {
      unlockQueue();
    }
  }

  private Outcome takeRoom(@Nullable Deadline deadline) {
    Outcome outcome = Outcome.TIMED_OUT;
    Trampoline callbacks = null;
    try {
      callbacks = room.deferCallbacks(); // Giving up can let in a future.
      if (deadline != null) {
        outcome = room.take(deadline);
      } else if (room.tryTake()) {
        outcome = Outcome.GRANTED;
      }
      return outcome;
    } finally {
      endSwitch(outcome == Outcome.GRANTED);
      if (callbacks != null) {
        Trampoline.close(callbacks);
      }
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
    if (!trySwitch(1)) {
      return false;
    }
    if (!isSwitching()) {
      return true;
    }
    boolean freed = false;
    Trampoline callbacks = null;
    try {
      callbacks = room.deferCallbacks();
      room.free();
      freed = true;
      return true;
    } finally {
      endSwitch(!freed);
      if (callbacks != null) {
        Trampoline.close(callbacks);
      }
    }
  }

  /** Ends this thread's switching. If the room is taken, this thread is in it. */
  private void endSwitch(boolean roomIsTaken) {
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
        + (seen == SWITCHING ? "switching" : seen + " in")
        + ", "
        + queue.size()
        + " waiting]";
  }
}
