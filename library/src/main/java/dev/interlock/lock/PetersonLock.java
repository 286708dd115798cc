package dev.interlock.lock;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.HoldableLock;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Handles;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.OwnedLock;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Threads;
import dev.interlock.internal.Waiter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Peterson's lock for two threads, which keeps them apart by loads and stores alone. Each thread
 * uses its own side.
 *
 * <p>A side raises its flag, offers to go second, and waits while the other's flag is up and the
 * offer still stands. That works only if a thread's stores are visible before its next load, so
 * every access is volatile: release stores and acquire loads are not enough, even on x86.
 *
 * <p><b>Do not use it</b> in production. It serves two threads only, its waiter burns a CPU, and
 * its fences cost more than the one atomic instruction that other locks need. Use {@link
 * SleepLock}. The sides have no conditions, and if both call {@code tryLock()} at the same instant,
 * both may fail.
 *
 * <p>The algorithm is right only while one thread at a time uses a side. To catch a second one, a
 * flag is raised by compare-and-set, which plays no part in choosing between the sides.
 *
 * <pre>{@code
 * PetersonLock lock = new PetersonLock();
 * int[] count = new int[1];
 * for (Lock side : List.of(lock.left(), lock.right())) {
 *   new Thread(() -> {
 *     side.lock();
 *     try {
 *       count[0]++;
 *     } finally {
 *       side.unlock();
 *     }
 *   }).start();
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
 *   <dt id="bounded-overtaking">Bounded overtaking
 *   <dd>Once a side waits, the other enters at most once before it.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No thread stays waiting for a lock that is free.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A waiter that times out or is interrupted acquires nothing and holds nobody up.
 *   <dt id="ownership">Ownership
 *   <dd>An unlock by any thread but the owner, or a second lock by the owner, throws {@link
 *       IllegalMonitorStateException} and changes nothing. The owner's {@code tryLock} returns
 *       false. A thread that asks for a side which another holds or waits on is refused in the same
 *       ways. A side that is not in use may pass from thread to thread.
 * </dl>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/lock/PetersonLock.html">PetersonLock.java</a>. The <a
 * href="{@docRoot}/textbook/peterson-lock.html">textbook</a> has its plain form.
 */
public final class PetersonLock {
  private final View left = new View(new Flag(this));
  private final View right = new View(new Flag(this));

  /** The side that last offered to go second. */
  private volatile @Nullable Flag polite;

  /** Creates a free lock. */
  public PetersonLock() {
    right.flag.labelAs(left.flag);
    right.flag.reportAsOneWith(left.flag);
  }

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public PetersonLock named(String name) {
    left.flag.setName(name);
    return this;
  }

  /** {@return the lock of one thread} */
  public HoldableLock left() {
    return left;
  }

  /** {@return the lock of the other thread} */
  public HoldableLock right() {
    return right;
  }

  /** {@return the lock's name and its owner} */
  @Override
  public String toString() {
    return (right.flag.owner() == null ? left : right).toString();
  }

  /**
   * The algorithm, as one side runs it. Its state is the two flags and {@code polite}.
   *
   * <pre>
   * lock:    raise this flag
   *          polite = this
   *          wait until the other flag is down, or polite != this
   * unlock:  lower this flag
   * </pre>
   *
   * <p>If both flags are up, the side that wrote {@code polite} last waits. A waiter that gives up
   * lowers its flag.
   */
  @SuppressWarnings("serial") // Never serialized.
  private static final class Flag extends OwnedLock {
    private static final VarHandle RAISED_BY =
        Handles.field(MethodHandles.lookup(), "raisedBy", Thread.class);

    private final PetersonLock pair;

    /** The thread that wants or holds the lock through this side. Null is a lowered flag. */
    private volatile @Nullable Thread raisedBy;

    Flag(PetersonLock pair) {
      super("PetersonLock", /* reentrant= */ false, Waiting.SPIN);
      this.pair = pair;
    }

    private Flag other() {
      return this == pair.left.flag ? pair.right.flag : pair.left.flag;
    }

    /** Raises the flag, unless this side is in use. */
    private boolean raise(Thread current) {
      return RAISED_BY.compareAndSet(this, (Thread) null, current);
    }

    private boolean mayEnter() {
      return other().raisedBy == null || pair.polite != this;
    }

    @Override
    protected boolean tryTake(Thread current) {
      if (!raise(current)) {
        return false;
      }
      boolean entered = false;
      try {
        pair.polite = this;
        if (mayEnter()) {
          setExclusiveOwnerThread(current);
          entered = true;
        }
        return entered;
      } finally {
        if (!entered) {
          raisedBy = null;
        }
      }
    }

    @Override
    protected Outcome take(Deadline deadline) {
      Thread current = Thread.currentThread();
      Waiter waiter =
          new Waiter() {
            @Override
            protected boolean isReady() {
              return mayEnter();
            }
          };
      Outcome outcome = Outcome.TIMED_OUT;
      if (other().isHeldByCurrentThread() || !raise(current)) {
        return refuse(deadline);
      }
      try {
        pair.polite = this;
        outcome = await(waiter, deadline);
        return outcome;
      } finally {
        if (outcome == Outcome.GRANTED) {
          setExclusiveOwnerThread(current);
        } else {
          raisedBy = null;
        }
      }
    }

    private Outcome refuse(Deadline deadline) {
      if (deadline.isTimed()) {
        return Outcome.TIMED_OUT; // A try form returns false.
      }
      String problem =
          other().isHeldByCurrentThread()
              ? " already holds the other side of " + pair
              : " asked for a side that another thread is using in " + pair + "; use a SleepLock";
      throw new IllegalMonitorStateException(Threads.describe(Thread.currentThread()) + problem);
    }

    @Override
    protected void give() {
      setExclusiveOwnerThread(null);
      raisedBy = null;
    }

    @Override
    protected void withdraw(Waiter waiter) {
      // There is no queue to leave.
    }

    @Override
    protected Purpose purposeOf(Waiter waiter) {
      return Purpose.of("exclusive", other().owner(), ownership(), exclusiveMode());
    }

    void reportAsOneWith(Flag other) {
      reportTo(other.ownership());
    }

    @Override
    public boolean isLocked() {
      return raisedBy != null && getExclusiveOwnerThread() != null;
    }
  }

  /** One side as a lock. */
  private static final class View implements HoldableLock {
    final Flag flag;

    View(Flag flag) {
      this.flag = flag;
    }

    @Override
    public void lock() {
      flag.lock();
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      flag.lockInterruptibly();
    }

    @Override
    public boolean tryLock() {
      return flag.tryLock();
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      return flag.tryLock(time, unit);
    }

    @Override
    public void unlock() {
      flag.unlock();
    }

    @Override
    public TimedCondition newCondition() {
      throw new UnsupportedOperationException(flag.label() + " has no conditions");
    }

    @Override
    public String toString() {
      return flag.toString();
    }
  }
}
