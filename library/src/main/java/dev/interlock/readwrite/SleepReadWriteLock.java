package dev.interlock.readwrite;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import java.io.Serial;

/** The replacement for {@link java.util.concurrent.locks.ReentrantReadWriteLock}. */
public final class SleepReadWriteLock extends AbstractReadWriteLock {
  @Serial private static final long serialVersionUID = 1;

  /** Not written: the serial form makes it anew. */
  private final ReadLock readLock = new ReadLock(gate);

  /** Not written: the serial form makes it anew. */
  private final WriteLock writeLock = new WriteLock(gate);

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
    gate.setName(name);
    return this;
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
  public static final class ReadLock extends Side.Read {
    @Serial private static final long serialVersionUID = 1;

    private ReadLock(Gate gate) {
      super(gate);
    }
  }

  /** The lock that a writer holds alone. */
  public static final class WriteLock extends Side.Write {
    @Serial private static final long serialVersionUID = 1;

    private WriteLock(Gate gate) {
      super(gate);
    }
  }
}
