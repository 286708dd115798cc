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
 * the rest go to the count.
 *
 * <p>While the word is open nobody is queued, and acquire and release are one compare-and-set each.
 * Every other operation takes the queue lock and closes the word, which makes the fast paths fail,
 * so that it has the word to itself. It ends with {@link #handOff}, which opens the word again only
 * if no waiter is left. So a permit never lies where a newcomer could take it from a waiter.
 */
@SuppressWarnings("serial") // Never serialized.
final class HandOffSemaphore extends Synchronizer {
  private static final VarHandle WORD = Handles.field(MethodHandles.lookup(), "word", long.class);

  private static final long CLOSED = Long.MIN_VALUE;

  private final WaitQueue<Request> queue = new WaitQueue<>();
  private final boolean bounded;
  private volatile long word;
  private volatile boolean shutDown;

  /** An unbounded semaphore has the largest bound, which is then its check for overflow. */
  HandOffSemaphore(int count, int bound, boolean bounded, Waiting waiting) {
    super("FifoSemaphore", waiting);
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
    Outcome outcome = enqueue(request) ? await(request, deadline) : Outcome.GRANTED;
    if (!request.refused) {
      return outcome;
    }
    if (deadline.isTimed() && !shutDown) {
      return Outcome.TIMED_OUT; // A try form returns false.
    }
    throw refusal(wanted);
  }

  /** Queues a request, or grants or refuses it at once and returns false. */
  private boolean enqueue(Request request) {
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
    long seen;
    lockQueue();
    try {
      seen = close();
      handOff(count(seen) + (fits(seen, returned) ? returned : 0), bound(seen));
    } finally {
      unlockQueue();
    }
    if (!fits(seen, returned)) {
      String message = "cannot release " + returned + " permits to " + describe(seen);
      if (bounded) {
        throw new IllegalStateException(message);
      }
      throw new Error(message + ": overflow");
    }
  }

  /** Shuts out the fast paths, and returns the word. Call it under the queue lock. */
  private long close() {
    long seen = word;
    while (isOpen(seen) && !compareAndSetWord(seen, seen | CLOSED)) {
      seen = word;
    }
    return seen;
  }

  /** Serves the oldest waiters from a count, as far as it goes, and writes back the word. */
  private void handOff(int count, int bound) {
    int left = count;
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
    }
    reopen(left, bound);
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
    handOff(count(seen), bound(seen));
  }

  /** Sets the bound, and moves the count by as much. */
  void resize(int newBound) {
    lockQueue();
    try {
      long seen = close();
      int out = bound(seen) - count(seen);
      handOff(newBound - out, newBound);
    } finally {
      unlockQueue();
    }
  }

  /** Lowers the count, and the bound with it if there is one. */
  void reduce(int reduction) {
    long seen;
    boolean possible;
    lockQueue();
    try {
      seen = close();
      possible =
          bounded ? reduction <= bound(seen) : (long) count(seen) - reduction >= Integer.MIN_VALUE;
      int by = possible ? reduction : 0;
      handOff(count(seen) - by, bounded ? bound(seen) - by : bound(seen));
    } finally {
      unlockQueue();
    }
    if (!possible) {
      String message = "cannot remove " + reduction + " permits from " + describe(seen);
      if (bounded) {
        throw new IllegalArgumentException(message);
      }
      throw new Error(message + ": underflow");
    }
  }

  int drain() {
    lockQueue();
    try {
      long seen = close();
      int count = count(seen);
      // Permits are owed to waiters, and a bounded semaphore's debt to those who hold its permits.
      boolean owed = count > 0 ? shutDown || !queue.isEmpty() : bounded;
      int drained = owed ? 0 : count;
      handOff(count - drained, bound(seen));
      return drained;
    } finally {
      unlockQueue();
    }
  }

  void shutDown() {
    lockQueue();
    try {
      long seen = close();
      shutDown = true;
      handOff(count(seen), bound(seen));
    } finally {
      unlockQueue();
    }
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

  private static final class Request extends Waiter {
    final int wanted;
    boolean refused;

    Request(int wanted) {
      this.wanted = wanted;
    }
  }
}
