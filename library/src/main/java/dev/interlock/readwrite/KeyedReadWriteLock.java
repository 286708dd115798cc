package dev.interlock.readwrite;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.HoldableLock;
import dev.interlock.Waiting;
import dev.interlock.internal.Ownerships;
import dev.interlock.internal.PerKey;
import java.util.concurrent.locks.ReadWriteLock;

/**
 * A reentrant read-write lock for every key. Each behaves as a default {@link SleepReadWriteLock},
 * and exists only while a thread holds it or waits for it. The write locks alone make a reentrant
 * mutex for every key.
 *
 * <pre>{@code
 * KeyedReadWriteLock<String> files = new KeyedReadWriteLock<>();
 * try (Hold writing = files.forKey("report.txt").writeLock().hold()) {
 *   System.out.println("nobody else reads or writes the report");
 * }
 * try (Hold reading = files.forKey("report.txt").readLock().hold()) {
 *   System.out.println("others may read it too");
 * }
 * }</pre>
 *
 * <p>Keys must not be null, and are compared as those of a {@code KeyedLock} are: by {@code
 * hashCode} and {@code equals}, and by {@code compareTo} if many comparable ones collide. A key
 * must not change while you use its view, nor while any thread holds or wants a key equal to it. If
 * one does change, it may stop excluding its equals, but closing its holds still frees it, provided
 * that nobody has locked through their view since.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="keys">One lock for equal keys
 *   <dd>Equal keys share one lock, through any view and at any time: a thread may lock through one
 *       view and unlock through another. Keys that are not equal never share a lock, even if their
 *       hash codes collide.
 *   <dt id="exclusion">Exclusion
 *   <dd>While a thread holds a key's write lock, no other thread holds either lock of that key.
 *   <dt id="sharing">Sharing
 *   <dd>Any number of threads read a key together.
 *   <dt id="visibility">Visibility
 *   <dd>What a key's writer does before it unlocks happens-before what its later readers and
 *       writers do, and what a reader does before it unlocks happens-before what later writers do.
 *       That holds even if the key was idle in between.
 *   <dt id="no-starvation">No starvation
 *   <dd>A key's waiters enter oldest first, with <a href="../package-summary.html#passing">bounded
 *       passing</a> by newcomers.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No thread stays waiting once it may enter.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A waiter that times out or is interrupted acquires nothing, and lets in those whom it alone
 *       kept out.
 *   <dt id="ownership">Ownership
 *   <dd>Holds belong to threads. Any other unlock throws {@link IllegalMonitorStateException} and
 *       changes nothing.
 *   <dt id="reentrancy">Reentrancy
 *   <dd>A thread takes a lock that it holds again at once, whoever waits.
 *   <dt id="downgrade">Downgrade, but no upgrade
 *   <dd>A key's writer may take its read lock, and keep it after it stops writing. A reader that
 *       asks for the write lock gets {@link IllegalMonitorStateException}, or false from a try
 *       form, at once.
 *   <dt id="conditions">Conditions
 *   <dd>Those of a write lock keep the promises of {@link
 *       dev.interlock.HoldableLock.TimedCondition}. A condition belongs to the key, whichever view
 *       a thread locked through, and still works after the key has been idle. Each call of {@code
 *       newCondition} makes another, so threads must share the object.
 *   <dt id="memory">No memory for idle keys
 *   <dd>This object keeps nothing for a key that no thread holds, wants or awaits a condition of.
 *   <dt id="isolation">Isolation from keys
 *   <dd>If a key's {@code hashCode}, {@code equals} or {@code compareTo} is slow, no other thread
 *       waits for it; if it throws, the call changes nothing. None of them runs when a hold is
 *       closed, or in an unlock through the view that locked.
 * </dl>
 *
 * <h2>Limits</h2>
 *
 * <ul>
 *   <li>Threads that hold several keys can deadlock, as with any locks. Take keys in a fixed order,
 *       or use {@code KeyedLock.holdAll}.
 *   <li>All who use one key update one count, so reads of a single key do not scale with the cores
 *       as those of a {@link SleepReadWriteLock} do.
 *   <li>Neither the lock nor its views are serializable.
 * </ul>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/readwrite/BoundedPassing.html">BoundedPassing.java</a>. <a
 * href="{@docRoot}/source/dev/interlock/internal/PerKey.html">PerKey.java</a> keeps one such lock
 * for each key in use.
 *
 * @param <K> the type of the keys
 */
