package dev.interlock.readwrite;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import java.io.Serial;
import java.io.Serializable;
import java.util.concurrent.TimeUnit;

/**
 * The replacement for {@link java.util.concurrent.locks.ReentrantReadWriteLock}: a read-write lock
 * that starves nobody and whose reads scale. A running thread may pass sleeping ones for a short
 * time, which keeps the lock busy when there are more threads than cores.
 *
 * <pre>{@code
 * Map<String, String> prices = new HashMap<>();
 * SleepReadWriteLock lock = new SleepReadWriteLock();
 * try (Hold writing = lock.writeLock().hold()) {
 *   prices.put("tea", "2.50");
 * }
 * try (Hold reading = lock.readLock().hold()) {
 *   System.out.println(prices.get("tea"));
 * }
 * }</pre>
 *
 * <p>A thread that reads in order to decide whether to write takes the {@link #upgradableLock}.
 *
 * <h2>Guarantees</h2>
 *
 * <p>The first three describe the default lock, the fourth the fair one, and the rest both. An
 * upgrade goes ahead of the orders that they state.
 *
 * <dl>
 *   <dt id="fifo">Waiters enter oldest first
 *   <dd>Readers and writers <a href="package-summary.html#waiting">wait</a> in one line. A waiter
 *       passes another only if that is a virtual thread that has not come for its turn.
 *   <dt id="no-starvation">No starvation
 *   <dd>Newcomers may pass a waiter for about a millisecond, plus a quarter of a millisecond for
 *       each waiter that was ahead of it when it queued, besides the time for which they hold the
 *       lock. (In a burst of unlocks microseconds apart, it may be up to 32 unlocks later.) A
 *       writer that is the oldest waiter and waits for readers keeps new readers out.
 *   <dt id="pinning">No stall on pinned carriers
 *   <dd>A <a href="../package-summary.html#pinned">pinned</a> virtual thread gets a free lock even
 *       if the oldest waiter has no carrier to run on. The {@link #upgradableLock} is not free
 *       while another thread waits for it behind a writer, nor is any lock while an upgrade waits.
 *   <dt id="phase-fair">Phases alternate, when fair
 *   <dd>A fair lock keeps the order of a {@link PhaseFairReadWriteLock}, and like that one it can
 *       <a href="../package-summary.html#pinned">stall when every carrier is pinned</a>.
 *   <dt id="exclusion">Exclusion
 *   <dd>While a thread holds the write lock, no other thread holds any of the locks.
 *   <dt id="sharing">Sharing
 *   <dd>Any number of threads read together, and so do queued readers with no writer between them.
 *   <dt id="visibility">Visibility
 *   <dd>What a writer does before it unlocks happens-before what later readers and writers do, and
 *       what a reader does before it unlocks happens-before what later writers do.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No thread stays waiting once it may enter. When a burst of unlocks ends, the oldest waiter
 *       may take a tenth of a millisecond to notice.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A waiter that times out or is interrupted acquires nothing, and lets in those whom it alone
 *       kept out.
 *   <dt id="ownership">Ownership
 *   <dd>Holds belong to threads. Any other unlock throws {@link IllegalMonitorStateException} and
 *       changes nothing.
 *   <dt id="reentrancy">Reentrancy
 *   <dd>A thread takes a lock that it holds again at once, whoever waits.
 *   <dt id="downgrade">Downgrade, but no upgrade of a plain read
 *   <dd>The writer may take the read lock, and keep it after it stops writing. A reader that asks
 *       for the write lock gets {@link IllegalMonitorStateException}, or false from a try form, at
 *       once, and keeps its read holds.
 *   <dt id="upgradable">Upgradable reads
 *   <dd>One thread at a time holds the upgradable lock. It shares with readers and excludes
 *       writers, and sees what its earlier holders did. Threads that wait for it keep no reader
 *       out, and neither they nor the writers starve.
 *   <dt id="upgrade">No writer between
 *   <dd>That thread may take the write lock. It keeps new readers out, waits for the others to
 *       leave and goes ahead of every waiter, so what it has read is still true. If it times out or
 *       is interrupted, it still has all its holds.
 *   <dt id="conditions">Conditions
 *   <dd>Those of the write lock keep the promises of {@link
 *       dev.interlock.HoldableLock.TimedCondition}. A wait gives up the writer's read holds and
 *       upgradable holds too.
 *   <dt id="footprint">Footprint
 *   <dd>A lock that was never contended takes under 256 bytes, with compressed references, until
 *       {@link #upgradableLock} is first called. It keeps nothing of past threads, and a thread
 *       keeps nothing of past locks.
 * </dl>
 *
 * <h2>Differences from {@link java.util.concurrent.locks.ReentrantReadWriteLock}</h2>
 *
 * <ul>
 *   <li>The default lock starves nobody.
 *   <li>Fair means phase-fair, not the order of arrival: when a writer unlocks, all queued readers
 *       enter, even those that came after the next writer.
 *   <li>{@code tryLock()} keeps the same rules as {@code lock()}. So it can refuse a new reader
 *       because a writer waits, and refuse a free lock that is being kept for a waiter.
 *   <li>A reader that asks to write gets an exception instead of waiting for ever, or false at once
 *       from a timed try. The {@link #upgradableLock} is for that.
 *   <li>Each thread may have {@link Integer#MAX_VALUE} holds of each lock, and the number of
 *       readers has no limit.
 *   <li>Once readers have collided, each counts itself in a cache line of its own, so reads scale
 *       with the cores. The lock then grows by 256 to 512 bytes for each CPU, to 8.5 kB at most.
 *   <li>The class is final, and the queries that are protected there are public here.
 *   <li>{@link #toString} has its own format.
 * </ul>
 *
 * <p>As with that class, a deserialized lock is free, and its three locks can be serialized too.
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/readwrite/BoundedPassing.html">BoundedPassing.java</a>. The
 * <a href="{@docRoot}/textbook/no-starvation.html">textbook</a> has its plain form.
 *
 * <p>That of a fair lock is in <a
 * href="{@docRoot}/source/dev/interlock/readwrite/PhaseFair.html">PhaseFair.java</a>, and that of
 * the upgradable lock in <a
 * href="{@docRoot}/source/dev/interlock/readwrite/UpgradableReads.html">UpgradableReads.java</a>.
 */
