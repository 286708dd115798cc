package dev.interlock.readwrite;

import static dev.interlock.readwrite.ReadWriteAlgorithm.UNDER_WRITE;
import static dev.interlock.readwrite.ReadWriteState.HELD;
import static dev.interlock.readwrite.ReadWriteState.UPGRADING;
import static dev.interlock.readwrite.ReaderCounts.BASE;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.JvmErrors;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Ownership;
import dev.interlock.internal.Ownership.Attempt;
import dev.interlock.internal.Ownership.Mode;
import dev.interlock.internal.Ownerships;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Threads;
import dev.interlock.internal.Waiter;
import dev.interlock.readwrite.SleepReadWriteLock.UpgradableLock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Upgradable reads, on top of a read-write algorithm. An upgradable hold is a mutex and then one
 * read hold. The mutex keeps out other upgraders, which therefore wait where they hold up no
 * reader. The read hold keeps out writers.
 *
 * <p>To upgrade, the holder marks the lock as written at once, so that newcomers queue and no
 * waiter is let in. It keeps its read holds, and becomes the writer when they are the only ones
 * left. A leaving reader uncounts itself and then looks at {@code UPGRADING}, and the holder sets
 * that and then scans, so one sees the other. To give up, it only takes the mark away.
 *
 * <p>A writer cannot wait for the mutex, whose owner may be waiting for that very writer. So it
 * becomes the holder without it. If it then stops writing, the mutex's owner gets its read hold and
 * finds a holder there. It gives the read hold back, and waits as the <em>successor</em>, to which
 * the holder hands its own.
 *
 * <pre>
 * holder  holds  stripe
 *  null     0       -          free
 *  set     1...   BASE...      held, and counted once in that stripe of the reader counts
 *  set     1...   UNDER_WRITE  held by the writer, and counted again when it stops writing
 *  set      0     UNDER_WRITE  unlocked by the writer, and released when it stops writing
 * </pre>
 */
final class UpgradableReads {
  /** The public lock. It is kept here, so that a read-write lock without one stays small. */
  final UpgradableLock view;

  private final ReadWriteAlgorithm lock;
  private final UpgraderMutex mutex;
  private volatile @Nullable Thread holder;

  // Only the holder touches these two.
  private int holds;
  private int stripe;

  // These two are written under the read-write lock's queue lock.
  private volatile @Nullable Waiter successor;
  private volatile @Nullable Upgrade upgrade;

  UpgradableReads(ReadWriteAlgorithm lock, boolean fair) {
    this.lock = lock;
    this.mutex = new UpgraderMutex(this, lock, fair);
    this.view = new UpgradableLock(lock, this);
  }

  // Acquiring.

  /** Takes an upgradable hold, unless the deadline comes first. Without one it does not wait. */
  @CanIgnoreReturnValue
  Outcome lock(@Nullable Deadline deadline) {
    if (holdCount() > 0) {
      if (holds == Integer.MAX_VALUE) {
        throw new Error(lock.label() + " cannot be held more than " + holds + " times");
      }
      holds++;
      return Outcome.GRANTED;
    }
    boolean writing = lock.isHeldByCurrentThread();
    if (!writing && lock.readHoldCount() > 0) {
      return lock.refuseReader("upgradable", deadline);
    }
    JvmErrors.reserveStack(); // Half a hold could never be released.
    Attempt reading = lock.attemptRead(deadline);
    Outcome outcome = Outcome.GRANTED;
    if (!writing) {
      outcome = lockMutexAndRead(deadline);
    } else if (!isHolder()) {
      holdUnderWrite(1, attempt());
    }
    if (outcome == Outcome.GRANTED) {
      holds = 1;
      reading.succeeded();
    }
    return outcome;
  }

  private Outcome lockMutexAndRead(@Nullable Deadline deadline) {
    Attempt attempt = attempt();
    if (!mutex.tryLock()) {
      Outcome queued = deadline == null ? Outcome.TIMED_OUT : mutex.lock(deadline);
      if (queued != Outcome.GRANTED) {
        return queued;
      }
    }
    attempt.succeeded();
    Outcome outcome = null;
    try {
      Outcome read = lock.takeRead(deadline);
      outcome = read == Outcome.GRANTED ? becomeHolder(lock.detachRead(), deadline) : read;
      return outcome;
    } finally {
      if (outcome != Outcome.GRANTED) {
        mutex.upgraders.released(Mode.UPGRADABLE);
        mutex.unlock();
      }
    }
  }

