package dev.interlock.readwrite;

import static dev.interlock.readwrite.ReaderCounts.BASE;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Ownership;
import dev.interlock.internal.Ownership.Mode;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Threads;
import dev.interlock.internal.Waiter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What every read-write algorithm does for a thread that holds already: nested reads, a writer's
 * reads, the downgrade, and the refusal of an upgrade. An algorithm sees only a thread's first hold
 * and its last unlock.
 */
@SuppressWarnings("serial") // Never serialized.
abstract class ReadWriteAlgorithm extends ReadWriteState {
  /** In place of a stripe: the reader is the writer, and is counted in {@link #writersReads}. */
  private static final int UNDER_WRITE = -2;

  private static final int TO_READ = 1;

  /** What the two views are serialized as parts of, if they can be. */
  final @Nullable ReadWriteLock publicLock;

  private final ReadKey key = new ReadKey();

  /** Whether a new reader passes the writers that wait. */
  final boolean readersPass;

  /** The writer's read holds. They are kept apart because a condition wait gives them up too. */
  private int writersReads;

  ReadWriteAlgorithm(
      @Nullable ReadWriteLock publicLock, String kind, boolean readersPass, Waiting waiting) {
    super(kind, waiting);
    this.publicLock = publicLock;
    this.readersPass = readersPass;
  }

  /** What a waiter asks for. */
  interface Request {
    boolean reads();

    /** Returns the read holds that a writer gave up for a condition wait. */
    int readsToRestore();
  }

  /** Creates a waiter that is a {@link Request}. */
  abstract Waiter newRequest(boolean reads, int readsToRestore);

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

  @Override
  final int tryEnterBarred() {
    if (isHeldByCurrentThread()) {
      writersReads++;
      return UNDER_WRITE;
    }
    return super.tryEnterBarred();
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
  protected Outcome take(Deadline deadline) {
    // The counts come first, so that a lock without readers never makes a table of read holds.
    boolean reads = !counts.isEmpty() && readHoldCount() > 0;
    return reads ? refuseUpgrade(deadline) : super.take(deadline);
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
  protected final void give() {
    writersReads = 0;
    super.give();
  }

  // Diagnostics.

  private Mode readMode() {
    return readersPass ? Mode.PASSING_READ : Mode.READ;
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
