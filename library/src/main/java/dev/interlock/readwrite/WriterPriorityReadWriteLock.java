package dev.interlock.readwrite;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import java.io.Serial;

/**
 * A read-write lock that serves all waiting writers before any waiting reader: a replacement for
 * {@link java.util.concurrent.locks.ReentrantReadWriteLock} for data that must not be read stale. A
 * steady stream of writers starves the readers.
 *
 * <pre>{@code
 * Map<String, String> routes = new HashMap<>();
 * WriterPriorityReadWriteLock lock = new WriterPriorityReadWriteLock();
 * try (Hold writing = lock.writeLock().hold()) {
 *   routes.put("/shop", "10.0.0.7");
 * }
 * try (Hold reading = lock.readLock().hold()) {
 *   System.out.println(routes.get("/shop"));
 * }
 * }</pre>
 *
 * <p>It keeps a strict order, so it can <a href="../package-summary.html#pinned">stall when every
 * carrier is pinned</a>. Where the order does not matter, use {@link SleepReadWriteLock}.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="writer-priority">Writers first
 *   <dd>A reader that arrives while a writer holds or <a
 *       href="package-summary.html#waiting">waits</a> does not enter until no writer does. Queued
 *       readers then enter one after another, for as long as no writer holds or waits. A writer
 *       that arrives meanwhile goes ahead of those that are still queued.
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
 * href="{@docRoot}/source/dev/interlock/readwrite/WriterPriority.html">WriterPriority.java</a>. The
 * <a href="{@docRoot}/textbook/writer-priority.html">textbook</a> has its plain form.
 */
public final class WriterPriorityReadWriteLock extends AbstractReadWriteLock {
  @Serial private static final long serialVersionUID = 1;

  /** Not written: the serial form makes it anew. */
  private final ReadLock readLock = new ReadLock(algorithm);

  /** Not written: the serial form makes it anew. */
  private final WriteLock writeLock = new WriteLock(algorithm);

  /** Creates a free lock. */
  public WriterPriorityReadWriteLock() {
    this(Waiting.ADAPTIVE);
  }

  /**
   * Creates a free lock.
   *
   * @param waiting how threads wait
   */
  public WriterPriorityReadWriteLock(Waiting waiting) {
    super(Rule.WRITER_PRIORITY, waiting);
  }

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public WriterPriorityReadWriteLock named(String name) {
    algorithm.setName(name);
    return this;
  }

  @Override
  Rule rule() {
    return Rule.WRITER_PRIORITY;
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
