package dev.interlock.readwrite;

import static dev.interlock.readwrite.ReaderCounts.BASE;

import dev.interlock.Waiting;
import dev.interlock.internal.Contender;
import dev.interlock.internal.PassingQueue;
import dev.interlock.internal.Waiter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Bounded passing: readers and writers wait in one line, and newcomers may pass it for a short
 * time. It is the algorithm of the default {@link SleepReadWriteLock}.
 *
 * <ul>
 *   <li>A newcomer enters if no hold is in its way, unless the lock is <em>reserved</em> for the
 *       oldest waiter.
 *   <li>An unlock frees the lock and wakes the oldest waiter, which lets itself in. A reader that
 *       has done so wakes the next.
 *   <li>An unlock reserves the lock if the oldest waiter is <em>due</em>: once a waiter has been
 *       passed for a millisecond, and a turn for each waiter that was ahead, all who are in line
 *       are. {@link PassingQueue} keeps the times.
 *   <li>An oldest writer that finds readers in its way reserves the lock at once: they might
 *       otherwise never all be gone together.
 *   <li>A reservation <em>lapses</em> if it is for a virtual thread that finds no carrier.
 * </ul>
 *
 * <pre>
 * BARRED  WRITING  FROZEN
 *   -        -       -     OPEN: not reserved, and readers may hold
 *   x        -       x     reserved, and readers may hold
 *   x        x       -     a writer holds
 *   x        x       x     a writer holds, and the lock is reserved
 * </pre>
 *
 * <p>A new reader adds itself to {@code counts}, and is in unless the word is {@code BARRED}. A new
 * writer needs an {@code OPEN} word and empty counts. Under the queue lock, {@code freeze} takes
 * the word away from the writers' fast paths, and {@link #thaw} writes it back.
 *
 * <p>Every unlock changes the word or a count and then looks at the queue, and every waiter joins
 * the queue and then looks at the word and the counts. So no wake-up is lost.
 */
@SuppressWarnings("serial") // Never serialized.
final class BoundedPassing extends ReadWriteAlgorithm {
  private final PassingQueue queue = new PassingQueue();

  /** Written under the queue lock. */
  private int readersWaiting;

  BoundedPassing(@Nullable ReadWriteLock publicLock, String kind, Waiting waiting) {
    super(publicLock, kind, /* readersPass= */ false, waiting);
  }

  // Arriving.

  @Override
  boolean waiterKeepsOut(boolean reader) {
    if (queue.isReserved() && queue.hasLapsed()) {
      endLapsedReservation();
    }
    return queue.isReserved();
  }

  @Override
  protected boolean retryFastPath(BooleanSupplier attempt) {
    return queue.isEmpty() ? super.retryFastPath(attempt) : retryInCrowd(queue, attempt);
  }

  private void endLapsedReservation() {
    lockQueue();
    try {
      int seen = freeze();
      if (queue.hasLapsed()) {
        queue.pass();
      }
      thaw(seen);
    } finally {
      unlockQueue();
    }
  }

  @Override
  void enqueueReader(Waiter reader) {
    queue.join((QueuedRequest) reader);
    readersWaiting++;
  }

  @Override
  protected void enqueue(Waiter writer) {
    int seen = freeze();
    // Unless a writer holds, it is the waiter's own thread that calls, and it is a newcomer still.
    boolean open = (seen & BARRED) == 0;
    if (open && tryWrite(writer)) {
      thaw(HELD);
      grant(writer);
      return;
    }
    if (open && queue.isEmpty()) {
      queue.reserve();
    }
    queue.join((QueuedRequest) writer);
    thaw(seen);
  }

  // Entering from the queue, and giving up.

  /** Makes a waiter the owner unless readers hold. The word is frozen, and no writer holds. */
  private boolean tryWrite(Waiter writer) {
    bar();
    boolean alone = counts.isEmpty();
    if (alone) {
      setExclusiveOwnerThread(writer.thread());
    }
    return alone;
  }

