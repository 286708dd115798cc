package dev.interlock.lock;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.HoldableLock;
import dev.interlock.Waiting;
import dev.interlock.internal.ConditionQueue;
import dev.interlock.internal.Handles;
import dev.interlock.internal.JvmErrors;
import dev.interlock.internal.QueuedLock;
import dev.interlock.internal.Waiter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.TimeUnit;

/**
 * An owner-checking lock that never parks. A waiter tries again and again, pausing longer each
 * time, and in the end yields between tries.
 *
 * <p><b>Do not use it</b> unless the critical section is a few instructions that never block and
 * every thread has a core of its own. Each waiter burns a CPU, on a condition too. There is no
 * order, so a waiter can starve. And unlike a kernel, a Java program cannot stop the owner from
 * being descheduled while others spin. {@link SleepLock} is nearly always the better choice.
 *
 * <pre>{@code
 * SpinLock lock = new SpinLock();
 * long[] range = new long[2];
 * lock.lock();
 * try {
 *   range[0]++;
 *   range[1]++;
 * } finally {
 *   lock.unlock();
 * }
 * }</pre>
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="exclusion">Mutual exclusion
 *   <dd>At most one thread holds the lock.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does before it unlocks happens-before what the next owner does after it
 *       locks.
 *   <dt id="never-parks">Never parks
 *   <dd>A waiting platform thread stays runnable. For virtual threads see {@link Waiting#SPIN}.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No thread stays waiting for a lock that is free.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A waiter that times out or is interrupted acquires nothing and holds nobody up.
 *   <dt id="ownership">Ownership
 *   <dd>An unlock by any thread but the owner, or a second lock by the owner, throws {@link
 *       IllegalMonitorStateException} and changes nothing. The owner's {@code tryLock} returns
 *       false.
 *   <dt id="conditions">Conditions
 *   <dd>They keep the promises of {@link dev.interlock.HoldableLock.TimedCondition}.
 * </dl>
 *
 * <h2>Differences from {@link java.util.concurrent.locks.ReentrantLock}</h2>
 *
 * <ul>
 *   <li>{@link #unlock} is a release, not a full fence: a read that follows it may be made while
 *       others still see the lock as held. So "unlock, then look for work" can miss the work of a
 *       thread that adds it and then fails in {@link #tryLock()}. Call {@link
 *       VarHandle#fullFence()} after the unlock, or use a {@link SleepLock}.
 *   <li>It is not reentrant and not serializable, and has no queue to query.
 * </ul>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/lock/SpinLock.html">SpinLock.java</a>. The <a
 * href="{@docRoot}/textbook/spin-lock.html">textbook</a> has its plain form.
 */
public final class SpinLock implements HoldableLock {
  static {
    JvmErrors.rehearse(new SpinLock());
  }

  private final TestAndSet algorithm = new TestAndSet();

  /** Creates a free lock. */
  public SpinLock() {}

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public SpinLock named(String name) {
    algorithm.setName(name);
    return this;
  }

  @Override
  public void lock() {
    algorithm.lock();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    algorithm.lockInterruptibly();
  }

  @Override
  public boolean tryLock() {
    return algorithm.tryLock();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return algorithm.tryLock(time, unit);
  }

  @Override
  public void unlock() {
    algorithm.unlock();
  }

  @Override
  public TimedCondition newCondition() {
    return new ConditionQueue(algorithm, this);
  }

  /** {@return whether any thread holds the lock} */
  public boolean isLocked() {
    return algorithm.isLocked();
  }

  /** {@return whether the current thread holds the lock} */
  public boolean isHeldByCurrentThread() {
    return algorithm.isHeldByCurrentThread();
  }

  /** {@return the lock's name and its owner} */
  @Override
  public String toString() {
    return algorithm.toString();
  }

  /**
   * The algorithm: test, then test-and-set. Whoever changes the word from zero to one has the lock,
   * and a store of zero frees it. Waiters only read the word until it looks free.
   */
  @SuppressWarnings("serial") // Never serialized.
  private static final class TestAndSet extends QueuedLock {
    private static final VarHandle TAKEN =
        Handles.field(MethodHandles.lookup(), "taken", int.class);

    /** One while a thread holds the lock, and else zero. */
    private volatile int taken;

    TestAndSet() {
      super("SpinLock", /* reentrant= */ false, Waiting.SPIN);
    }

    @Override
    protected boolean tryTake(Thread current) {
      if (taken == 0 && TAKEN.compareAndSet(this, 0, 1)) {
        setExclusiveOwnerThread(current);
        return true;
      }
      return false;
    }

    @Override
    protected void give() {
      setExclusiveOwnerThread(null);
      try {
        // Publishes the critical section; pairs with compareAndSet in tryTake(). Nobody sleeps, so
        // there is no waiter to look for and no need of a fence.
        TAKEN.setRelease(this, 0);
      } catch (StackOverflowError e) {
        taken = 0; // Needs no stack.
      }
    }

    @Override
    protected Waiter newWaiter() {
      return new SpinningWaiter();
    }

    @Override
    protected void enqueue(Waiter waiter) {
      ((SpinningWaiter) waiter).mayTry = true;
    }

    @Override
    protected void withdraw(Waiter waiter) {
      // There is no queue to leave.
    }

    @Override
    public boolean isLocked() {
      return taken != 0;
    }

    private final class SpinningWaiter extends Waiter {
      /** False while the thread waits for a condition's signal. */
      volatile boolean mayTry;

      @Override
      protected boolean isReady() {
        return mayTry && tryTake(thread());
      }
    }
  }
}
