package dev.interlock.internal;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.HoldableLock;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Date;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * A condition of any {@link QueuedLock}.
 *
 * <p>A signal wakes nobody. It moves the oldest waiter from this queue into the lock's, where it
 * sleeps on until the lock is its own. A waiter that gives up makes the same move by itself. Both
 * happen under the lock's queue lock, so exactly one of them finds the waiter still here, and a
 * signal is never spent on a waiter that gave up.
 */
// The loop is the caller's. No field is written, yet none is transient: copiers skip those.
@SuppressWarnings({"WaitNotInLoop", "serial"})
public final class ConditionQueue implements HoldableLock.TimedCondition, Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** A field, because the first use of a literal takes heap. */
  private static final String MODE = "condition";

  private final QueuedLock lock;
  private final Object face;
  private final WaitQueue<Waiter> sleepers = new WaitQueue<>();

  /** Its own, because waits for a signal say nothing about the length of waits for the lock. */
  private final Spinner spinner;

  /**
   * Creates a condition.
   *
   * @param face the public object that the lock serves; the condition can be serialized if that is
   *     a serializable {@link Lock}
   */
  public ConditionQueue(QueuedLock lock, Object face) {
    this.lock = lock;
    this.face = face;
    this.spinner = new Spinner(lock.waiting());
  }

  /** Returns a user's condition as what it is, provided that it belongs to this lock. */
  public static ConditionQueue of(QueuedLock lock, Condition condition) {
    if (requireNonNull(condition, "condition") instanceof ConditionQueue queue
        && queue.lock == lock) {
      return queue;
    }
    throw new IllegalArgumentException(condition + " is not a condition of " + lock.label());
  }

  @Override
  public void await() throws InterruptedException {
    await(Deadline.INTERRUPTIBLE).orThrow();
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    return await(Deadline.after(unit.toNanos(time))).orThrow();
  }

  /**
   * Releases the lock, waits for a signal or the deadline, and takes the lock again.
   *
   * @return {@code GRANTED} if the thread was signalled
   */
  @CanIgnoreReturnValue
  public Outcome await(Deadline deadline) {
    lock.requireHeld();
    if (deadline.isInterruptible() && Thread.currentThread().isInterrupted()) {
      return Outcome.INTERRUPTED;
    }
    lock.prepareToRegain();
    // Run out of stack or heap now, if at all: after give() there is no leaving without the lock.
    Waiter waiter = lock.newWaiter();
    waiter.markAsEvent();
    lock.lockQueue();
    try {
      sleepers.add(waiter);
    } finally {
      lock.unlockQueue();
    }
    int holds = lock.suspendHolds();
    lock.give();
    lock.wakeSuccessor();

    Trace trace = Trace.beginRegaining(lock, waiter, MODE);
    Outcome outcome = null;
    try {
      outcome =
          spinner.spin(waiter, deadline)
              ? Outcome.GRANTED
              : Synchronizer.park(waiter, deadline, this);
    } finally {
      if (outcome != Outcome.GRANTED) {
        if (!moveToLock(waiter)) {
          outcome = Outcome.GRANTED; // A signal came first.
        }
        lock.awaitRegardless(waiter);
      }
      waiter.forEvent = false;
      lock.finishTaking(waiter, Deadline.UNINTERRUPTIBLE);
      lock.restoreHolds(holds);
      Trace.end(trace, outcome);
    }
    return outcome;
  }

  @Override
  public void awaitUninterruptibly() {
    await(Deadline.UNINTERRUPTIBLE);
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    long start = System.nanoTime();
    boolean signalled = await(Deadline.after(nanos)).orThrow();
    long left = Math.max(nanos, 0) - (System.nanoTime() - start);
    // A caller that took a signal for a time-out would leave, and the signal would be lost.
    return signalled ? Math.max(left, 1) : left;
  }

  @Override
  @SuppressWarnings("JavaUtilDate") // The interface asks for it.
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    return await(Deadline.at(deadline.getTime())).orThrow();
  }

  /** Moves a waiter into the lock's queue, and returns false if it had been moved already. */
  private boolean moveToLock(Waiter waiter) {
    lock.lockQueue();
    try {
      if (!sleepers.remove(waiter)) {
        return false;
      }
      lock.enqueue(waiter);
      return true;
    } finally {
      lock.unlockQueue();
    }
  }

  @Override
  public void signal() {
    lock.requireHeld();
    Waiter oldest = sleepers.first();
    while (oldest != null && !moveToLock(oldest)) {
      oldest = sleepers.first();
    }
  }

  @Override
  public void signalAll() {
    lock.requireHeld();
    for (Waiter oldest = sleepers.first(); oldest != null; oldest = sleepers.first()) {
      moveToLock(oldest);
    }
  }

  /**
   * Takes out the oldest waiter and returns it, or null. The owner calls it under the queue lock,
   * and hands the lock to that waiter before it frees the queue lock.
   */
  public @Nullable Waiter poll() {
    return sleepers.poll();
  }

  /** Returns how many threads wait for a signal. The caller must hold the lock. */
  public int length() {
    lock.requireHeld();
    return sleepers.size();
  }

  /** Returns the threads that wait for a signal, oldest first. The caller must hold the lock. */
  public List<Thread> threads() {
    lock.requireHeld();
    return lock.threadsIn(sleepers);
  }

  @Override
  public String toString() {
    return "Condition of " + lock.label() + "[" + sleepers.size() + " waiting]";
  }

  @Serial
  private Object writeReplace() throws NotSerializableException {
    if (face instanceof Lock owner && face instanceof Serializable) {
      return new SerialForm(owner);
    }
    throw new NotSerializableException(toString());
  }

  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw new InvalidObjectException("a condition is read through its serial form");
  }

  /** Streams name this class and its components, so they must stay as they are. */
  private record SerialForm(Lock lock) implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      try {
        if (lock instanceof HoldableLock ours) {
          return ours.newCondition();
        }
      } catch (UnsupportedOperationException readLock) {
        // Refused below.
      }
      throw new InvalidObjectException("a condition cannot belong to " + lock);
    }
  }
}
