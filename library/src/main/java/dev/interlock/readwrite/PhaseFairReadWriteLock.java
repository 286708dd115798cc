package dev.interlock.readwrite;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import java.io.Serial;

/**
 * A read-write lock in which readers and writers take turns: a replacement for {@link
 * java.util.concurrent.locks.ReentrantReadWriteLock} that starves nobody and whose reads scale.
 *
 * <pre>{@code
 * Map<String, String> prices = new HashMap<>();
 * PhaseFairReadWriteLock lock = new PhaseFairReadWriteLock();
 * try (Hold writing = lock.writeLock().hold()) {
 *   prices.put("tea", "2.50");
 * }
 * try (Hold reading = lock.readLock().hold()) {
 *   System.out.println(prices.get("tea"));
 * }
 * }</pre>
 *
 * <p>It keeps a strict order, so it can <a href="../package-summary.html#pinned">stall when every
 * carrier is pinned</a>. Where the order does not matter, use {@link SleepReadWriteLock}.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="phase-fair">Phases alternate
 *   <dd>A new reader does not enter while a writer holds or <a
 *       href="package-summary.html#waiting">waits</a>, but queues. When a writer unlocks, all
 *       queued readers enter, and when they have left, the oldest writer does. So a queued reader
 *       waits for at most one writer, and a writer for one group of readers for each writer ahead
 *       of it, and one more.
 *   <dt id="exclusion">Exclusion
 *   <dd>While a thread holds the write lock, no other thread holds either lock.
 *   <dt id="sharing">Sharing
 *   <dd>Any number of threads read together, and queued readers enter together.
 *   <dt id="visibility">Visibility
 *   <dd>What a writer does before it unlocks happens-before what later readers and writers do, and
 *       what a reader does before it unlocks happens-before what later writers do.
 *   <dt id="fifo">Writers are first in, first out
 *   <dd>No writer passes a queued writer, not even with {@code tryLock()}.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No thread stays waiting once the rule admits it.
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
 *   <li>The order is the one above, and {@code tryLock()} keeps it too.
 *   <li>Once readers have collided, each counts itself in a cache line of its own, so reads scale
 *       with the cores. The lock then grows by 256 to 512 bytes for each CPU, to 8.5 kB at most.
 *   <li>An upgrade throws instead of waiting for ever.
 *   <li>Each thread may have {@link Integer#MAX_VALUE} holds of each lock, and the number of
 *       readers has no limit.
 *   <li>The class is final, and the queries that are protected there are public here.
 *   <li>{@link #toString} has its own format.
 * </ul>
 *
 * <p>As with that class, a deserialized lock is free, and its two locks can be serialized too.
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/readwrite/PhaseFair.html">PhaseFair.java</a>. The <a
 * href="{@docRoot}/textbook/no-starvation.html">textbook</a> has its plain form.
 */
public final class PhaseFairReadWriteLock extends AbstractReadWriteLock {
  @Serial private static final long serialVersionUID = 1;

  /** Not written: the serial form makes it anew. */
  private final ReadLock readLock = new ReadLock(algorithm);

  /** Not written: the serial form makes it anew. */
  private final WriteLock writeLock = new WriteLock(algorithm);

  /** Creates a free lock. */
  public PhaseFairReadWriteLock() {
    this(Waiting.ADAPTIVE);
  }

  /**
   * Creates a free lock.
   *
   * @param waiting how threads wait
   */
  public PhaseFairReadWriteLock(Waiting waiting) {
    super(Rule.PHASE_FAIR, waiting);
  }

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public PhaseFairReadWriteLock named(String name) {
    algorithm.setName(name);
    return this;
  }

  @Override
  Rule rule() {
    return Rule.PHASE_FAIR;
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
