package dev.interlock.readwrite;

import static dev.interlock.readwrite.ReaderCounts.BASE;

import dev.interlock.Waiting;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import org.jspecify.annotations.Nullable;

/**
 * A queue of readers, a queue of writers, and the steps that hand the lock to either. {@link
 * PhaseFair}, {@link ReaderPriority} and {@link WriterPriority} say whose turn it is.
 *
 * <p>The word stays frozen while anyone is owed a turn. A leaving reader uncounts itself and then
 * looks at that bit, and a queueing writer sets it and then scans. So either the writer finds the
 * readers gone, or the last of them hands it the lock. The word is written before any grant,
 * because a waiter acts on its grant at once.
 */
@SuppressWarnings("serial") // Never serialized.
abstract class StrictOrder extends ReadWriteAlgorithm {
  final WaitQueue<Ticket> readers = new WaitQueue<>();
  final WaitQueue<Ticket> writers = new WaitQueue<>();

  StrictOrder(ReadWriteLock publicLock, String kind, boolean readersPass, Waiting waiting) {
    super(publicLock, kind, readersPass, waiting);
  }

  /**
   * Lets in whoever may go, and writes back the frozen word. It runs while no writer holds, when
   * the last reader has left, a writer has queued or a waiter has given up.
   */
  abstract void admit();

  /** Returns whether a queued writer keeps a queued reader out. It needs the queue lock. */
  abstract boolean keepsOut(Ticket writer, Ticket reader);

  @Override
  Waiter newRequest(boolean reads, @Nullable Holds givenUp) {
    return new Ticket(reads, givenUp);
  }

  @Override
  final void enqueueReader(Waiter reader) {
    queueUp(readers, (Ticket) reader);
  }

  @Override
  protected final void enqueue(Waiter writer) {
    int seen = freeze();
    if (!readersPass) {
      bar(); // First: a reader that has seen this writer in the queue must not get past it.
    }
    queueUp(writers, (Ticket) writer);
    admitUnlessWriting(seen);
  }

  private void queueUp(WaitQueue<Ticket> queue, Ticket ticket) {
    ticket.place = 1 + Math.max(lastPlace(readers), lastPlace(writers));
    queue.add(ticket);
  }

  private static long lastPlace(WaitQueue<Ticket> queue) {
    Ticket last = queue.last();
    return last == null ? 0 : last.place;
  }

  @Override
  final void dequeue(Waiter waiter) {
    int seen = freeze();
    readers.remove(waiter);
    writers.remove(waiter);
    admitUnlessWriting(seen);
  }

  @Override
  final void afterReading(int stripe) {
    if (isFrozen() && counts.isEmpty()) {
      lockQueue();
      try {
        admitUnlessWriting(freeze());
      } finally {
        unlockQueue();
      }
    }
  }

  private void admitUnlessWriting(int seen) {
    if ((seen & WRITING) != 0) {
      thaw(seen);
    } else {
      admit();
    }
  }

  /** Hands the lock to this many of the oldest readers, and writes back the word as given. */
  final void handToReaders(int count, int word) {
    counts.add(BASE, count);
    setState(word);
    for (Ticket reader = readers.first(); reader != null && count > 0; count--) {
      readers.remove(reader);
      grant(reader);
      reader = readers.first();
    }
  }

  /**
   * Hands the lock to the oldest writer, if there is one and no reader holds. Otherwise it returns
   * false, and the word has still to be written back.
   */
  final boolean tryHandToWriter() {
    Ticket writer = writers.first();
    if (writer == null) {
      return false;
    }
    bar();
    if (!counts.isEmpty()) {
      return false;
    }
    writers.remove(writer);
    makeWriter(writer.thread());
    grant(writer);
    return true;
  }

  // Queries.

  @Override
  List<Waiter> writersAhead(Waiter waiter) {
    List<Waiter> ahead = new ArrayList<>();
    lockQueue();
    try {
      for (Ticket writer = readers.contains(waiter) ? writers.first() : null;
          writer != null && keepsOut(writer, (Ticket) waiter);
          writer = writers.after(writer)) {
        ahead.add(writer);
      }
    } finally {
      unlockQueue();
    }
    return ahead;
  }

  @Override
  List<Waiter> requests() {
    List<Waiter> merged = new ArrayList<>();
    Ticket reader = readers.first();
    for (Ticket writer = writers.first(); writer != null; writer = writers.after(writer)) {
      for (; reader != null && reader.place < writer.place; reader = readers.after(reader)) {
        merged.add(reader);
      }
      merged.add(writer);
    }
    for (; reader != null; reader = readers.after(reader)) {
      merged.add(reader);
    }
    return merged;
  }

  @Override
  int queueLength() {
    return readers.size() + writers.size();
  }

  @Override
  int readersWaiting() {
    return readers.size();
  }

  /** A place in either queue. */
  static class Ticket extends Waiter implements Request {
    private final boolean reads;
    private final @Nullable Holds givenUp;

    /** Larger than that of everyone who was in either queue when this joined. */
    long place;

    Ticket(boolean reads, @Nullable Holds givenUp) {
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
  }
}