public final class SleepReadWriteLock extends AbstractReadWriteLock {
  @Serial private static final long serialVersionUID = 1;

  /** Not written: the serial form makes it anew. */
  private final ReadLock readLock = new ReadLock(algorithm);

  /** Not written: the serial form makes it anew. */
  private final WriteLock writeLock = new WriteLock(algorithm);

  /** Creates a lock that lets newcomers pass a waiter for a short time. */
  public SleepReadWriteLock() {
    this(false);
  }

  /**
   * Creates a lock.
   *
   * @param fair whether readers and writers take turns strictly, as in a {@link
   *     PhaseFairReadWriteLock}
   */
  public SleepReadWriteLock(boolean fair) {
    this(fair, Waiting.ADAPTIVE);
  }

  /**
   * Creates a lock that lets newcomers pass a waiter for a short time.
   *
   * @param waiting how threads wait
   */
  public SleepReadWriteLock(Waiting waiting) {
    this(false, waiting);
  }

  /**
   * Creates a lock.
   *
   * @param fair whether readers and writers take turns strictly, as in a {@link
   *     PhaseFairReadWriteLock}
   * @param waiting how threads wait
   */
  public SleepReadWriteLock(boolean fair, Waiting waiting) {
    super(fair ? Rule.FAIR_SLEEP : Rule.SLEEP, waiting);
  }

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public SleepReadWriteLock named(String name) {
    algorithm.setName(name);
    return this;
  }

  @Override
  Rule rule() {
    return isFair() ? Rule.FAIR_SLEEP : Rule.SLEEP;
  }

  @Override
  public ReadLock readLock() {
    return readLock;
  }

  @Override
  public WriteLock writeLock() {
    return writeLock;
  }

