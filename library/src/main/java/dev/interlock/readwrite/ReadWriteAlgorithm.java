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
import org.jspecify.annotations.Nullable;

/**
 * What every read-write algorithm does for a thread that holds already: nested reads, a writer's
 * reads, the downgrade, and the way to an upgrade or its refusal. An algorithm sees only a thread's
 * first hold and its last unlock.
 */
@SuppressWarnings("serial") // Never serialized.
abstract class ReadWriteAlgorithm extends ReadWriteState {
  /** In place of a stripe: the reader is the writer, and is counted in {@link #writersReads}. */
  static final int UNDER_WRITE = -2;

  private static final int TO_READ = 1;

  /** What the two views are serialized as parts of, if they can be. */
  final @Nullable ReadWriteLock publicLock;

  private final ReadKey key = new ReadKey();

  /** Whether a new reader passes the writers that wait. */
  final boolean readersPass;

  /** The writer's read holds. They are kept apart because a condition wait gives them up too. */
  private int writersReads;

  /**
   * Null until somebody asks for the upgradable lock. It is written once, under the queue lock. A
   * thread that must see it has had it from {@link #upgradable(boolean)}, or has read {@code
   * UPGRADING}, which is set after it. Any other may see null, or the object with its final fields,
   * so a method reads it only once.
   */
  private @Nullable UpgradableReads upgradable;

  ReadWriteAlgorithm(
      @Nullable ReadWriteLock publicLock, String kind, boolean readersPass, Waiting waiting) {
    super(kind, waiting);
    this.publicLock = publicLock;
    this.readersPass = readersPass;
  }

  /** What a waiter asks for. */
  interface Request {
    boolean reads();

    /** Returns what else a writer gave up for a condition wait, if anything. */
    @Nullable Holds givenUp();
  }

  /** A writer's holds of the other two locks. The attempt is for the upgradable ones. */
  record Holds(int reads, int upgradable, Ownership.@Nullable Attempt attempt) {}

  /** Creates a waiter that is a {@link Request}. */
  abstract Waiter newRequest(boolean reads, @Nullable Holds givenUp);

  /** Returns the requests in line, oldest first. Call it under the queue lock. */
  abstract List<Waiter> requests();

  /** Returns the queued writers that a waiter cannot pass, if it is a queued reader. */
  abstract List<Waiter> writersAhead(Waiter waiter);

  /** Returns an estimate of how many threads are in line. */
  abstract int queueLength();

  /** Returns an estimate of how many of them wait to read. */
  abstract int readersWaiting();

  // The read lock.

  /** Takes a read hold, unless the deadline comes first. */
  @CanIgnoreReturnValue
  Outcome lockRead(Deadline deadline) {
    Ownership.Attempt attempt = attemptRead(deadline);
    Outcome outcome = tryRead() ? Outcome.GRANTED : awaitRead(deadline);
    if (outcome == Outcome.GRANTED) {
      attempt.succeeded();
    }
    return outcome;
  }

  /** Takes a read hold if that needs no waiting. */
  boolean tryLockRead() {
    Ownership.Attempt attempt = attemptRead(null);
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
    if (ownUpgradable() != null) {
      counts.add(BASE, 1); // It is counted already, so no writer can be in.
      return BASE;
    }
    return super.tryEnterBarred();
  }

  /** Waits for a first read hold, after {@link #tryRead} has failed. */
  private Outcome awaitRead(Deadline deadline) {
    if (retryFastPath(fastPath(TO_READ))) {
      return Outcome.GRANTED;
    }
    long[] table = ReadHolds.tableWithRoom();
    Waiter request = newRequest(/* reads= */ true, null);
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
    noteReadRelease();
    int stripe = ReadHolds.stripe(table, entry);
    count(stripe, -1);
    if (ReadHolds.drop(table, entry) && stripe != UNDER_WRITE) {
      afterLastRead(stripe);
    }
  }

