package dev.interlock.readwrite;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import java.io.Serial;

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
 * <h2>Guarantees</h2>
 *
 * <p>The first three describe the default lock, the fourth the fair one, and the rest both.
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
 *       if the oldest waiter has no carrier to run on.
 *   <dt id="phase-fair">Phases alternate, when fair
 *   <dd>A fair lock keeps the order of a {@link PhaseFairReadWriteLock}, and like that one it can
 *       <a href="../package-summary.html#pinned">stall when every carrier is pinned</a>.
 *   <dt id="exclusion">Exclusion
 *   <dd>While a thread holds the write lock, no other thread holds either lock.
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
 *   <dt id="downgrade">Downgrade, but no upgrade
 *   <dd>The writer may take the read lock, and keep it after it stops writing. A reader that asks
 *       for the write lock gets {@link IllegalMonitorStateException}, or false from a try form, at
 *       once, and keeps its read holds.
 *   <dt id="conditions">Conditions
 *   <dd>Those of the write lock keep the promises of {@link
 *       dev.interlock.HoldableLock.TimedCondition}. A wait gives up the writer's read holds too.
 *   <dt id="footprint">Footprint
 *   <dd>A lock that was never contended takes under 256 bytes, with compressed references. It keeps
 *       nothing of past threads, and a thread keeps nothing of past locks.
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
 *   <li>An upgrade throws instead of waiting for ever, and a timed one returns false at once.
 *   <li>Each thread may have {@link Integer#MAX_VALUE} holds of each lock, and the number of
 *       readers has no limit.
 *   <li>Once readers have collided, each counts itself in a cache line of its own, so reads scale
 *       with the cores. The lock then grows by 256 to 512 bytes for each CPU, to 8.5 kB at most.
 *   <li>The class is final, and the queries that are protected there are public here.
 *   <li>{@link #toString} has its own format.
 * </ul>
 *
 * <p>As with that class, a deserialized lock is free, and its two locks can be serialized too.
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/readwrite/BoundedPassing.html">BoundedPassing.java</a>. The
 * <a href="{@docRoot}/textbook/no-starvation.html">textbook</a> has its plain form.
 *
 * <p>That of a fair lock is in <a
 * href="{@docRoot}/source/dev/interlock/readwrite/PhaseFair.html">PhaseFair.java</a>.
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
}