  /**
   * Returns the lock for reading with the right to write afterwards.
   *
   * <pre>{@code
   * Map<String, String> prices = new HashMap<>();
   * SleepReadWriteLock lock = new SleepReadWriteLock();
   * try (Hold looking = lock.upgradableLock().hold()) {
   *   if (!prices.containsKey("tea")) {
   *     try (Hold writing = lock.writeLock().hold()) {
   *       prices.put("tea", "2.50");
   *     }
   *   }
   * }
   * }</pre>
   *
   * <ul>
   *   <li>Its holder may take it again, and the read lock, at once. It may take the write lock,
   *       even while it also reads. It may unlock the three in any order, and keeps those that
   *       remain.
   *   <li>The writer may take it at once, and keep it after it stops writing.
   *   <li>A thread that holds only the read lock is refused at once, as for the write lock: the
   *       holder may be waiting for that very reader.
   *   <li>Threads wait for each other as for a {@link dev.interlock.lock.SleepLock} that is fair if
   *       this lock is, and then for writers as a reader does. So {@code tryLock()} also fails
   *       while another thread is between those two steps, and a pinned thread can stall if that
   *       one has no carrier. They take the second step one at a time, so behind a long line of
   *       writers each waits for the whole line.
   *   <li>In a fair lock the end of an upgraded write lets in the queued readers, as any write's
   *       does. In the default lock a holder that keeps upgrading can keep them out until it lets
   *       go.
   *   <li>The queries count a thread that holds it as one hold in {@link #getReadLockCount}, and as
   *       none in {@link #getReadHoldCount}. A thread that waits for it is a queued reader, listed
   *       last if it waits for another upgrader. A waiting upgrade is the first queued writer.
   * </ul>
   *
   * @return the same lock at every call
   */
  public UpgradableLock upgradableLock() {
    return algorithm.upgradable(isFair()).view;
  }

  /** The lock that readers share. */
  public static final class ReadLock extends LockView.Read {
    @Serial private static final long serialVersionUID = 1;

    private ReadLock(ReadWriteAlgorithm algorithm) {
      super(algorithm);
    }
  }

  /** The lock that a writer holds alone. */
  public static final class WriteLock extends LockView.Write {
    @Serial private static final long serialVersionUID = 1;

    private WriteLock(ReadWriteAlgorithm algorithm) {
      super(algorithm);
    }
  }

  /** The lock that one reader at a time holds, so that it may go on to write. */
  public static final class UpgradableLock extends LockView {
    @Serial private static final long serialVersionUID = 1;

    /**
     * Never written to a stream. It is not transient, because field-by-field copiers skip those.
     */
    @SuppressWarnings("serial")
    private final UpgradableReads reads;

    UpgradableLock(ReadWriteAlgorithm algorithm, UpgradableReads reads) {
      super(algorithm);
      this.reads = reads;
    }

    @Override
    public void lock() {
      reads.lock(Deadline.UNINTERRUPTIBLE);
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      Outcome.throwIfInterrupted();
      reads.lock(Deadline.INTERRUPTIBLE).orThrow();
    }

    @Override
    public boolean tryLock() {
      return reads.lock(null) == Outcome.GRANTED;
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      long nanos = requireNonNull(unit, "unit").toNanos(time);
      Outcome.throwIfInterrupted();
      return reads.lock(nanos > 0 ? Deadline.after(nanos) : null).orThrow();
    }

    @Override
    public void unlock() {
      reads.unlock();
    }

    /**
     * The upgradable lock has no conditions. Its holder can upgrade, and use the write lock's.
     *
     * @return never
     * @throws UnsupportedOperationException always
     */
    @Override
    public TimedCondition newCondition() {
      throw new UnsupportedOperationException(
          "the upgradable lock of " + algorithm.label() + " has no conditions");
    }

    /** {@return whether the current thread holds the upgradable lock} */
    public boolean isHeldByCurrentThread() {
      return reads.holdCount() > 0;
    }

    /** {@return how many upgradable holds the current thread has} */
    public int getHoldCount() {
      return reads.holdCount();
    }

    /** {@return the state of the whole lock} */
    @Override
    public String toString() {
      return "Upgradable lock of " + algorithm;
    }

    /** {@return the serial form, which is written in place of this object} */
    @Serial
    @Override
    Object writeReplace() {
      return new SerialForm((SleepReadWriteLock) requireNonNull(algorithm.publicLock));
    }

    /**
     * Streams name this class and its component, so they must stay as they are.
     *
     * @param lock the lock that the view belongs to
     */
    private record SerialForm(SleepReadWriteLock lock) implements Serializable {
      SerialForm {
        requireNonNull(lock, "lock");
      }

      @Serial
      private Object readResolve() {
        return lock.upgradableLock();
      }
    }
  }
}