  /** The caller has the mutex and a read hold, so nobody else can become the holder. */
  private Outcome becomeHolder(int readStripe, @Nullable Deadline deadline) {
    if (holder != null) {
      Waiter waiter = null;
      boolean free = false;
      try {
        waiter = deadline == null ? null : new Waiter();
        free = !queueBehindHolder(waiter);
      } finally {
        if (!free) {
          lock.releaseRead(readStripe);
        }
      }
      if (!free) {
        return waiter == null || deadline == null
            ? Outcome.TIMED_OUT
            : lock.await(waiter, deadline);
      }
    }
    stripe = readStripe;
    holder = Thread.currentThread();
    return Outcome.GRANTED;
  }

  /** Returns whether there is a holder still, and if so makes the waiter its successor. */
  private boolean queueBehindHolder(@Nullable Waiter waiter) {
    lock.lockQueue();
    try {
      boolean held = holder != null;
      successor = held ? waiter : null;
      return held;
    } finally {
      lock.unlockQueue();
    }
  }

  /** Makes the writer the holder. While it writes there can be no other. */
  void holdUnderWrite(int count, Attempt attempt) {
    holds = count;
    stripe = UNDER_WRITE;
    holder = Thread.currentThread();
    attempt.succeeded();
  }

  // Releasing.

  void unlock() {
    if (holdCount() == 0) {
      throw new IllegalMonitorStateException(
          Threads.describe(Thread.currentThread())
              + " does not hold the upgradable lock of "
              + lock);
    }
    if (holds == 1) {
      JvmErrors.reserveStack(); // Half a release could not be tried again.
      lock.noteReadRelease();
    }
    if (--holds == 0 && stripe != UNDER_WRITE) {
      release();
    }
  }

  /** Ends the hold of a holder that does not write. */
  void release() {
    mutex.upgraders.released(Mode.UPGRADABLE);
    int readStripe = stripe;
    if (mutex.isHeldByCurrentThread()) {
      holder = null;
      lock.releaseRead(readStripe);
      mutex.unlock();
    } else if (!handToSuccessor()) {
      lock.releaseRead(readStripe);
    }
  }

  /** The read hold goes with it, so that writers cannot keep the successor out for ever. */
  private boolean handToSuccessor() {
    lock.lockQueue();
    try {
      Waiter next = successor;
      holder = next == null ? null : next.thread();
      if (next != null) {
        successor = null;
        lock.grant(next);
      }
      return next != null;
    } finally {
      lock.unlockQueue();
    }
  }

  // Upgrading.

  /** Makes the holder the writer if nobody else reads. */
  boolean tryUpgrade() {
    if (lock.isLocked()) {
      return false;
    }
    JvmErrors.reserveStack(); // For finishUpgrade(), which must not fail.
    long own = 1L + lock.readHoldCount();
    lock.lockQueue();
    try {
      int seen = lock.freeze();
      lock.bar();
      if (lock.counts.sum() != own) {
        lock.thaw(seen);
        return false;
      }
      lock.makeWriter(Thread.currentThread());
    } finally {
      lock.unlockQueue();
    }
    finishUpgrade();
    return true;
  }

  /** Makes the holder the writer once the other readers have left, unless it gives up first. */
  Outcome upgrade(Deadline deadline) {
    Upgrade request = new Upgrade(1L + lock.readHoldCount());
    lock.lockQueue();
    try {
      lock.freeze();
      upgrade = request;
      lock.thaw(HELD | UPGRADING);
      grantUpgradeIfAlone();
    } finally {
      lock.unlockQueue();
    }
    Outcome outcome = lock.await(request, deadline);
    if (outcome == Outcome.GRANTED) {
      finishUpgrade();
    }
    return outcome;
  }

  /** Follows the last unlock of a reader that has then seen {@code UPGRADING}. */
  void afterReading() {
    lock.lockQueue();
    try {
      grantUpgradeIfAlone();
    } finally {
      lock.unlockQueue();
    }
  }

