package dev.interlock.testkit;

/**
 * What a class promises beyond its interface. A suite skips the tests of a trait that it is not
 * given, and ignores a trait that is about another interface.
 */
public enum Trait {
  /** The holder of a lock may lock again, and must unlock as often. */
  REENTRANT,

  /**
   * An unlock, await or signal by a thread that does not hold the lock throws {@link
   * IllegalMonitorStateException} and changes nothing.
   */
  OWNED,

  /**
   * Threads get a lock, or a condition's signals, in the order in which they began to wait. The
   * untimed {@code tryLock()} may overtake them, as the JDK's does. Of a read-write lock, this is
   * asked among the writers.
   */
  FIFO,

  /** A thread that has to wait parks, perhaps after a short spin. */
  PARKS,

  /** The lock, or the write lock, has conditions. */
  CONDITIONS,

  /**
   * Where the interface leaves a choice, the class does as {@code ReentrantLock}, {@code
   * ReentrantReadWriteLock} and {@code ArrayBlockingQueue} do:
   *
   * <ul>
   *   <li>Every way to lock is supported, and {@code toString()} shows the state.
   *   <li>A null time unit, an earlier interrupt and the unlock of a free lock are refused. An
   *       owned lock that is not reentrant refuses its holder's second call instead of hanging.
   *   <li>A writer may downgrade, and the readers behind the last writer enter together.
   *   <li>A signal goes to the longest waiter, and no wait ends spuriously.
   *   <li>A {@code ForkJoinPool} grows for a thread that awaits, puts or takes, and not for one
   *       that locks.
   *   <li>A queue loses nothing when the target of {@code drainTo} throws.
   * </ul>
   */
  DROP_IN,

  /** The queue is for one producer and one consumer at a time. This trait takes tests away. */
  ONE_TO_ONE
}
