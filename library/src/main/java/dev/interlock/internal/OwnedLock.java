package dev.interlock.internal;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.checked.Checks;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What all exclusive locks share: the forms of acquiring, the owner check and reentrancy. A
 * subclass is the algorithm alone.
 *
 * <p>The subclass sets the owner in the same method that takes or frees the lock, so that a stack
 * overflow cannot come between the two.
 */
@SuppressWarnings("serial") // See Synchronizer.
public abstract class OwnedLock extends Synchronizer {
  private final boolean reentrant;

  /** The owner's holds beyond the first. Only the owner touches it. */
  private int reentries;

  private Ownership ownership = Ownerships.of(this);

  /** Creates a free lock for the public class of this simple name. */
  protected OwnedLock(String kind, boolean reentrant, Waiting waiting) {
    super(kind, waiting);
    this.reentrant = reentrant;
  }

  /** Takes the lock and sets the owner, if the algorithm allows that without waiting. */
  protected abstract boolean tryTake(Thread current);

  /** Clears the owner and frees the lock, or hands it on. The caller is the owner. */
  protected abstract void give();

  /** Returns whether any thread holds the lock. It makes a volatile read. */
  public abstract boolean isLocked();

  /** Waits for the lock, after {@link #tryTake} has failed. */
  protected abstract Outcome take(Deadline deadline);

  /** Implements {@code Lock.lock}. */
  public final void lock() {
    if (!takeQuickly()) {
      lockSlowly(Deadline.UNINTERRUPTIBLE);
    }
  }

  /** Implements {@code Lock.lockInterruptibly}. */
  public final void lockInterruptibly() throws InterruptedException {
    Outcome.throwIfInterrupted();
    if (!takeQuickly()) {
      lockSlowly(Deadline.INTERRUPTIBLE).orThrow();
    }
  }

  /** Implements {@code Lock.tryLock}. */
  public final boolean tryLock() {
    return takeQuickly() || tryReenter() || (isChecked() && tryTakeChecked());
  }

  /** Implements the timed {@code Lock.tryLock}. */
  public final boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    long nanos = requireNonNull(unit, "unit").toNanos(time);
    Outcome.throwIfInterrupted();
    return tryLock()
        || (nanos > 0 && !isHeldByCurrentThread() && takeSlowly(Deadline.after(nanos)).orThrow());
  }

  /**
   * Acquires the lock unless the deadline comes first. It does not check for an early interrupt.
   */
  public final Outcome lock(Deadline deadline) {
    return takeQuickly() ? Outcome.GRANTED : lockSlowly(deadline);
  }

  /** The fast path. A checked lock has none. */
  private boolean takeQuickly() {
    return !isChecked() && tryTake(Thread.currentThread());
  }

  @CanIgnoreReturnValue
  private Outcome lockSlowly(Deadline deadline) {
    if (tryReenter()) {
      return Outcome.GRANTED;
    }
    if (isHeldByCurrentThread()) {
      throw new IllegalMonitorStateException(
          Threads.describe(Thread.currentThread())
              + " already holds "
              + label()
              + ", which is not reentrant");
    }
    return takeSlowly(deadline);
  }

  private Outcome takeSlowly(Deadline deadline) {
    if (!isChecked()) {
      return take(deadline);
    }
    Ownership.Attempt attempt = ownership.attempt(exclusiveMode(), deadline);
    Outcome outcome = tryTake(Thread.currentThread()) ? Outcome.GRANTED : take(deadline);
    if (outcome == Outcome.GRANTED) {
      attempt.succeeded();
    }
    return outcome;
  }

  private boolean tryTakeChecked() {
    Ownership.Attempt attempt = ownership.attempt(exclusiveMode(), null);
    boolean taken = tryTake(Thread.currentThread());
    if (taken) {
      attempt.succeeded();
    }
    return taken;
  }

  private boolean tryReenter() {
    if (!reentrant || !isHeldByCurrentThread()) {
      return false;
    }
    if (reentries == Integer.MAX_VALUE - 1) {
      throw new Error(label() + " cannot be held more than " + Integer.MAX_VALUE + " times");
    }
    reentries++;
    return true;
  }

  /** Implements {@code Lock.unlock}. */
  public final void unlock() {
    requireHeld();
    if (reentries > 0) {
      reentries--;
    } else {
      noteRelease();
      give();
    }
  }

  /**
   * Unlocks a lock whose {@link #give} runs the user's code. That may wait for other locks, so this
   * one counts as held until it is done.
   */
  public final void unlockThroughCallbacks() {
    if (isChecked() && holdCount() == 1) {
      JvmErrors.reserveStack(); // For striking out the hold, which must not fail.
      give();
      noteRelease();
    } else {
      unlock();
    }
  }

  /** Throws unless the current thread holds the lock. */
  public final void requireHeld() {
    if (!isHeldByCurrentThread()) {
      throw notHeld();
    }
  }

  private IllegalMonitorStateException notHeld() {
    return new IllegalMonitorStateException(
        Threads.describe(Thread.currentThread()) + " does not hold " + this);
  }

  /** Returns whether the current thread holds the lock. */
  public final boolean isHeldByCurrentThread() {
    // A plain read is enough: a thread becomes and stops being the owner only within its own calls.
    return getExclusiveOwnerThread() == Thread.currentThread();
  }

  /** Returns the current thread's holds. */
  public final int holdCount() {
    return isHeldByCurrentThread() ? reentries + 1 : 0;
  }

  /**
   * Reduces the owner's holds to one, ahead of a wait that gives up the lock, and returns how many
   * there were. {@link #restoreHolds} undoes it.
   */
  public final int suspendHolds() {
    int holds = reentries + 1;
    reentries = 0;
    return holds;
  }

  /** Gives an owner that has just regained the lock the holds that it had. */
  public final void restoreHolds(int holds) {
    reentries = holds - 1;
  }

  /** Returns the owner, or null. While the lock changes hands it may be null for a moment. */
  public final @Nullable Thread owner() {
    return isLocked() ? getExclusiveOwnerThread() : null;
  }

  // Diagnostics.

  /** Returns where to say who holds this lock. Outside checked mode it is a constant. */
  protected final Ownership ownership() {
    return Checks.ENABLED ? ownership : Ownerships.UNCHECKED;
  }

  /**
   * Makes a new lock report elsewhere: as a key, as one with another lock, or, if it is some
   * class's private detail, to {@link Ownerships#UNCHECKED}. Call it at once.
   */
  public final void reportTo(Ownership other) {
    ownership = other;
  }

  private boolean isChecked() {
    return Checks.ENABLED && ownership != Ownerships.UNCHECKED;
  }

  /** Returns what reports call the owner's hold. */
  protected Ownership.Mode exclusiveMode() {
    return Ownership.Mode.EXCLUSIVE;
  }

  /** Says that the owner is about to give up the lock for a wait. It may throw. */
  public final void prepareToRegain() {
    ownership().willRegain(exclusiveMode());
  }

  /** Says that the current thread's last hold is over, or about to be. */
  protected final void noteRelease() {
    if (isChecked()) {
      ownership.released(exclusiveMode());
    }
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of("exclusive", owner(), ownership(), exclusiveMode());
  }

  @Override
  public String toString() {
    Thread owner = owner();
    String state = owner == null ? "unlocked" : "locked by " + Threads.describe(owner);
    return label() + "[" + state + describeWaiters() + "]";
  }

  /** Returns what {@link #toString} says after the owner, such as {@code ", 2 waiting"}. */
  protected String describeWaiters() {
    return "";
  }
}
