package dev.interlock.readwrite;

import dev.interlock.Waiting;
import java.util.concurrent.locks.ReadWriteLock;

/**
 * Reader priority: a reader waits only while a writer holds. It is the algorithm of {@link
 * ReaderPriorityReadWriteLock}.
 *
 * <ul>
 *   <li>A new reader enters unless a writer holds.
 *   <li>A new writer enters if nobody holds or waits.
 *   <li>A writer that unlocks hands the lock to all queued readers, or else to the oldest writer.
 *   <li>The last reader to unlock hands it to the oldest writer.
 * </ul>
 *
 * <pre>
 * BARRED  WRITING  FROZEN
 *   -        -       -     OPEN: nobody waits, and readers may hold
 *   -        -       x     readers hold, a writer waits, and new readers pass it
 *   x        x       -     a writer holds, and nobody waits
 *   x        x       x     a writer holds, and somebody waits
 * </pre>
 *
 * <p>A new reader adds itself to {@code counts}, and is in unless the word is {@code BARRED}. A new
 * writer needs an {@code OPEN} word and empty counts. Whoever fails joins {@code readers} or {@code
 * writers}. {@code FROZEN} sends every writer's lock and unlock, and the last reader's unlock, to
 * the methods here, which run under the queue lock and end by writing the word back.
 */
@SuppressWarnings("serial") // Never serialized.
final class ReaderPriority extends StrictOrder {
  ReaderPriority(ReadWriteLock publicLock, Waiting waiting) {
    super(publicLock, "ReaderPriorityReadWriteLock", /* readersPass= */ true, waiting);
  }

  /** A waiting writer keeps out new writers only. */
  @Override
  boolean waiterKeepsOut(boolean reader) {
    return !reader && !writers.isEmpty();
  }

  @Override
  boolean keepsOut(Ticket writer, Ticket reader) {
    return false;
  }

  /** A writer unlocks. */
  @Override
  void releaseWrite() {
    admit();
  }

  /** This also runs when the last reader unlocks, a writer queues or a waiter gives up. */
  @Override
  void admit() {
    int word = writers.isEmpty() ? OPEN : FROZEN;
    if (!readers.isEmpty()) {
      handToReaders(readers.size(), word);
    } else if (!tryHandToWriter()) {
      setState(word);
    }
  }

  /** Writes back the word, still frozen if anybody waits. */
  @Override
  void thaw(int word) {
    setState(writers.isEmpty() && readers.isEmpty() ? word : word | FROZEN);
  }
}
