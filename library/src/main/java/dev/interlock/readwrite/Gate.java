package dev.interlock.readwrite;

import static dev.interlock.readwrite.ReaderCounts.BASE;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Backoff;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Handles;
import dev.interlock.internal.Linger;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.QueuedLock;
import dev.interlock.internal.Threads;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import dev.interlock.internal.checked.Access;
import dev.interlock.internal.checked.Holding;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of the three read-write locks: a state word, the {@link ReaderCounts}, a queue for
 * each side and a {@link Rule}. The inherited methods are the write lock.
 *
 * <pre>
 * BARRED  WRITING  FROZEN
 *   -        -       -     open: readers come and go, and never write the word
 *   x        -       -     a writer is scanning the counts, for a few instructions
 *   x        x       -     a writer holds, and nobody is queued
 *   x        x       x     a writer holds, and others are queued
 *   x        -       x     readers hold, and a queued writer keeps new ones out
 *   -        -       x     readers hold, and a queued writer lets new ones in
 * </pre>
 *
 * <p>A reader counts itself and then looks at {@code BARRED}; a writer sets {@code BARRED} and then
 * scans the counts. So at least one sees the other. A reader that finds the way barred only after
 * counting itself stays in, unless a writer already holds. So every count that stops a writer is a
 * real hold, which will end in an unlock: none is withdrawn behind the writer's back.
 *
 * <p>Whoever takes the guard also sets {@code FROZEN}, which makes a writer's fast paths fail, so
 * that it has the word to itself. The bit stays while anyone is queued. A leaving reader uncounts
 * itself and then looks at it, and a queueing writer sets it and then scans. So either the writer
 * finds the readers gone, or the last of them hands it the lock.
 */
@SuppressWarnings("serial") // Never serialized.
final class Gate extends QueuedLock {
  private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", int.class);

  private static final int OPEN = 0;
  private static final int BARRED = 1;
  private static final int WRITING = 2;
  private static final int FROZEN = 4;
  private static final int SCANNING = BARRED;
  private static final int HELD = BARRED | WRITING;

  /** In place of a stripe: the reader is not in. */
  private static final int REFUSED = -1;

  /** In place of a stripe: the reader is the writer, and is counted in {@link #writersReads}. */
  private static final int UNDER_WRITE = -2;

  static {
    // Linking a VarHandle call and loading a class take heap. Rehearse those that must not fail.
    Gate rehearsal = new PhaseFairReadWriteLock(Waiting.PARK).gate;
    rehearsal.rehearseWaiting();
    rehearsal.lingerToRead();
    ReadHolds.table();
    rehearsal.tryTake(Thread.currentThread());
    rehearsal.give();
    rehearsal.freeze();
    rehearsal.rule.admitsReader(/* writerLeft= */ true, /* cameFirst= */ true);
  }

  /** The public object that this serves. */
  final ReadWriteLock face;

  final Rule rule;
  private final long key = ReadHolds.newKey();
  private final ReaderCounts counts = new ReaderCounts();
  private final WaitQueue<Request> readers = new WaitQueue<>();
  private final WaitQueue<Request> writers = new WaitQueue<>();
  private volatile int state;

  /** The writer's read holds. They are kept apart because a condition wait gives them up too. */
  private int writersReads;

  Gate(ReadWriteLock face, Rule rule, Waiting waiting) {
    super(rule.className, /* reentrant= */ true, waiting);
    this.face = face;
    this.rule = rule;
  }

  // The read lock.

  /** Takes a read hold, unless the deadline comes first. */
  @CanIgnoreReturnValue
  Outcome lockRead(Deadline deadline) {
    if (isChecked()) {
      return readChecked(deadline);
    }
    return tryRead() ? Outcome.GRANTED : awaitRead(deadline);
  }

  /** Takes a read hold if that needs no waiting. */
  boolean tryLockRead() {
    return isChecked() ? readChecked(null) == Outcome.GRANTED : tryRead();
  }

  private boolean tryRead() {
    long[] table = ReadHolds.tableWithRoom();
    int entry = ReadHolds.find(table, key);
    if (ReadHolds.count(table, entry) > 0) {
      ReadHolds.addNested(table, entry);
      count(ReadHolds.stripe(table, entry), 1);
      return true;
    }
    int stripe = tryEnter(table);
    if (stripe == REFUSED) {
      return false;
    }
    ReadHolds.addFirst(table, entry, key, stripe);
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
    lockGuard();
    try {
      int seen = freeze();
      boolean writing = (seen & WRITING) != 0;
      if (writing) {
        counts.add(stripe, -1);
      }
      thaw(seen);
      return writing ? REFUSED : stripe;
    } finally {
      unlockGuard();
    }
  }

