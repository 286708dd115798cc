package dev.interlock.readwrite;

import dev.interlock.Waiting;
import java.util.concurrent.locks.ReadWriteLock;

/**
 * Phase-fair order: a group of readers and one writer take turns. It is the algorithm of {@link
 * PhaseFairReadWriteLock} and of a fair {@link SleepReadWriteLock}.
 *
 * <ul>
 *   <li>A new reader enters unless a writer holds or waits.
 *   <li>A new writer enters if nobody holds or waits.
 *   <li>A writer that unlocks hands the lock to all queued readers, or else to the oldest writer.
 *   <li>The last reader to unlock hands it to the oldest writer.
 * </ul>
 *
 * <pre>
 * BARRED  WRITING  FROZEN
 *   -        -       -     OPEN: nobody waits, and readers may hold
 *   x        -       x     readers hold, and a writer waits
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
final class PhaseFair extends StrictOrder {
  PhaseFair(ReadWriteLock publicLock, String kind, Waiting waiting) {
    super(publicLock, kind, /* readersPass= */ false, waiting);
  }

  /** A waiting writer keeps out every newcomer. */
  @Override
  boolean waiterKeepsOut(boolean reader) {
    return !writers.isEmpty();
  }

  /** A writer unlocks: it is the turn of all queued readers, even those behind the next writer. */
  @Override
  void releaseWrite() {
    admitReadersOrElseWriter(readers.size());
  }

  /**
   * The last reader unlocks, a writer queues or a waiter gives up. A reader is ahead of the oldest
   * writer here only if the writer that it waited for has given up.
   */
  @Override
  void admit() {
    Ticket writer = writers.first();
    int ahead = 0;
    for (Ticket reader = readers.first();
        reader != null && (writer == null || !keepsOut(writer, reader));
        reader = readers.after(reader)) {
      ahead++;
    }
    admitReadersOrElseWriter(ahead);
  }

  /**
   * An upgrade that gives up has not had a writer's turn, so it is not the readers' turn either.
   */
  @Override
  void cancelUpgrade() {
    admit();
  }

  @Override
  boolean keepsOut(Ticket writer, Ticket reader) {
    return writer.place < reader.place;
  }

  private void admitReadersOrElseWriter(int readersDue) {
    int word = writers.isEmpty() ? OPEN : BARRED | FROZEN;
    if (readersDue > 0) {
      handToReaders(readersDue, word);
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
