package dev.interlock.readwrite;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import java.io.Serial;

/**
 * A read-write lock that never keeps a reader waiting for a writer that is itself waiting: a
 * replacement for {@link java.util.concurrent.locks.ReentrantReadWriteLock} for reads that must be
 * prompt. Readers that keep overlapping starve the writers.
 *
 * <pre>{@code
 * Map<String, String> titles = new HashMap<>();
 * ReaderPriorityReadWriteLock lock = new ReaderPriorityReadWriteLock();
 * try (Hold writing = lock.writeLock().hold()) {
 *   titles.put("en", "Welcome");
 * }
 * try (Hold reading = lock.readLock().hold()) {
 *   System.out.println(titles.get("en"));
 * }
 * }</pre>
 *
 * <p>It keeps a strict order, so it can <a href="../package-summary.html#pinned">stall when every
 * carrier is pinned</a>. Where the order does not matter, use {@link SleepReadWriteLock}.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="reader-priority">Readers first
 *   <dd>A reader <a href="package-summary.html#waiting">waits</a> only while a writer holds, and
 *       enters when that writer unlocks.
 *   <dt id="exclusion">Exclusion
 *   <dd>A writer holds alone.
 *   <dt id="sharing">Sharing
 *   <dd>Readers hold together.
 *   <dt id="visibility">Visibility
 *   <dd>An unlock happens-before every later lock that it excluded.
 *   <dt id="fifo">Writers are first in, first out
 *   <dd>No writer passes a queued writer.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>A thread that the rule admits gets in.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A waiter that gives up holds nobody up.
 *   <dt id="ownership">Ownership
 *   <dd>A foreign unlock throws.
 *   <dt id="reentrancy">Reentrancy
 *   <dd>Both locks nest, whoever waits.
 *   <dt id="downgrade">Downgrade, but no upgrade
 *   <dd>The writer may read, and a reader that asks to write is refused at once.
 *   <dt id="conditions">Conditions
 *   <dd>The write lock has them.
 *   <dt id="footprint">Footprint
 *   <dd>It is small until readers collide, and nothing grows with history.
 * </dl>
 *
 * <h2>Differences from {@link java.util.concurrent.locks.ReentrantReadWriteLock}</h2>
 *
 * <p>The order is the one above, and {@code tryLock()} keeps it too. The other differences are
 * those of {@link PhaseFairReadWriteLock}, which also gives the shared guarantees in full.
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/readwrite/ReaderPriority.html">ReaderPriority.java</a>. The
 * <a href="{@docRoot}/textbook/reader-priority.html">textbook</a> has its plain form.
 */
public final class ReaderPriorityReadWriteLock extends AbstractReadWriteLock {
  @Serial private static final long serialVersionUID = 1;

  /** Not written: the serial form makes it anew. */
  private final ReadLock readLock = new ReadLock(algorithm);

  /** Not written: the serial form makes it anew. */
  private final WriteLock writeLock = new WriteLock(algorithm);

  /** Creates a free lock. */
  public ReaderPriorityReadWriteLock() {
    this(Waiting.ADAPTIVE);
  }

  /**
   * Creates a free lock.
   *
   * @param waiting how threads wait
   */
  public ReaderPriorityReadWriteLock(Waiting waiting) {
    super(Rule.READER_PRIORITY, waiting);
  }

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public ReaderPriorityReadWriteLock named(String name) {
    algorithm.setName(name);
    return this;
  }

  @Override
  Rule rule() {
    return Rule.READER_PRIORITY;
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
