package dev.interlock.readwrite;

import static dev.interlock.readwrite.ReaderCounts.BASE;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Backoff;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Handles;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Ownership;
import dev.interlock.internal.Ownership.Mode;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.QueuedLock;
import dev.interlock.internal.Threads;
import dev.interlock.internal.Waiter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How the read-write locks exclude: a state word and the {@link ReaderCounts}. The inherited
 * methods are the write lock. Who waits for whom is up to {@link OrderedGate} or {@link
 * PassingGate}.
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
 * <p>A reader counts itself and then looks at {@code BARRED}; a writer sets {@code BARRED} and then
 * scans the counts. So at least one sees the other. A reader that finds the way barred only after
 * counting itself stays in, unless a writer already holds. So every count that stops a writer is a
 * real hold, which will end in an unlock: none is withdrawn behind the writer's back.
 *
 * <p>Whoever takes the queue lock also sets {@code FROZEN}, which makes a writer's fast paths fail,
 * so that it has the word to itself. The bit stays while no new writer may pass those who wait.
 */
@SuppressWarnings("serial") // Never serialized.
abstract class Gate extends QueuedLock {
  private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", int.class);

  static final int OPEN = 0;
  static final int BARRED = 1;
  static final int WRITING = 2;
  static final int FROZEN = 4;
  private static final int SCANNING = BARRED;
  static final int HELD = BARRED | WRITING;

  /** In place of a stripe: the reader is not in. */
  private static final int REFUSED = -1;

  /** In place of a stripe: the reader is the writer, and is counted in {@link #writersReads}. */
  private static final int UNDER_WRITE = -2;

  private static final int TO_READ = 1;

  /** The public object that this serves. */
  final ReadWriteLock face;

  final Rule rule;
  private final ReadKey key = new ReadKey();
  final ReaderCounts counts = new ReaderCounts();
  private volatile int state;

  /** The writer's read holds. They are kept apart because a condition wait gives them up too. */
  private int writersReads;

  Gate(ReadWriteLock face, Rule rule, Waiting waiting) {
    super(rule.className, /* reentrant= */ true, waiting);
    this.face = face;
    this.rule = rule;
    ReadHolds.table(); // A writer that must wait looks there, and may have no heap to load it.
  }

  /** Returns the gate that keeps a rule. */
  static Gate of(ReadWriteLock face, Rule rule, Waiting waiting) {
    return rule == Rule.SLEEP
        ? new PassingGate(face, waiting)
        : new OrderedGate(face, rule, waiting);
  }

  /** What a waiter of either gate asks for. */
  interface Request {
    boolean reads();

    /** Returns the read holds that a writer gave up for a condition wait. */
    int readsToRestore();
  }

  /** Creates a waiter that is a {@link Request}. */
  abstract Waiter newRequest(boolean reads, int readsToRestore);

  /** Returns whether a waiter keeps out a newcomer of one side. It needs no queue lock. */
  abstract boolean waiterKeepsOut(boolean reader);

  /** Puts a reader in line, under the queue lock and with the word frozen. */
  abstract void enqueueReader(Waiter reader);

  /** Writes back a frozen word, with the bits that the waiters need. */
  abstract void thaw(int word);

  /** Writes back the frozen word of a writer that is leaving. */
  abstract void releaseFrozen();

  /** Follows a thread's last read unlock, which it made by this stripe, outside the queue lock. */
  abstract void afterReading(int stripe);

  /** Follows a thread's last write unlock, outside the queue lock. */
  abstract void afterWriting();

  /** Returns the requests in line, oldest first. Call it under the queue lock. */
  abstract List<Waiter> requests();

  /** Returns an estimate of how many threads wait. */
  abstract int queueLength();

  /** Returns an estimate of how many of them wait to read. */
  abstract int readersWaiting();

  // The read lock.

  /** Takes a read hold, unless the deadline comes first. */
  @CanIgnoreReturnValue
  Outcome lockRead(Deadline deadline) {
    Ownership.Attempt attempt = ownership().attempt(readMode(), deadline);
    Outcome outcome = tryRead() ? Outcome.GRANTED : awaitRead(deadline);
    if (outcome == Outcome.GRANTED) {
      attempt.succeeded();
    }
    return outcome;
  }

  /** Takes a read hold if that needs no waiting. */
  boolean tryLockRead() {
    Ownership.Attempt attempt = ownership().attempt(readMode(), null);
    boolean taken = tryRead();
    if (taken) {
      attempt.succeeded();
    }
    return taken;
  }

  private boolean tryRead() {
    long[] table = ReadHolds.tableWithRoom();
    int entry = ReadHolds.find(table, key.value);
    if (ReadHolds.count(table, entry) > 0) {
      ReadHolds.addNested(table, entry);
      count(ReadHolds.stripe(table, entry), 1);
      return true;
    }
    int stripe = tryEnter(table);
    if (stripe == REFUSED) {
      return false;
    }
    ReadHolds.addFirst(table, entry, key.value, stripe);
    return true;
  }

  /** Returns the stripe by which a new reader got in, or {@link #REFUSED}. */
  private int tryEnter(long[] table) {
    if (isBarred()) {
      return tryEnterBarred();
    }
    int stripe = counts.arrive(table);
    return isBarred() ? stayUnlessWriting(stripe) : stripe;
  }

