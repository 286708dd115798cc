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

/**
 * The algorithm of {@link SleepReadWriteLock}: readers and writers wait in one {@link
 * PassingQueue}, and let themselves in. A reader that has done so wakes the next waiter.
 *
 * <p>Newcomers take the fast paths as if nobody waited, unless the lock is reserved for the oldest
 * waiter. Then the word is barred and frozen. An unlock reserves it for a waiter that is due. A
 * writer that finds readers in its way does not wait to be due, but reserves the lock itself: the
 * readers might otherwise never all be gone at once.
 *
 * <p>Every unlock changes the word or a count and then looks at the queue, and every waiter joins
 * the queue and then looks at the word and the counts. So no wake-up is lost.
 */
@SuppressWarnings("serial") // Never serialized.
final class PassingGate extends Gate {
  private final PassingQueue queue = new PassingQueue();

  /** Written under the queue lock. */
  private int readersWaiting;

  PassingGate(ReadWriteLock face, Waiting waiting) {
    super(face, Rule.SLEEP, waiting);
  }

  @Override
  Waiter newRequest(boolean reads, int readsToRestore) {
    return new Entrant(reads, readsToRestore);
  }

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
    queue.join((Entrant) reader);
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
    queue.join((Entrant) writer);
    thaw(seen);
  }

  /** Makes a waiter the owner unless readers hold. The word is frozen, and no writer holds. */
  private boolean tryWrite(Waiter writer) {
    bar();
    boolean alone = counts.isEmpty();
    if (alone) {
      setExclusiveOwnerThread(writer.thread());
    }
    return alone;
  }

  /**
   * Lets a waiter in if no hold is in its way, and returns whether it did. It needs the queue lock.
   */
  private boolean enter(Entrant waiter) {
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
  protected void withdraw(Waiter waiter) {
    Entrant leaver = (Entrant) waiter;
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

  @Override
  public void wakeSuccessor() {
    if (!isLocked()) {
      queue.wakeOldest();
    }
  }

  @Override
  void thaw(int word) {
    int held = (word & WRITING) != 0 ? HELD : OPEN;
    setState(queue.isReserved() ? held | BARRED | FROZEN : held);
  }

  @Override
  void releaseFrozen() {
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
    return queue.first() instanceof Entrant oldest
        && !isLocked()
        && (oldest.reads || counts.isEmpty());
  }

  // Queries.

  @Override
  protected List<Waiter> barring(Waiter waiter) {
    List<Waiter> writersAhead = new ArrayList<>();
    for (Waiter ahead : ((Entrant) waiter).reads ? snapshot() : List.<Waiter>of()) {
      if (ahead == waiter) {
        return writersAhead;
      }
      if (!((Entrant) ahead).reads) {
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

  private final class Entrant extends Contender implements Request {
    private final boolean reads;
    private final int readsToRestore;

    Entrant(boolean reads, int readsToRestore) {
      super(queue);
      this.reads = reads;
      this.readsToRestore = readsToRestore;
    }

    @Override
    public boolean reads() {
      return reads;
    }

    @Override
    public int readsToRestore() {
      return readsToRestore;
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
