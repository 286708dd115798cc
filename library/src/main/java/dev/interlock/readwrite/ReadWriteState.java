package dev.interlock.readwrite;

import static dev.interlock.readwrite.ReaderCounts.BASE;

import dev.interlock.Waiting;
import dev.interlock.internal.Backoff;
import dev.interlock.internal.Handles;
import dev.interlock.internal.QueuedLock;
import dev.interlock.internal.Waiter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * How readers and writers exclude each other while nobody waits: a state word and the {@link
 * ReaderCounts}. The inherited methods are the write lock. Who waits for whom is up to the
 * algorithm: {@link BoundedPassing}, {@link PhaseFair}, {@link ReaderPriority} or {@link
 * WriterPriority}.
 *
 * <pre>
 * BARRED  WRITING  FROZEN
 *   -        -       -     open: readers come and go, and never write the word
 *   x        -       -     a writer is scanning the counts, for a few instructions
 *   x        x       -     a writer holds, and frees the word when it unlocks
 *   x        x       x     a writer holds, and a waiter is next
 *   x        -       x     a waiter is next, and keeps new readers out
 *   -        -       x     readers hold, and a waiting writer lets new ones in
 * </pre>
 *
 * <p>A fourth bit, {@code UPGRADING}, goes with {@code WRITING} while the holder of an {@linkplain
 * UpgradableReads upgradable read} waits for the other readers. Nobody writes yet, but an algorithm
 * treats the lock as written.
 *
 * <p>A reader counts itself and then looks at {@code BARRED}; a writer sets {@code BARRED} and then
 * scans the counts. So at least one sees the other. A reader that finds the way barred only after
 * counting itself stays in, unless a writer already holds. So every count that stops a writer is a
 * real hold, which will end in an unlock: none is withdrawn behind the writer's back.
 *
 * <p>Whoever takes the queue lock also sets {@code FROZEN}, which makes a writer's fast paths fail,
 * so that it has the word to itself. The bit stays while no new writer may pass those who wait.
 */
@SuppressWarnings("serial") // Never serialized.
abstract class ReadWriteState extends QueuedLock {
  private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", int.class);

  static final int OPEN = 0;
  static final int BARRED = 1;
  static final int WRITING = 2;
  static final int FROZEN = 4;
  static final int UPGRADING = 8;
  private static final int SCANNING = BARRED;
  static final int HELD = BARRED | WRITING;

  /** In place of a stripe: the reader is not in. */
  static final int REFUSED = -1;

  final ReaderCounts counts = new ReaderCounts();
  private volatile int state;

  ReadWriteState(String kind, Waiting waiting) {
    super(kind, /* reentrant= */ true, waiting);
  }

  // What an algorithm decides, besides enqueue() for a writer.

  /** Returns whether a waiter keeps out a new reader, or a new writer. It needs no queue lock. */
  abstract boolean waiterKeepsOut(boolean reader);

  /** Puts a reader in line, under the queue lock and with the word frozen. */
  abstract void enqueueReader(Waiter reader);

  /**
   * Takes a waiter that gave up out of line, and lets in whom it kept out, under the queue lock.
   */
  abstract void dequeue(Waiter waiter);

  /** Writes back a frozen word, with the bits that the waiters need. */
  abstract void thaw(int word);

  /** Writes back the frozen word of a writer that is leaving. */
  abstract void releaseWrite();

  /** Writes back the frozen word of an upgrade that has given up. */
  void cancelUpgrade() {
    releaseWrite();
  }

  /** Follows a thread's last write unlock, outside the queue lock. */
  void afterWriting() {}

  /** Follows a thread's last read unlock, which it made by this stripe, outside the queue lock. */
  abstract void afterReading(int stripe);

  // Readers.

  /** Returns the stripe by which a new reader got in, or {@link #REFUSED}. */
  final int tryEnter(long[] table) {
    if (isBarred()) {
      return tryEnterBarred();
    }
    int stripe = counts.arrive(table);
    return isBarred() ? stayUnlessWriting(stripe) : stripe;
  }