  private void afterLastRead(int stripe) {
    if (isUpgrading() && upgradable != null) {
      upgradable.afterReading();
    }
    afterReading(stripe);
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
  protected final boolean tryTake(Thread current) {
    if (super.tryTake(current)) {
      return true;
    }
    UpgradableReads own = ownUpgradable();
    return own != null && own.tryUpgrade();
  }

  @Override
  protected Outcome take(Deadline deadline) {
    UpgradableReads own = ownUpgradable();
    if (own != null) {
      return own.upgrade(deadline);
    }
    // The counts come first, so that a lock without readers never makes a table of read holds.
    boolean reads = !counts.isEmpty() && readHoldCount() > 0;
    return reads ? refuseReader("write", deadline) : super.take(deadline);
  }

  @Override
  protected boolean retryFastPath(BooleanSupplier attempt) {
    return queueLength() == 0 && retryBriefly(attempt);
  }

  /** Refuses a plain reader a lock that it might wait for for ever. */
  final Outcome refuseReader(String wanted, @Nullable Deadline deadline) {
    if (deadline == null || deadline.isTimed()) {
      return Outcome.TIMED_OUT; // A try form returns false.
    }
    throw new IllegalMonitorStateException(
        Threads.describe(Thread.currentThread())
            + " holds the read lock of "
            + label()
            + ", so it could wait for the "
            + wanted
            + " lock for ever");
  }

  @Override
  protected Waiter newWaiter() {
    return newRequest(/* reads= */ false, isHeldByCurrentThread() ? writersOtherHolds() : null);
  }

  private @Nullable Holds writersOtherHolds() {
    UpgradableReads own = ownUpgradable();
    if (own != null && own.holdCount() > 0) {
      return new Holds(writersReads, own.holdCount(), own.attempt());
    }
    return writersReads > 0 ? new Holds(writersReads, 0, null) : null;
  }

  @Override
  protected Outcome finishTaking(Waiter waiter, Deadline deadline) {
    Holds holds = ((Request) waiter).givenUp();
    if (holds != null) {
      writersReads = holds.reads;
      if (holds.attempt != null && upgradable != null) {
        upgradable.holdUnderWrite(holds.upgradable, holds.attempt);
      }
    }
    return Outcome.GRANTED;
  }

  @Override
  protected final void withdraw(Waiter waiter) {
    if (upgradable == null || !upgradable.tryWithdraw(waiter)) {
      dequeue(waiter);
    }
  }

  /** Unlocks. A writer that also reads becomes an ordinary reader first: the downgrade. */
  void unlockWrite() {
    if (holdCount() == 1) {
      if (writersReads > 0) {
        long[] table = ReadHolds.table();
        ReadHolds.setStripe(table, ReadHolds.find(table, key.value), BASE);
        counts.add(BASE, writersReads);
      }
      UpgradableReads own = ownUpgradable();
      if (own != null) {
        own.downgrade();
      }
    }
    unlock();
  }

  @Override
  protected final void give() {
    writersReads = 0;
    UpgradableReads own = ownUpgradable();
    if (own != null && own.endsWithWrite()) {
      super.give();
      own.release();
    } else {
      super.give();
    }
  }

  // For the upgradable lock.

  /** Returns the upgradable lock, which is made at the first call. */
  final UpgradableReads upgradable(boolean fair) {
    UpgradableReads known = upgradable;
    if (known != null) {
      return known;
    }
    UpgradableReads fresh = new UpgradableReads(this, fair);
    lockQueue();
    try {
      if (upgradable == null) {
        upgradable = fresh;
      }
      return upgradable;
    } finally {
      unlockQueue();
    }
  }

  /** Returns the upgradable lock, or null if nobody has asked for it. */
  final @Nullable UpgradableReads upgradableIfAny() {
    return upgradable;
  }

  /** Returns the upgradable lock if the current thread is its holder, and otherwise null. */
  private @Nullable UpgradableReads ownUpgradable() {
    UpgradableReads known = upgradable;
    return known != null && known.isHolder() ? known : null;
  }

  /** Takes a read hold that diagnostics are not told of. Without a deadline it does not wait. */
  final Outcome takeRead(@Nullable Deadline deadline) {
    if (tryRead()) {
      return Outcome.GRANTED;
    }
    return deadline == null ? Outcome.TIMED_OUT : awaitRead(deadline);
  }

  /** Takes the thread's one read hold out of its table, and returns the stripe that counts it. */
  final int detachRead() {
    long[] table = ReadHolds.table();
    int entry = ReadHolds.find(table, key.value);
    int stripe = ReadHolds.stripe(table, entry);
    ReadHolds.drop(table, entry);
    return stripe;
  }

  /** Ends a detached read hold. */
  final void releaseRead(int stripe) {
    counts.add(stripe, -1);
    afterLastRead(stripe);
  }

  /** The reverse of a downgrade, for a thread that has just upgraded. */
  final void moveReadsUnderWrite() {
    long[] table = ReadHolds.table();
    int entry = ReadHolds.find(table, key.value);
    writersReads = ReadHolds.count(table, entry);
    if (writersReads > 0) {
      counts.add(ReadHolds.stripe(table, entry), -writersReads);
      ReadHolds.setStripe(table, entry, UNDER_WRITE);
    }
  }

  // Diagnostics.

  final Ownership.Attempt attemptRead(@Nullable Deadline deadline) {
    return ownership().attempt(readMode(), deadline);
  }

  final void noteReadRelease() {
    ownership().released(Mode.READ);
  }

  private Mode readMode() {
    return readersPass ? Mode.PASSING_READ : Mode.READ;
  }

  @Override
  protected Mode exclusiveMode() {
    return Mode.WRITE;
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    UpgradableReads known = upgradable;
    Purpose special = known == null ? null : known.purposeOf(waiter);
    if (special != null) {
      return special;
    }
    return ((Request) waiter).reads() ? purpose("read", readMode()) : purpose("write", Mode.WRITE);
  }

  final Purpose purpose(String word, Mode mode) {
    return Purpose.of(word, owner(), ownership(), mode);
  }

  @Override
  protected final List<Waiter> barring(Waiter waiter) {
    if (!(waiter instanceof Request request && request.reads())) {
      return List.of();
    }
    List<Waiter> ahead = new ArrayList<>(writersAhead(waiter));
    UpgradableReads known = upgradable;
    Waiter upgrade = known == null ? null : known.pendingUpgrade();
    if (upgrade != null && !waiter.isGranted()) { // In this order: it may be in from before.
      ahead.add(upgrade);
    }
    return ahead;
  }

  // Queries.

  int readHoldCount() {
    return ReadHolds.countOf(key.value);
  }

  int writersReads() {
    return writersReads;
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
    return ReadWriteQueries.describe(this);
  }
}
