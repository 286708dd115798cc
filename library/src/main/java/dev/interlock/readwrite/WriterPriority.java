package dev.interlock.readwrite;

import static dev.interlock.readwrite.ReaderCounts.BASE;

import dev.interlock.Waiting;
import dev.interlock.internal.Waiter;
import java.util.concurrent.locks.ReadWriteLock;
import org.jspecify.annotations.Nullable;

/**
 * Writer priority: no reader enters while a writer holds or waits. It is the algorithm of {@link
 * WriterPriorityReadWriteLock}.
 *
 * <ul>
 *   <li>A new reader enters unless a writer holds or waits.
 *   <li>A new writer enters if nobody holds and no writer waits.
 *   <li>A writer that unlocks, or the last reader, hands the lock to the oldest writer.
 *   <li>When no writer is left, the oldest reader is woken. It lets itself in if no writer has come
 *       by then, and wakes the next. A lock handed to a crowd of sleeping readers would keep the
 *       next writer waiting until the last of them had woken.
 * </ul>
 *
 * <pre>
 * BARRED  WRITING  FROZEN
 *   -        -       -     OPEN: no writer holds or waits
 *   x        -       x     readers hold, and a writer waits
 *   x        x       -     a writer holds, and no other writer waits
 *   x        x       x     a writer holds, and another waits
 * </pre>
 *
 * <p>A new reader adds itself to {@code counts}, and is in unless the word is {@code BARRED}. A new
 * writer needs an {@code OPEN} word and empty counts. Whoever fails joins {@code readers} or {@code
 * writers}. {@code FROZEN} sends every writer's lock and unlock, and the last reader's unlock, to
 * {@link #admit}, which runs under the queue lock and ends by writing the word back.
 */
@SuppressWarnings("serial") // Never serialized.
final class WriterPriority extends StrictOrder {
  WriterPriority(ReadWriteLock publicLock, Waiting waiting) {
    super(publicLock, "WriterPriorityReadWriteLock", /* readersPass= */ false, waiting);
  }

  /** A waiting writer keeps out every newcomer. */
  @Override
  boolean waiterKeepsOut(boolean reader) {
    return !writers.isEmpty();
  }

  @Override
  boolean keepsOut(Ticket writer, Ticket reader) {
    return true;
  }

  /** A writer unlocks. */
  @Override
  void releaseWrite() {
    admit();
  }

  /** This also runs when the last reader unlocks, a writer queues or a waiter gives up. */
  @Override
  void admit() {
    if (!tryHandToWriter()) {
      setState(writers.isEmpty() ? OPEN : BARRED | FROZEN);
    }
  }

  /** Writes back the word, still frozen if a writer waits. */
  @Override
  void thaw(int word) {
    setState(writers.isEmpty() ? word : word | FROZEN);
  }

  // Queued readers let themselves in. Every writer ends in one of the next two methods.

  @Override
  void afterWriting() {
    wakeReader();
  }

  @Override
  protected void afterWithdrawal() {
    wakeReader();
  }

  private void wakeReader() {
    Ticket oldest = readers.first();
    if (oldest != null && hasNoWriter()) {
      oldest.wake();
    }
  }

  private boolean hasNoWriter() {
    return writers.isEmpty() && !isLocked();
  }

  private boolean letItselfIn(Ticket reader) {
    boolean open;
    lockQueue();
    try {
      int seen = freeze();
      open = (seen & BARRED) == 0;
      if (open) {
        counts.add(BASE, 1);
        readers.remove(reader);
      }
      thaw(seen);
    } finally {
      unlockQueue();
    }
    if (open) {
      wakeReader();
    }
    return open;
  }

  @Override
  Waiter newRequest(boolean reads, @Nullable Holds givenUp) {
    return reads ? new Reader() : super.newRequest(reads, givenUp);
  }

  private final class Reader extends Ticket {
    Reader() {
      super(/* reads= */ true, null);
    }

    @Override
    protected boolean isReady() {
      return readers.first() == this && hasNoWriter() && letItselfIn(this);
    }
  }
}