  /** Under the queue lock, lets a waiter in if no hold is in its way, and says whether it did. */
  private boolean enter(QueuedRequest waiter) {
    int seen = freeze();
    boolean noWriter = (seen & WRITING) == 0;
    if (noWriter && waiter.reads) {
      counts.add(BASE, 1);
      queue.admit(waiter);
      readersWaiting--;
    } else if (noWriter && tryWrite(waiter)) {
      queue.admit(waiter);
      seen = HELD;
    } else if (noWriter && queue.first() == waiter) {
      queue.reserve();
    }
    thaw(seen);
    return waiter.isGranted();
  }

  @Override
  void dequeue(Waiter waiter) {
    QueuedRequest leaver = (QueuedRequest) waiter;
    // A newcomer that was refused for its sake may count on it to come in.
    if (queue.isReserved() && queue.first() == leaver && enter(leaver)) {
      return;
    }
    int seen = freeze();
    queue.leave(leaver);
    readersWaiting -= leaver.reads ? 1 : 0;
    thaw(seen);
  }

  @Override
  protected void afterWithdrawal() {
    wakeSuccessor();
  }

  // Releasing.

  @Override
  public void wakeSuccessor() {
    if (!isLocked()) {
      queue.wakeOldest();
    }
  }

  @Override
  void thaw(int word) {
    int held = (word & WRITING) != 0 ? word : OPEN;
    setState(queue.isReserved() ? held | BARRED | FROZEN : held);
  }

  @Override
  void releaseWrite() {
    thaw(OPEN);
  }

  @Override
  void afterReading(int stripe) {
    if (!queue.isEmpty()) {
      serveOldest(queue.isOldestDue(counts.countRelease(stripe)));
    }
  }

  @Override
  void afterWriting() {
    if (!queue.isEmpty()) {
      serveOldest(queue.isOldestDue());
    }
  }

  /** Wakes the oldest waiter, and first reserves the lock for it if it is due. */
  private void serveOldest(boolean due) {
    boolean reserved = queue.isReserved();
    if (reserved ? isFreeForOldest() : due) {
      lockQueue();
      try {
        int seen = freeze();
        bar();
        queue.offer(isFreeForOldest());
        thaw(seen);
      } finally {
        unlockQueue();
      }
      queue.wakeOldest();
    } else if (!reserved) {
      queue.wakeOldestUnlessNapping();
    }
  }

  private boolean isFreeForOldest() {
    return queue.first() instanceof QueuedRequest oldest
        && !isLocked()
        && (oldest.reads || counts.isEmpty());
  }

  // Queries.

  @Override
  List<Waiter> writersAhead(Waiter waiter) {
    List<Waiter> writersAhead = new ArrayList<>();
    for (Waiter ahead : ((QueuedRequest) waiter).reads ? snapshot() : List.<Waiter>of()) {
      if (ahead == waiter) {
        return writersAhead;
      }
      if (!((QueuedRequest) ahead).reads) {
        writersAhead.add(ahead);
      }
    }
    return List.of();
  }

  @Override
  List<Waiter> requests() {
    List<Waiter> requests = new ArrayList<>();
    for (Contender waiter = queue.first(); waiter != null; waiter = queue.after(waiter)) {
      requests.add(waiter);
    }
    return requests;
  }

  @Override
  int queueLength() {
    return queue.size();
  }

  @Override
  int readersWaiting() {
    return readersWaiting;
  }

  @Override
  Waiter newRequest(boolean reads, @Nullable Holds givenUp) {
    return new QueuedRequest(reads, givenUp);
  }

  private final class QueuedRequest extends Contender implements Request {
    private final boolean reads;
    private final @Nullable Holds givenUp;

    QueuedRequest(boolean reads, @Nullable Holds givenUp) {
      super(queue);
      this.reads = reads;
      this.givenUp = givenUp;
    }

    @Override
    public boolean reads() {
      return reads;
    }

    @Override
    public @Nullable Holds givenUp() {
      return givenUp;
    }

    @Override
    protected boolean tryEnter() {
      if (isLocked()) {
        return false;
      }
      boolean entered;
      lockQueue();
      try {
        entered = queue.mayEnter(this) && enter(this);
      } finally {
        unlockQueue();
      }
      if (entered && reads) {
        queue.wakeOldest();
      }
      return entered;
    }
  }
}