  /** Returns whether new readers must keep out. It waits for the end of a scan to tell. */
  private boolean isBarred() {
    return (state & BARRED) != 0 && (afterScan() & BARRED) != 0;
  }

  private int afterScan() {
    int seen = state;
    for (int failures = 0; seen == SCANNING; seen = state) {
      failures = Backoff.pause(failures);
    }
    return seen;
  }

  private int stayUnlessWriting(int stripe) {
    lockQueue();
    try {
      int seen = freeze();
      boolean writing = isWritten(seen);
      if (writing) {
        counts.add(stripe, -1);
      }
      thaw(seen);
      return writing ? REFUSED : stripe;
    } finally {
      unlockQueue();
    }
  }

  /** The rest of {@link #tryEnter}, for a reader that has found the way barred. */
  int tryEnterBarred() {
    if (isLocked() || waiterKeepsOut(/* reader= */ true)) {
      return REFUSED;
    }
    // The bar may be gone, or be only that of a scan, which proves nothing yet.
    return enterOrQueue(null) ? BASE : REFUSED;
  }

  /** Counts a reader in and returns true, or else queues its request, if it has one. */
  final boolean enterOrQueue(@Nullable Waiter request) {
    lockQueue();
    try {
      int seen = freeze();
      boolean open = (seen & BARRED) == 0;
      if (open) {
        counts.add(BASE, 1);
      } else if (request != null) {
        enqueueReader(request);
      }
      thaw(seen);
      return open;
    } finally {
      unlockQueue();
    }
  }

  // Writers.

  @Override
  protected boolean tryTake(Thread current) {
    int failures = 0;
    while (state != OPEN || !STATE.compareAndSet(this, OPEN, SCANNING)) {
      if (isLocked() || waiterKeepsOut(/* reader= */ false)) {
        return false;
      }
      failures = Backoff.pause(failures); // The word is about to change, so it proves nothing yet.
    }
    boolean taken = false;
    try {
      if (counts.isEmpty()) {
        setExclusiveOwnerThread(current);
        STATE.setRelease(this, HELD); // Publishes the owner; pairs with the read in isLocked().
        taken = true;
      }
    } finally {
      if (!taken) {
        state = OPEN;
      }
    }
    return taken;
  }

  @Override
  protected void give() {
    if (state != HELD || !tryFree()) {
      lockQueue();
      try {
        freeze();
        setExclusiveOwnerThread(null);
        releaseWrite();
      } finally {
        unlockQueue();
      }
    }
    afterWriting();
  }

  private boolean tryFree() {
    Thread owner = getExclusiveOwnerThread();
    setExclusiveOwnerThread(null);
    boolean freed = false;
    try {
      freed = STATE.compareAndSet(this, HELD, OPEN);
    } finally {
      if (!freed) {
        setExclusiveOwnerThread(owner); // A stack overflow must not leave it held by nobody.
      }
    }
    return freed;
  }

  final boolean isFrozen() {
    return (state & FROZEN) != 0;
  }

  final boolean isUpgrading() {
    return (state & UPGRADING) != 0;
  }

  /** Returns whether a writer holds. */
  final boolean isWriteLocked() {
    return isWritten(state);
  }

  private static boolean isWritten(int word) {
    return (word & (WRITING | UPGRADING)) == WRITING;
  }

  /** Returns whether a writer holds, or an upgrade waits. */
  @Override
  public final boolean isLocked() {
    return (state & WRITING) != 0;
  }

  // Under the queue lock.

  /** Shuts out the writers' fast paths, and returns the word. The caller must write it back. */
  final int freeze() {
    int seen = afterScan();
    while ((seen & FROZEN) == 0 && !STATE.compareAndSet(this, seen, seen | FROZEN)) {
      seen = afterScan();
    }
    return seen & ~FROZEN;
  }

  final void setState(int word) {
    if (state != word) {
      state = word;
    }
  }

  /** Gives a thread the write lock, and writes back the word. No other thread may hold. */
  final void makeWriter(Thread thread) {
    setExclusiveOwnerThread(thread);
    thaw(HELD);
  }

  /** Keeps new readers out until the frozen word is written back. */
  final void bar() {
    setState(state | BARRED);
  }
}