  private int tryEnterBarred() {
    if (isHeldByCurrentThread()) {
      writersReads++;
      return UNDER_WRITE;
    }
    if (isLocked() || (rule.waitingWriterBarsReaders() && !writers.isEmpty())) {
      return REFUSED;
    }
    // The bar may be gone, or be only that of a scan under the guard, which proves nothing yet.
    return enterOrQueue(null) ? BASE : REFUSED;
  }

  /** Waits for a first read hold, after {@link #tryRead} has failed. */
  private Outcome awaitRead(Deadline deadline) {
    if (queueLength() == 0 && lingerToRead()) {
      return Outcome.GRANTED;
    }
    long[] table = ReadHolds.tableWithRoom();
    Request request = new Request(/* reads= */ true, 0);
    Outcome outcome = enterOrQueue(request) ? Outcome.GRANTED : await(request, deadline);
    if (outcome == Outcome.GRANTED) {
      ReadHolds.addFirst(table, ReadHolds.find(table, key), key, BASE);
    }
    return outcome;
  }

  @CanIgnoreReturnValue
  private boolean lingerToRead() {
    return linger(Linger.THEN_STAND_BACK, this::tryRead);
  }

  /** Counts a reader in and returns true, or else queues its request, if it has one. */
  private boolean enterOrQueue(@Nullable Request request) {
    lockGuard();
    try {
      int seen = freeze();
      boolean open = (seen & BARRED) == 0;
      if (open) {
        counts.add(BASE, 1);
      } else if (request != null) {
        queueUp(readers, request);
      }
      thaw(seen);
      return open;
    } finally {
      unlockGuard();
    }
  }

  void unlockRead() {
    long[] table = ReadHolds.table();
    int entry = ReadHolds.find(table, key);
    if (ReadHolds.count(table, entry) == 0) {
      throw notReading();
    }
    if (isChecked() && ReadHolds.count(table, entry) == 1) {
      noteReadRelease();
    }
    count(ReadHolds.stripe(table, entry), -1);
    if (ReadHolds.drop(table, entry) && (state & FROZEN) != 0) {
      admitWriterIfLast();
    }
  }