  private void grantUpgradeIfAlone() {
    Upgrade request = upgrade;
    if (request != null && lock.counts.sum() == request.ownReads) {
      upgrade = null;
      lock.makeWriter(request.thread());
      lock.grant(request);
    }
  }

  /** Takes the new writer's holds out of the reader counts, where no writer has any. */
  private void finishUpgrade() {
    lock.moveReadsUnderWrite();
    lock.counts.add(stripe, -1);
    stripe = UNDER_WRITE;
  }

  /** Withdraws a waiter if it is one of the two here. It is called under the queue lock. */
  boolean tryWithdraw(Waiter waiter) {
    if (waiter == upgrade) {
      lock.freeze();
      upgrade = null;
      lock.cancelUpgrade();
    } else if (waiter == successor) {
      successor = null;
    } else {
      return false;
    }
    return true;
  }

  // The end of the holder's write.

  /** Counts the hold of a writer that is about to unlock, if it has one to keep. */
  void downgrade() {
    if (holds > 0 && stripe == UNDER_WRITE) {
      lock.counts.add(BASE, 1);
      stripe = BASE;
    }
  }

  /**
   * Returns whether the hold ends with the write that is about to end: it was unlocked meanwhile,
   * or the writer begins a condition wait. Then {@link #release} must follow.
   */
  boolean endsWithWrite() {
    if (stripe != UNDER_WRITE) {
      return false;
    }
    lock.counts.add(BASE, 1);
    stripe = BASE;
    holds = 0;
    return true;
  }

  // Queries and diagnostics.

  boolean isHolder() {
    return holder == Thread.currentThread();
  }

  int holdCount() {
    return isHolder() ? holds : 0;
  }

  /** Returns the thread that has an upgradable hold, or null. For other threads it may be stale. */
  @Nullable Thread owner() {
    Thread seen = holder;
    return holds > 0 ? seen : null;
  }

  /** Returns the holder's wait for the write lock, or null. */
  @Nullable Waiter pendingUpgrade() {
    return upgrade;
  }

  /** Returns how many threads wait for an upgradable hold, other than in the readers' line. */
  int queueLength() {
    return mutex.queueLength() + (successor == null ? 0 : 1);
  }

  /** Returns those threads, oldest first. */
  List<Thread> queuedThreads() {
    Waiter next = successor;
    List<Thread> threads = new ArrayList<>(next == null ? List.of() : List.of(next.thread()));
    threads.addAll(mutex.queuedThreads());
    return threads;
  }

  /** The hold gets its place in the order of locks as a read hold, so here it claims none. */
  Attempt attempt() {
    return mutex.upgraders.attempt(Mode.UPGRADABLE, null);
  }

  /** Returns what the current thread's waiter is for, or null if it is a plain read or write. */
  @Nullable Purpose purposeOf(Waiter waiter) {
    if (waiter instanceof ReadWriteAlgorithm.Request request) {
      return request.reads() && mutex.isHeldByCurrentThread()
          ? lock.purpose("upgradable", Mode.READ)
          : null;
    }
    return waiter instanceof Upgrade
        ? lock.purpose("upgrade", Mode.WRITE)
        : mutex.purposeOf(waiter);
  }

  private static final class Upgrade extends Waiter {
    final long ownReads;

    Upgrade(long ownReads) {
      this.ownReads = ownReads;
    }
  }

  @SuppressWarnings("serial") // Never serialized.
  private static final class UpgraderMutex extends Mutex {
    private final UpgradableReads reads;

    /** Told of the mutex's owner and of the holder, both of which keep other upgraders out. */
    final Ownership upgraders = Ownerships.of(this);

    UpgraderMutex(UpgradableReads reads, ReadWriteAlgorithm lock, boolean fair) {
      super("SleepReadWriteLock", /* reentrant= */ false, fair, lock.waiting());
      this.reads = reads;
      labelAs(lock);
      reportTo(Ownerships.UNCHECKED);
    }

    @Override
    protected Purpose purposeOf(Waiter waiter) {
      return Purpose.of("upgradable", reads.holder, upgraders, Mode.UPGRADABLE);
    }
  }
}