public final class KeyedReadWriteLock<K> {
  private static final String KIND = "KeyedReadWriteLock";

  private final Waiting waiting;
  private final PerKey<BoundedPassing> locks = new PerKey<>(KIND, this::newLock);
  private final Ownerships.OfKeys ownerships = new Ownerships.OfKeys(locks::label);

  /** Creates a lock with no key in use. */
  public KeyedReadWriteLock() {
    this(Waiting.ADAPTIVE);
  }

  /**
   * Creates a lock with no key in use.
   *
   * @param waiting how threads wait
   */
  public KeyedReadWriteLock(Waiting waiting) {
    this.waiting = requireNonNull(waiting, "waiting");
  }

  private BoundedPassing newLock(Object key, int hash) {
    BoundedPassing lock = new BoundedPassing(/* publicLock= */ null, KIND, waiting);
    lock.reportTo(ownerships.of(key, hash));
    return lock;
  }

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public KeyedReadWriteLock<K> named(String name) {
    locks.setName(name);
    return this;
  }

  /**
   * Returns the read-write lock of a key. A view is cheap: make one for each use, or keep it and
   * share it between threads.
   *
   * @param key the key
   * @return a view of the one lock that all equal keys share
   */
  public View forKey(K key) {
    return new View(locks, requireNonNull(key, "key"));
  }

  /** {@return the lock's name, and how many keys are held or wanted} */
  @Override
  public String toString() {
    return locks.toString();
  }

  /** The read-write lock of one key. Its queries count the holds taken through all views. */
  public static final class View implements ReadWriteLock {
    private final PerKey<BoundedPassing> locks;
    private final Object key;
    private final KeyLock.Read readLock;
    private final KeyLock.Write writeLock;

    private View(PerKey<BoundedPassing> locks, Object key) {
      this.locks = locks;
      this.key = key;
      this.readLock = new KeyLock.Read(locks, key);
      this.writeLock = new KeyLock.Write(locks, key);
    }

    /** {@return the lock that the key's readers share, which has no conditions} */
    @Override
    public HoldableLock readLock() {
      return readLock;
    }

    /** {@return the lock that the key's writer holds alone} */
    @Override
    public HoldableLock writeLock() {
      return writeLock;
    }

    /** {@return how many read holds all threads have: an estimate while readers come and go} */
    public int getReadLockCount() {
      return locks.query(key, ReadWriteQueries::readLockCount, 0);
    }

    /** {@return how many read holds the current thread has} */
    public int getReadHoldCount() {
      return locks.query(key, BoundedPassing::readHoldCount, 0);
    }

    /** {@return whether any thread holds the write lock} */
    public boolean isWriteLocked() {
      return locks.query(key, BoundedPassing::isWriteLocked, false);
    }

    /** {@return whether the current thread holds the write lock} */
    public boolean isWriteLockedByCurrentThread() {
      return getWriteHoldCount() > 0;
    }

    /** {@return how many write holds the current thread has} */
    public int getWriteHoldCount() {
      return locks.query(key, BoundedPassing::holdCount, 0);
    }

    /** {@return how many threads wait to read or to write} */
    public int getQueueLength() {
      return locks.query(key, BoundedPassing::queueLength, 0);
    }

    /** {@return the key, its writer, and the numbers of read holds and of waiters} */
    @Override
    public String toString() {
      return KeyLock.describe(locks, key);
    }
  }
}