  private void admitWriterIfLast() {
    if (counts.isEmpty()) {
      lockGuard();
      try {
        settle(freeze());
      } finally {
        unlockGuard();
      }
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
      if (isLocked() || !writers.isEmpty()) {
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
    if (readHoldCount() > 0) {
      return refuseUpgrade(deadline);
    }
    boolean taken = queueLength() == 0 && lingerToTake(Linger.THEN_STAND_BACK);
    return taken ? Outcome.GRANTED : super.take(deadline);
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
    return new Request(/* reads= */ false, isHeldByCurrentThread() ? writersReads : 0);
  }

  @Override
  protected void enqueue(Waiter waiter) {
    int seen = freeze();
    queueUp(writers, (Request) waiter);
    settle(seen);
  }

  @Override
  protected Outcome finishTaking(Waiter waiter, Deadline deadline) {
    writersReads = ((Request) waiter).readsToRestore;
    return Outcome.GRANTED;
  }

  /** Unlocks. A writer that also reads becomes an ordinary reader first: the downgrade. */
  void unlockWrite() {
    if (holdCount() == 1 && writersReads > 0) {
      long[] table = ReadHolds.table();
      ReadHolds.setStripe(table, ReadHolds.find(table, key), BASE);
      counts.add(BASE, writersReads);
    }
    unlock();
  }

  @Override
  protected void give() {
    writersReads = 0;
    if (state == HELD) {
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
      if (freed) {
        return;
      }
    }
    lockGuard();
    try {
      freeze();
      setExclusiveOwnerThread(null);
      admit(/* writerLeft= */ true);
    } finally {
      unlockGuard();
    }
  }

  // Under the guard.

  @Override
  protected void withdraw(Waiter waiter) {
    int seen = freeze();
    readers.remove(waiter);
    writers.remove(waiter);
    settle(seen);
  }

  /** Shuts out the writers' fast paths, and returns the word. The caller must write it back. */
  private int freeze() {
    int seen = afterScan();
    while ((seen & FROZEN) == 0 && !STATE.compareAndSet(this, seen, seen | FROZEN)) {
      seen = afterScan();
    }
    return seen & ~FROZEN;
  }

  /** Writes back the word, which stays frozen if anyone is queued. */
  private void thaw(int word) {
    setState(readers.isEmpty() && writers.isEmpty() ? word : word | FROZEN);
  }

  private void setState(int word) {
    if (state != word) {
      state = word;
    }
  }

  /** Writes back the word, after admitting whoever can go in. */
  private void settle(int seen) {
    if ((seen & WRITING) != 0) {
      thaw(seen);
    } else {
      admit(/* writerLeft= */ false);
    }
  }

  /**
   * Lets in the readers whose turn it is, or else the oldest writer if no reader holds. The word is
   * written before any grant, because a waiter acts on its grant at once.
   */
  private void admit(boolean writerLeft) {
    Request writer = writers.first();
    int admitted = writer == null ? readers.size() : readersBefore(writer, writerLeft);
    if (admitted > 0) {
      counts.add(BASE, admitted);
    } else if (writer != null && tryHandTo(writer)) {
      return;
    }
    setState(writer == null ? OPEN : rule.waitingWriterBarsReaders() ? BARRED | FROZEN : FROZEN);
    for (Request reader = readers.first(); reader != null && admitted > 0; admitted--) {
      readers.remove(reader);
      grant(reader);
      reader = readers.first();
    }
  }

  private int readersBefore(Request writer, boolean writerLeft) {
    int count = 0;
    for (Request reader = readers.first();
        reader != null && rule.admitsReader(writerLeft, reader.place < writer.place);
        reader = readers.after(reader)) {
      count++;
    }
    return count;
  }

  private boolean tryHandTo(Request writer) {
    setState(state | BARRED);
    if (!counts.isEmpty()) {
      return false;
    }
    writers.remove(writer);
    setExclusiveOwnerThread(writer.thread());
    thaw(HELD);
    grant(writer);
    return true;
  }

  private void queueUp(WaitQueue<Request> queue, Request request) {
    request.place = 1 + Math.max(lastPlace(readers), lastPlace(writers));
    queue.add(request);
  }

  private static long lastPlace(WaitQueue<Request> queue) {
    Request last = queue.last();
    return last == null ? 0 : last.place;
  }

  // Checked mode and events.

  /** Takes a read hold and books it. Without a deadline it does not wait. */
  private Outcome readChecked(@Nullable Deadline deadline) {
    boolean untimed = deadline != null && !deadline.isTimed();
    Holding first = readHoldCount() == 0 ? prepare(readAccess(), untimed) : null;
    Outcome outcome =
        tryRead() ? Outcome.GRANTED : deadline == null ? Outcome.TIMED_OUT : awaitRead(deadline);
    if (first != null && outcome == Outcome.GRANTED) {
      first.begin();
    }
    return outcome;
  }

  private Access readAccess() {
    return rule.waitingWriterBarsReaders() ? Access.READ : Access.PASSING_READ;
  }

  @Override
  protected Access exclusiveAccess() {
    return Access.WRITE;
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return ((Request) waiter).reads
        ? purpose("read", owner(), readAccess())
        : purpose("write", owner(), Access.WRITE);
  }

  @Override
  protected List<Waiter> barring(Waiter waiter) {
    List<Waiter> ahead = new ArrayList<>();
    lockGuard();
    try {
      long place = ((Request) waiter).place;
      for (Request writer = readers.contains(waiter) ? writers.first() : null;
          writer != null && !rule.admitsReader(/* writerLeft= */ false, place < writer.place);
          writer = writers.after(writer)) {
        ahead.add(writer);
      }
    } finally {
      unlockGuard();
    }
    return ahead;
  }

  // Queries.

  @Override
  public boolean isLocked() {
    return (state & WRITING) != 0;
  }

  int readHoldCount() {
    return ReadHolds.countOf(key);
  }

  int readLockCount() {
    // While a writer holds, whatever is in the counts is about to be refused.
    return isLocked() ? writersReads : (int) Math.min(counts.sum(), Integer.MAX_VALUE);
  }

  int queueLength() {
    return readers.size() + writers.size();
  }

  List<Thread> queuedReaders() {
    return threadsIn(readers);
  }

  List<Thread> queuedWriters() {
    return threadsIn(writers);
  }

  /** Returns the threads of both queues, oldest first. */
  List<Thread> queuedThreads() {
    List<Request> requests = new ArrayList<>();
    lockGuard();
    try {
      for (WaitQueue<Request> queue : List.of(readers, writers)) {
        for (Request request = queue.first(); request != null; request = queue.after(request)) {
          requests.add(request);
        }
      }
    } finally {
      unlockGuard();
    }
    requests.sort(Comparator.comparingLong(request -> request.place));
    return new ArrayList<>(requests.stream().map(Request::thread).toList());
  }

  @Override
  public String toString() {
    Thread writer = owner();
    return label()
        + "["
        + (writer == null ? "no writer" : "write-locked by " + Threads.describe(writer))
        + ", "
        + readLockCount()
        + " read holds, "
        + readers.size()
        + " readers and "
        + writers.size()
        + " writers waiting]";
  }

  private static final class Request extends Waiter {
    final boolean reads;

    /** The read holds that a writer gave up for a condition wait. */
    final int readsToRestore;

    /** Larger than that of everyone who was in either queue when this joined. */
    long place;

    Request(boolean reads, int readsToRestore) {
      this.reads = reads;
      this.readsToRestore = readsToRestore;
    }
  }
}
