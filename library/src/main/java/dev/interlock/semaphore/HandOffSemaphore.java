package dev.interlock.semaphore;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Handles;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link FifoSemaphore}: a counting semaphore with direct hand-off, made of one
 * word and one queue.
 *
 * <pre>
 *  63       62 ... 32   31 ... 0
 * ┌────────┬───────────┬──────────────────┐
 * │ closed │ bound     │ count, signed    │
 * └────────┴───────────┴──────────────────┘
 * </pre>
 *
 * <p><b>Admission:</b> a request gets its permits when nobody is queued ahead of it and the count
 * covers it. <b>Release:</b> the permits go to the oldest waiters, as far as they reach, and only
 * the rest go to the count. <b>Refusal:</b> a request that no release could satisfy, after a
 * shutdown or above the bound, is woken like any other but marked {@code refused}, with no permits.
 *
 * <p>While the word is open nobody is queued, and acquire and release are one compare-and-set each.
 * Every other operation takes the queue lock and closes the word, which makes the fast paths fail,
 * so that it has the word to itself. It ends with {@link #handOff}, which opens the word again only
 * if no waiter is left. So a permit never lies where a newcomer could take it from a waiter.
 *
 * <p>A waiter is a thread or a {@link HoldFuture}, and both are granted alike. Completing a future
 * runs the user's code, so {@code handOff} only lists the futures, and its caller completes them
 * once it has freed the queue lock.
 */
@SuppressWarnings("serial") // Never serialized.
final class HandOffSemaphore extends Synchronizer {
  private static final VarHandle WORD = Handles.field(MethodHandles.lookup(), "word", long.class);

  private static final long CLOSED = Long.MIN_VALUE;

  private final WaitQueue<Request> queue = new WaitQueue<>();
  private final boolean bounded;
  private volatile long word;
  private volatile boolean shutDown;

  /**
   * Spares a semaphore that only threads use the look at their {@link Trampoline}. It matters only
   * to a thread that has granted a future, and so has read it under the queue lock that wrote it.
   */
  private boolean hasHadFutures;

  /** An unbounded semaphore has the largest bound, which is then its check for overflow. */
  HandOffSemaphore(String kind, int count, int bound, boolean bounded, Waiting waiting) {
    super(kind, waiting);
    this.bounded = bounded;
    compareAndSetWord(0, pack(count, bound)); // Links the call, for a release that comes first.
  }

  private static long pack(int count, int bound) {
    return (long) bound << 32 | Integer.toUnsignedLong(count);
  }

  private static int count(long word) {
    return (int) word;
  }

  private static int bound(long word) {
    return (int) (word >>> 32) & Integer.MAX_VALUE;
  }

  private static boolean isOpen(long word) {
    return word >= 0;
  }

  @CanIgnoreReturnValue
  private boolean compareAndSetWord(long expected, long next) {
    return WORD.compareAndSet(this, expected, next);
  }

  /** The fast path. False says only that the slow path must decide. */
  boolean acquireQuickly(int wanted) {
    for (long seen = word; isOpen(seen) && count(seen) >= wanted; seen = word) {
      if (compareAndSetWord(seen, seen - wanted)) {
        return true;
      }
    }
    return false;
  }

  /** Takes permits if that needs no waiting. */
  boolean tryAcquire(int wanted) {
    if (acquireQuickly(wanted)) {
      return true;
    }
    if (!shutDown && count(word) < wanted) {
      return false;
    }
    // The word may be closed for only an instant. Under the queue lock it is closed for a reason.
    lockQueue();
    try {
      if (acquireQuickly(wanted)) {
        return true;
      }
    } finally {
      unlockQueue();
    }
    if (shutDown) {
      throw refusal(wanted);
    }
    return false;
  }

  /** Waits for permits, once the fast path has failed. */
  @CanIgnoreReturnValue
  Outcome acquireSlowly(int wanted, Deadline deadline) {
    if (isOpen(word) && retryBriefly(fastPath(wanted))) {
      return Outcome.GRANTED;
    }
    Request request = new Request(wanted);
    while (completeNextPending(deadline)) {
      if (acquireQuickly(wanted)) {
        return Outcome.GRANTED;
      }
    }
    Outcome outcome;
    try {
      outcome = enqueue(request) ? await(request, deadline) : Outcome.GRANTED;
    } finally {
      complete(request.unblocked);
    }
    if (!request.refused) {
      return outcome;
    }
    if (deadline.isTimed() && !shutDown) {
      return Outcome.TIMED_OUT; // A try form returns false.
    }
    throw refusal(wanted);
  }

  /** Queues a request, or grants or refuses it at once and returns false. */
  boolean enqueue(Request request) {
    lockQueue();
    try {
      long seen = close();
      if (queue.isEmpty() && !shutDown && count(seen) >= request.wanted) {
        reopen(count(seen) - request.wanted, bound(seen));
        grant(request);
        return false;
      }
      if (isHopeless(request, bound(seen))) {
        reopen(count(seen), bound(seen));
        request.refused = true;
        grant(request);
        return false;
      }
      if (request.future != null) {
        hasHadFutures = true;
      }
      queue.add(request);
      return true;
    } finally {
      unlockQueue();
    }
  }

  /** Returns whether no release could ever satisfy a request. A bound of zero is only a pause. */
  private boolean isHopeless(Request request, int bound) {
    return shutDown || (request.wanted > bound && bound != 0);
  }

  /** Returns the exception for a hopeless request. */
  RuntimeException refusal(int wanted) {
    return shutDown
        ? new IllegalStateException(label() + " has been shut down")
        : new IllegalArgumentException(wanted + " permits are more than the bound of " + this);
  }

  void release(int returned) {
    if (!releaseQuickly(returned)) {
      releaseSlowly(returned);
    }
  }

  /** The fast path. False says only that the slow path must decide. */
  boolean releaseQuickly(int returned) {
    for (long seen = word; isOpen(seen) && fits(seen, returned); seen = word) {
      if (compareAndSetWord(seen, pack(count(seen) + returned, bound(seen)))) {
        return true;
      }
    }
    return false;
  }

  private static boolean fits(long word, int returned) {
    return (long) count(word) + returned <= bound(word);
  }

  private void releaseSlowly(int returned) {
    long seen = releaseIfFits(returned);
    if (!fits(seen, returned)) {
      String message = "cannot release " + returned + " permits to " + describe(seen);
      if (bounded) {
        throw new IllegalStateException(message);
      }
      throw new Error(message + ": overflow");
    }
  }

  /** Releases permits unless they would exceed the bound, and returns the word that it found. */
  @CanIgnoreReturnValue
  long releaseIfFits(int returned) {
    long seen;
    HoldFuture granted;
    lockQueue();
    try {
      seen = close();
      granted = handOff(count(seen) + (fits(seen, returned) ? returned : 0), bound(seen));
    } finally {
      unlockQueue();
    }
    complete(granted);
    return seen;
  }

  /** Shuts out the fast paths, and returns the word. Call it under the queue lock. */
  private long close() {
    long seen = word;
    while (isOpen(seen) && !compareAndSetWord(seen, seen | CLOSED)) {
      seen = word;
    }
    return seen;
  }

  /**
   * Serves the oldest waiters from a count, as far as it goes, and writes back the word. Returns
   * the futures among them as a list, oldest first.
   */
  private @Nullable HoldFuture handOff(int count, int bound) {
    int left = count;
    HoldFuture first = null;
    HoldFuture last = null;
    for (Request oldest = queue.first(); oldest != null; oldest = queue.first()) {
      if (isHopeless(oldest, bound)) {
        oldest.refused = true;
      } else if (left >= oldest.wanted) {
        left -= oldest.wanted;
      } else {
        break;
      }
      queue.remove(oldest);
      // The word is written first: the waiter may release, or ask for the count, at once.
      setWord(pack(left, bound) | CLOSED);
      grant(oldest);
      if (oldest.future != null) {
        if (last == null) {
          first = oldest.future;
        } else {
          last.next = oldest.future;
        }
        last = oldest.future;
      }
    }
    reopen(left, bound);
    return first;
  }

  /** Writes back the word, which stays closed while anyone is queued and after a shutdown. */
  private void reopen(int count, int bound) {
    setWord(pack(count, bound) | (queue.isEmpty() && !shutDown ? 0 : CLOSED));
  }

  /** Saves the fence where a permit only passes through, which under contention is the rule. */
  private void setWord(long value) {
    if (word != value) {
      word = value;
    }
  }

  @Override
  protected void withdraw(Waiter waiter) {
    long seen = close();
    queue.remove(waiter);
    ((Request) waiter).unblocked = handOff(count(seen), bound(seen));
  }

  /** Withdraws the request of a future unless it has been granted, and returns whether it did. */
  boolean cancelAndComplete(Request request) {
    boolean withdrawn = cancel(request);
    complete(request.unblocked);
    return withdrawn;
  }

  private static void complete(@Nullable HoldFuture granted) {
    if (granted != null) {
      Trampoline.complete(granted);
    }
  }

  /**
   * Completes one future that this thread has granted from a callback, and returns whether it did.
   * A thread that is about to wait calls this first, since it may need that future's permits.
   */
  boolean completeNextPending(Deadline deadline) {
    return hasHadFutures && deadline.reasonToGiveUp() == null && Trampoline.completeNextOf(this);
  }

  /** Sets the bound, and moves the count by as much. */
  void resize(int newBound) {
    HoldFuture granted;
    lockQueue();
    try {
      long seen = close();
      int out = bound(seen) - count(seen);
      granted = handOff(newBound - out, newBound);
    } finally {
      unlockQueue();
    }
    complete(granted);
  }

  /** Lowers the count, and the bound with it if there is one. */
  void reduce(int reduction) {
    long seen;
    boolean possible;
    HoldFuture granted;
    lockQueue();
    try {
      seen = close();
      possible =
          bounded ? reduction <= bound(seen) : (long) count(seen) - reduction >= Integer.MIN_VALUE;
      int by = possible ? reduction : 0;
      granted = handOff(count(seen) - by, bounded ? bound(seen) - by : bound(seen));
    } finally {
      unlockQueue();
    }
    complete(granted);
    if (!possible) {
      String message = "cannot remove " + reduction + " permits from " + describe(seen);
      if (bounded) {
        throw new IllegalArgumentException(message);
      }
      throw new Error(message + ": underflow");
    }
  }

  int drain() {
    int drained;
    HoldFuture granted;
    lockQueue();
    try {
      long seen = close();
      int count = count(seen);
      // Permits are owed to waiters, and a bounded semaphore's debt to those who hold its permits.
      boolean owed = count > 0 ? shutDown || !queue.isEmpty() : bounded;
      drained = owed ? 0 : count;
      granted = handOff(count - drained, bound(seen));
    } finally {
      unlockQueue();
    }
    complete(granted);
    return drained;
  }

  void shutDown() {
    HoldFuture granted;
    lockQueue();
    try {
      long seen = close();
      shutDown = true;
      granted = handOff(count(seen), bound(seen));
    } finally {
      unlockQueue();
    }
    complete(granted);
  }

  @Override
  protected boolean tryFastPath(int wanted) {
    return acquireQuickly(wanted);
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of("permits");
  }

  /** Returns the count and the bound of one instant. */
  Level level() {
    long seen = word;
    return new Level(count(seen), bound(seen));
  }

  int available() {
    return count(word);
  }

  boolean isBounded() {
    return bounded;
  }

  boolean isShutDown() {
    return shutDown;
  }

  int queueLength() {
    return queue.size();
  }

  List<Thread> queuedThreads() {
    return threadsIn(queue);
  }

  @Override
  public String toString() {
    return describe(word);
  }

  private String describe(long seen) {
    return label()
        + "["
        + count(seen)
        + (bounded ? " of " + bound(seen) : "")
        + " permits, "
        + (shutDown ? "shut down" : queue.size() + " waiting")
        + "]";
  }

  record Level(int count, int bound) {}

  /** A place in the queue, for the current thread or for a future. */
  static final class Request extends Waiter {
    final int wanted;
    final @Nullable HoldFuture future;

    /** Whether it was granted only to end its wait, and has no permits. */
    boolean refused;

    /** The futures that were granted when it withdrew. */
    @Nullable HoldFuture unblocked;

    Request(int wanted) {
      this.wanted = wanted;
      this.future = null;
    }

    Request(int wanted, HoldFuture future) {
      super((Void) null);
      this.wanted = wanted;
      this.future = future;
    }
  }
}
