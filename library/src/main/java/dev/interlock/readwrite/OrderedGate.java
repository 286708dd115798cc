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
 * The read-write locks that keep a strict order: a queue for each side, and a {@link Rule} for
 * which goes first. Whoever lets go hands the lock to those whose turn it is.
 *
 * <p>The word stays frozen while anyone is owed a turn. A leaving reader uncounts itself and then
 * looks at that bit, and a queueing writer sets it and then scans. So either the writer finds the
 * readers gone, or the last of them hands it the lock.
 *
 * <p>With writer priority no reader is owed a turn, and a lock handed to a crowd of sleeping
 * readers would keep the next writer waiting until the last had woken. So there the oldest reader
 * is only woken. It lets itself in if no writer holds or waits by then, and wakes the next.
 */
@SuppressWarnings("serial") // Never serialized.
final class OrderedGate extends Gate {
  private final WaitQueue<Ticket> readers = new WaitQueue<>();
  private final WaitQueue<Ticket> writers = new WaitQueue<>();

  OrderedGate(ReadWriteLock face, Rule rule, Waiting waiting) {
    super(face, rule, waiting);
  }

  @Override
  Waiter newRequest(boolean reads, int readsToRestore) {
    return new Ticket(reads, readsToRestore);
  }

  @Override
  boolean waiterKeepsOut(boolean reader) {
    return (!reader || rule.waitingWriterBarsReaders()) && !writers.isEmpty();
  }

  @Override
  void enqueueReader(Waiter reader) {
    queueUp(readers, (Ticket) reader);
  }

  @Override
  protected void enqueue(Waiter writer) {
    int seen = freeze();
    if (rule.waitingWriterBarsReaders()) {
      bar(); // First: a reader that has seen this writer in the queue must not get past it.
    }
    queueUp(writers, (Ticket) writer);
    settle(seen);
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
  protected void withdraw(Waiter waiter) {
    int seen = freeze();
    readers.remove(waiter);
    writers.remove(waiter);
    settle(seen);
  }

  @Override
  protected void afterWithdrawal() {
    wakeReader();
  }

  @Override
  void afterReading(int stripe) {
    if (isFrozen() && counts.isEmpty()) {
      lockQueue();
      try {
        settle(freeze());
      } finally {
        unlockQueue();
      }
    }
  }

  @Override
  void releaseFrozen() {
    admit(/* writerLeft= */ true);
  }

  @Override
  void afterWriting() {
    wakeReader();
  }

  @Override
  void thaw(int word) {
    boolean owed = !writers.isEmpty() || (rule.handsToReaders() && !readers.isEmpty());
    setState(owed ? word | FROZEN : word);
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
    Ticket writer = writers.first();
    int admitted = readersBefore(writer, writerLeft);
    if (admitted > 0) {
      counts.add(BASE, admitted);
    } else if (writer != null && tryHandTo(writer)) {
      return;
    }
    setState(writer == null ? OPEN : rule.waitingWriterBarsReaders() ? BARRED | FROZEN : FROZEN);
    for (Ticket reader = readers.first(); reader != null && admitted > 0; admitted--) {
      readers.remove(reader);
      grant(reader);
      reader = readers.first();
    }
  }

  private int readersBefore(@Nullable Ticket writer, boolean writerLeft) {
    if (writer == null) {
      return rule.handsToReaders() ? readers.size() : 0;
    }
    int count = 0;
    for (Ticket reader = readers.first();
        reader != null && rule.admitsReader(writerLeft, reader.place < writer.place);
        reader = readers.after(reader)) {
      count++;
    }
    return count;
  }

  private boolean tryHandTo(Ticket writer) {
    bar();
    if (!counts.isEmpty()) {
      return false;
    }
    writers.remove(writer);
    setExclusiveOwnerThread(writer.thread());
    thaw(HELD);
    grant(writer);
    return true;
  }

  // Readers that let themselves in.

  /** A writer that holds or waits comes here too, when it leaves. */
  private void wakeReader() {
    Ticket oldest = readers.first();
    if (oldest != null && mayLetItselfIn()) {
      oldest.wake();
    }
  }

  private boolean mayLetItselfIn() {
    return !rule.handsToReaders() && writers.isEmpty() && !isLocked();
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

  // Queries.

  @Override
  protected List<Waiter> barring(Waiter waiter) {
    List<Waiter> ahead = new ArrayList<>();
    lockQueue();
    try {
      long place = ((Ticket) waiter).place;
      for (Ticket writer = readers.contains(waiter) ? writers.first() : null;
          writer != null && !rule.admitsReader(/* writerLeft= */ false, place < writer.place);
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

  private final class Ticket extends Waiter implements Request {
    private final boolean reads;
    private final int readsToRestore;

    /** Larger than that of everyone who was in either queue when this joined. */
    long place;

    Ticket(boolean reads, int readsToRestore) {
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
    protected boolean isReady() {
      return isGranted()
          || (reads && readers.first() == this && mayLetItselfIn() && letItselfIn(this));
    }
  }
}
