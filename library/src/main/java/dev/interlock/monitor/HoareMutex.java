package dev.interlock.monitor;

import dev.interlock.Waiting;
import dev.interlock.internal.ConditionQueue;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Threads;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link HoareMonitor}: signal and urgent wait. It is a {@link Mutex} with a
 * second queue, for suspended signallers, that is served first.
 *
 * <pre>
 * queue           a thread joins it by   and gets the mutex
 * a condition's   waiting                from a signal of that condition, oldest first
 * urgent          signalling a waiter    when the owner leaves or waits, oldest first
 * the mutex's     entering               when the owner leaves or waits and nobody is urgent
 * </pre>
 *
 * <p>The first two are hand-offs: the mutex is never free in between, so no newcomer can change
 * what the signaller saw. The last is the mutex's own rule, bounded passing or first in, first out.
 *
 * <p>A signal takes the waiter off its condition and makes it the owner in one step under the queue
 * lock. A waiter that gives up moves from the condition to the mutex's queue under the same lock,
 * so it is either signalled and the owner, or passed over for the next.
 */
@SuppressWarnings("serial") // See Synchronizer.
final class HoareMutex extends Mutex {
  /** Only owners change it, because a signaller never gives up. */
  private final WaitQueue<Waiter> urgent = new WaitQueue<>();

  HoareMutex(boolean fair, Waiting waiting) {
    super("HoareMonitor", /* reentrant= */ true, fair, waiting);
  }

  /** Lends the mutex to the condition's oldest waiter, and returns whether there was one. */
  boolean signal(ConditionQueue condition) {
    if (condition.length() == 0) {
      return false;
    }
    prepareToRegain();
    // Run out of stack or heap now, if at all: after the hand-off there is no way but back in.
    Waiter signaller = new Waiter();
    int holds = suspendHolds();
    boolean signalled = handToOldest(condition, signaller);
    if (signalled) {
      awaitRegardless(signaller);
    }
    restoreHolds(holds);
    return signalled;
  }

  /** Unlocks in favor of the condition's oldest waiter, and returns whether there was one. */
  boolean signalAndUnlock(ConditionQueue condition) {
    requireHeld();
    if (holdCount() > 1) {
      throw new IllegalMonitorStateException(
          Threads.describe(Thread.currentThread())
              + " cannot signal and leave "
              + label()
              + ", which it has entered "
              + holdCount()
              + " times");
    }
    if (condition.length() > 0 && handToOldest(condition, null)) {
      noteRelease();
      return true;
    }
    unlock();
    return false;
  }

  private boolean handToOldest(ConditionQueue condition, @Nullable Waiter signaller) {
    lockQueue();
    try {
      Waiter oldest = condition.poll();
      if (oldest == null) {
        return false; // The last one has just given up.
      }
      if (signaller != null) {
        urgent.add(signaller);
      }
      handTo(oldest);
      return true;
    } finally {
      unlockQueue();
    }
  }

  /** The release, by leaving or by waiting: a suspended signaller comes before all others. */
  @Override
  protected void give() {
    Waiter signaller = urgent.first();
    if (signaller == null) {
      super.give();
      return;
    }
    lockQueue();
    try {
      urgent.remove(signaller);
      handTo(signaller);
    } finally {
      unlockQueue();
    }
  }

  @Override
  protected String describeWaiters() {
    return ", " + queueLength() + " entering, " + urgent.size() + " signalling";
  }
}
