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
 * The algorithm of {@link FifoSemaphore}: one word and one queue.
 *
 * <pre>
 *  63       62 ... 32   31 ... 0
 * ┌────────┬───────────┬──────────────────┐
 * │ closed │ bound     │ count, signed    │
 * └────────┴───────────┴──────────────────┘
 * </pre>
 *
 * <p>While the word is open nobody is queued, and acquire and release are one compare-and-set each.
 * Every other operation takes the queue lock and closes the word, which makes the fast paths fail,
 * so that it has the word to itself. It ends by handing permits to the oldest waiters, and opens
 * the word again only if none is left. So a permit never lies where a newcomer could take it from a
 * waiter.
 */
@SuppressWarnings("serial") // Never serialized.
final class Permits extends Synchronizer {
  private static final VarHandle WORD = Handles.field(MethodHandles.lookup(), "word", long.class);

  private static final long CLOSED = Long.MIN_VALUE;

  static {
    // Links the VarHandle calls of a release now, which would fail on a full heap.
    Permits rehearsal = new Permits(0, 2, /* bounded= */ true, Waiting.PARK);
    rehearsal.give(1);
    rehearsal.giveSlowly(1);
  }

  private final WaitQueue<Request> queue = new WaitQueue<>();
  private final boolean bounded;
  private volatile long word;
  private volatile boolean shutDown;

  /** An unbounded semaphore has the largest bound, which is then its check for overflow. */
  Permits(int count, int bound, boolean bounded, Waiting waiting) {
    super("FifoSemaphore", waiting);
    this.bounded = bounded;
    this.word = pack(count, bound);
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

  /** The fast path. False says only that the slow path must decide. */
  boolean takeQuickly(int wanted) {
    for (long seen = word; isOpen(seen) && count(seen) >= wanted; seen = word) {
      if (WORD.compareAndSet(this, seen, seen - wanted)) {
        return true;
      }
    }
    return false;
  }

  /** Takes permits if that needs no waiting. */
  boolean tryTake(int wanted) {
    if (takeQuickly(wanted)) {
      return true;
    }
    if (!shutDown && count(word) < wanted) {
      return false;
    }
    // A closed word, and even a queue, may be about to go. Only under the queue lock do they prove
    // much.
    lockQueue();
    try {
      if (takeQuickly(wanted)) {
        return true;
      }
    } finally {
      unlockQueue();
    }
    if (shutDown) {
      throw shutDownException();
    }
    return false;
  }

  /** Queues for permits. */
  @CanIgnoreReturnValue
  Outcome take(int wanted, Deadline deadline) {
    if (isOpen(word) && retryBriefly(fastPath(wanted))) {
      return Outcome.GRANTED;
    }
    Request request = new Request(wanted);
    lockQueue();
    try {
      long seen = close();
      if (queue.isEmpty() && !shutDown && count(seen) >= wanted) {
        settle(count(seen) - wanted, bound(seen)); // It need not wait, so no query sees it queued.
        return Outcome.GRANTED;
      }
      if (!refuse(request, bound(seen))) {
        queue.add(request);
      }
      settle(count(seen), bound(seen));
    } finally {
      unlockQueue();
    }
    Outcome outcome = request.isGranted() ? Outcome.GRANTED : await(request, deadline);
    if (outcome != Outcome.GRANTED || !request.refused) {
      return outcome;
    }
    if (shutDown) {
      throw shutDownException();
    }
    if (deadline.isTimed()) {
      return Outcome.TIMED_OUT; // A try form returns false.
    }
    throw new IllegalArgumentException(wanted + " permits are more than the bound of " + this);
  }

  void give(int returned) {
    if (!giveQuickly(returned)) {
      giveSlowly(returned);
    }
  }

  /** The fast path. False says only that the slow path must decide. */
  boolean giveQuickly(int returned) {
    for (long seen = word; isOpen(seen) && fits(seen, returned); seen = word) {
      if (WORD.compareAndSet(this, seen, pack(count(seen) + returned, bound(seen)))) {
        return true;
      }
    }
    return false;
  }

  private static boolean fits(long word, int returned) {
    return (long) count(word) + returned <= bound(word);
  }

  private void giveSlowly(int returned) {
    long seen;
    lockQueue();
    try {
      seen = close();
      settle(count(seen) + (fits(seen, returned) ? returned : 0), bound(seen));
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

  /** Sets the bound, and moves the count by as much. */
  void resize(int newBound) {
    lockQueue();
    try {
      long seen = close();
      int out = bound(seen) - count(seen);
      settle(newBound - out, newBound);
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
      settle(count(seen) - by, bounded ? bound(seen) - by : bound(seen));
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
      settle(count - drained, bound(seen));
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
      settle(count(seen), bound(seen));
    } finally {
      unlockQueue();
    }
  }

  @Override
  protected boolean tryFastPath(int wanted) {
    return takeQuickly(wanted);
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of("permits");
  }

  @Override
  protected void withdraw(Waiter waiter) {
    long seen = close();
    queue.remove(waiter);
    settle(count(seen), bound(seen));
  }

  /** Shuts out the fast paths, and returns the word. {@link #settle} must follow. */
  private long close() {
    long seen = word;
    return isOpen(seen) ? (long) WORD.getAndBitwiseOr(this, CLOSED) : seen;
  }

  /** Serves the oldest waiters from a count, as far as it goes, and writes back the word. */
  private void settle(int count, int bound) {
    int left = count;
    for (Request oldest = queue.first(); oldest != null; oldest = queue.first()) {
      if (refuse(oldest, bound)) {
        continue;
      }
      if (left < oldest.wanted) {
        break;
      }
      left -= oldest.wanted;
      queue.remove(oldest);
      // The word is written first: the waiter may release, or ask for the count, at once.
      setWord(pack(left, bound) | CLOSED);
      grant(oldest);
    }
    setWord(pack(left, bound) | (queue.isEmpty() && !shutDown ? 0 : CLOSED));
  }

  /** Saves the fence where a permit only passes through, which under contention is the rule. */
  private void setWord(long value) {
    if (word != value) {
      word = value;
    }
  }

  /** Ends a request that no release could ever satisfy, and returns whether it did. */
  private boolean refuse(Request request, int bound) {
    boolean paused = bound == 0;
    if (!shutDown && (request.wanted <= bound || paused)) {
      return false;
    }
    queue.remove(request);
    request.refused = true;
    grant(request);
    return true;
  }

  private IllegalStateException shutDownException() {
    return new IllegalStateException(label() + " has been shut down");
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