  /** Returns whether new readers must keep out. It waits for the end of a scan to tell. */
  final boolean isBarred() {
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
      boolean writing = (seen & WRITING) != 0;
      if (writing) {
        counts.add(stripe, -1);
      }
      thaw(seen);
      return writing ? REFUSED : stripe;
    } finally {
      unlockQueue();
    }
  }

  private int tryEnterBarred() {
    if (isHeldByCurrentThread()) {
      writersReads++;
      return UNDER_WRITE;
    }
    if (isLocked() || waiterKeepsOut(/* reader= */ true)) {
      return REFUSED;
    }
    // The bar may be gone, or be only that of a scan under the queue lock, which proves nothing
    // yet.
    return enterOrQueue(null) ? BASE : REFUSED;
  }

  /** Waits for a first read hold, after {@link #tryRead} has failed. */
  private Outcome awaitRead(Deadline deadline) {
    if (retryFastPath(fastPath(TO_READ))) {
      return Outcome.GRANTED;
    }
    long[] table = ReadHolds.tableWithRoom();
    Waiter request = newRequest(/* reads= */ true, 0);
    Outcome outcome = enterOrQueue(request) ? Outcome.GRANTED : await(request, deadline);
    if (outcome == Outcome.GRANTED) {
      ReadHolds.addFirst(table, ReadHolds.find(table, key.value), key.value, BASE);
    }
    return outcome;
  }

  @Override
  protected boolean tryFastPath(int request) {
    return request == TO_READ ? tryRead() : super.tryFastPath(request);
  }

  /** Counts a reader in and returns true, or else queues its request, if it has one. */
  private boolean enterOrQueue(@Nullable Waiter request) {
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

  void unlockRead() {
    long[] table = ReadHolds.table();
    int entry = ReadHolds.find(table, key.value);
    if (ReadHolds.count(table, entry) == 0) {
      throw notReading();
    }
    ownership().released(Mode.READ);
    int stripe = ReadHolds.stripe(table, entry);
    count(stripe, -1);
    if (ReadHolds.drop(table, entry) && stripe != UNDER_WRITE) {
      afterReading(stripe);
    }
  }

  private void count(int stripe, int holds) {
    if (stripe == UNDER_WRITE) {
      writersReads += holds;
    } else {
      counts.add(stripe, holds);
    }
  }

  private IllegalMonitorStateException notReading() {
    return new IllegalMonitorStateException(
        Threads.describe(Thread.currentThread()) + " does not hold the read lock of " + this);
  }

  // The write lock.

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
  protected Outcome take(Deadline deadline) {
    return readHoldCount() > 0 ? refuseUpgrade(deadline) : super.take(deadline);
  }

  @Override
  protected boolean retryFastPath(BooleanSupplier attempt) {
    return queueLength() == 0 && retryBriefly(attempt);
  }

  private Outcome refuseUpgrade(Deadline deadline) {
    if (deadline.isTimed()) {
      return Outcome.TIMED_OUT; // A try form returns false.
    }
    throw new IllegalMonitorStateException(
        Threads.describe(Thread.currentThread())
            + " holds the read lock of "
            + label()
            + ", so it would wait for the write lock for ever");
  }

  @Override
  protected Waiter newWaiter() {
    return newRequest(/* reads= */ false, isHeldByCurrentThread() ? writersReads : 0);
  }

  @Override
  protected Outcome finishTaking(Waiter waiter, Deadline deadline) {
    writersReads = ((Request) waiter).readsToRestore();
    return Outcome.GRANTED;
  }

  /** Unlocks. A writer that also reads becomes an ordinary reader first: the downgrade. */
  void unlockWrite() {
    if (holdCount() == 1 && writersReads > 0) {
      long[] table = ReadHolds.table();
      ReadHolds.setStripe(table, ReadHolds.find(table, key.value), BASE);
      counts.add(BASE, writersReads);
    }
    unlock();
  }

  @Override
  protected void give() {
    writersReads = 0;
    if (state != HELD || !tryFree()) {
      lockQueue();
      try {
        freeze();
        setExclusiveOwnerThread(null);
        releaseFrozen();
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

  /** Keeps new readers out until the frozen word is written back. */
  final void bar() {
    setState(state | BARRED);
  }

  // Diagnostics.

  private Mode readMode() {
    return rule.waitingWriterBarsReaders() ? Mode.READ : Mode.PASSING_READ;
  }

  @Override
  protected Mode exclusiveMode() {
    return Mode.WRITE;
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return ((Request) waiter).reads()
        ? Purpose.of("read", owner(), ownership(), readMode())
        : Purpose.of("write", owner(), ownership(), Mode.WRITE);
  }

  // Queries.

  @Override
  public boolean isLocked() {
    return (state & WRITING) != 0;
  }

  int readHoldCount() {
    return ReadHolds.countOf(key.value);
  }

  int readLockCount() {
    // While a writer holds, whatever is in the counts is about to be refused.
    return isLocked() ? writersReads : (int) Math.min(counts.sum(), Integer.MAX_VALUE);
  }

  List<Thread> queuedReaders() {
    return queuedThreads(Request::reads);
  }

  List<Thread> queuedWriters() {
    return queuedThreads(request -> !request.reads());
  }

  /** Returns the threads that wait, oldest first. */
  List<Thread> queuedThreads() {
    return queuedThreads(request -> true);
  }

  private List<Thread> queuedThreads(Predicate<Request> wanted) {
    List<Thread> threads = new ArrayList<>();
    for (Waiter waiter : snapshot()) {
      if (wanted.test((Request) waiter)) {
        threads.add(waiter.thread());
      }
    }
    return threads;
  }

  /** Returns the requests in line, oldest first. It takes the queue lock. */
  final List<Waiter> snapshot() {
    lockQueue();
    try {
      return requests();
    } finally {
      unlockQueue();
    }
  }

  @Override
  public String toString() {
    Thread writer = owner();
    int readers = readersWaiting();
    return label()
        + "["
        + (writer == null ? "no writer" : "write-locked by " + Threads.describe(writer))
        + ", "
        + readLockCount()
        + " read holds, "
        + readers
        + " readers and "
        + Math.max(0, queueLength() - readers)
        + " writers waiting]";
  }
}
