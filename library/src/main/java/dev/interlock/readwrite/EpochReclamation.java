package dev.interlock.readwrite;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.Threads;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link Rcu}: a list of epochs, each of which counts its own readers.
 *
 * <pre>
 *  oldest                                  current
 * ┌───────────┐   ┌───────────┐   ┌───────────┐
 * │ 4         │ ⇄ │ 7         │ ⇄ │ 8         │ ← new readers
 * │ 1 reader  │   │ 2 readers │   │ 5 readers │
 * └─────┬─────┘   └─────┬─────┘   └─────┬─────┘
 *   version A           └── version B ──┘
 * </pre>
 *
 * <p>Publishing begins an epoch with a new version, and synchronizing one with the same version. An
 * epoch that is no longer current gains no readers. It <em>ends</em> when it has none, and a
 * version is reclaimed once its last epoch has ended and it has no pins. A pin is counted in the
 * version, under the queue lock, and in no epoch. So no grace period waits for one.
 *
 * <p>A reader counts itself in or out and then looks at {@link #current}; a writer changes that and
 * then scans the counts. So a reader that the scan misses finds that it came too late and tries
 * again, and of a writer and a last reader at least one ends the epoch. The list is changed under
 * the queue lock, which decides between them if both try.
 *
 * <p>A thread that synchronizes queues in the same step that begins its epoch. So the queue is in
 * the order of the epochs, and when the oldest one ends, those who can go on are at its front.
 *
 * @param <T> the type of the value
 */
@SuppressWarnings("serial") // Never serialized.
final class EpochReclamation<T> extends Synchronizer {
  private final ReadKey key = new ReadKey();
  private final Consumer<? super T> reclaim;
  private final EpochIndex<T> index = new EpochIndex<>();
  private final WaitQueue<GraceWaiter> waiters = new WaitQueue<>();
  private volatile Epoch<T> current = new Epoch<>();

  /** The newest of the versions that are in the reclaim action, which form a list of their own. */
  private @Nullable Version<T> reclaiming;

  // Only to describe: the open pins, and the versions that nothing else keeps.
  private long pins;
  private int keptByPins;

  EpochReclamation(T first, Consumer<? super T> reclaim, Waiting waiting) {
    super("Rcu", waiting);
    this.reclaim = reclaim;
    index.add(current);
    current.adopt(new Version<>(first));
  }

  Epoch<T> current() {
    return current;
  }

  /** Begins a read section. Only a thread's outermost one is counted in the epoch. */
  Epoch<T> enter() {
    while (true) {
      long[] table = ReadHolds.tableWithRoom();
      int entry = ReadHolds.find(table, key.value);
      if (ReadHolds.count(table, entry) > 0) {
        ReadHolds.addNested(table, entry);
        return index.get(ReadHolds.epoch(table, entry));
      }
      Epoch<T> epoch = current;
      if (epoch.value() == null) {
        throw closedException();
      }
      int stripe = epoch.readers.arrive(table);
      if (epoch == current) {
        ReadHolds.addFirst(table, entry, key.value, stripe);
        ReadHolds.setEpoch(table, entry, epoch.number);
        return epoch;
      }
      uncount(epoch, stripe); // It may run the reclaim action, which may change the table.
    }
  }

  /** Leaves an epoch, and closes the section if there is one, before any reclaim action runs. */
  void leave(Epoch<T> epoch, Rcu.@Nullable Section<T> section) {
    long[] table = ReadHolds.table();
    int entry = ReadHolds.find(table, key.value);
    if (ReadHolds.count(table, entry) == 0 || ReadHolds.epoch(table, entry) != epoch.number) {
      throw forgotten(); // Going on would uncount some other reader.
    }
    if (section != null) {
      section.epoch = null;
    }
    int stripe = ReadHolds.stripe(table, entry);
    if (ReadHolds.drop(table, entry)) {
      uncount(epoch, stripe);
    }
  }

  private IllegalMonitorStateException forgotten() {
    return new IllegalMonitorStateException(
        Threads.describe(Thread.currentThread())
            + " cannot leave its section of "
            + label()
            + ", because its thread locals have been erased");
  }

  IllegalStateException closedException() {
    return new IllegalStateException(label() + " is closed");
  }

  /** Returns whether the current thread is inside a read section. */
  boolean isReading() {
    return ReadHolds.countOf(key.value) > 0;
  }

  /** Uncounts a reader, which may have the reclaim action to run. */
  private void uncount(Epoch<T> epoch, int stripe) {
    epoch.readers.add(stripe, -1);
    if (epoch != current) {
      endIfUnread(epoch);
    }
  }

  /** Points a new pin at the current version, whose epoch cannot end under the queue lock. */
  void pin(Rcu.Pin<T> pin) {
    lockQueue();
    try {
      Version<T> version = current.version;
      if (version != null) {
        pin.version = version;
        version.pins++;
        pins++;
        return;
      }
    } finally {
      unlockQueue();
    }
    throw closedException();
  }

  /** Closes a pin, unless another call has. It may have the reclaim action to run. */
  void unpin(Rcu.Pin<T> pin) {
    Version<T> version;
    lockQueue();
    try {
      version = pin.version;
      if (version == null) {
        return;
      }
      pin.version = null;
      pins--;
      if (--version.pins > 0 || version.epochs > 0) {
        return;
      }
      keptByPins--;
      Version<T> running = ownReclaiming();
      if (running != null) { // Versions that each pin the one before would overflow the stack.
        version.following = running.following;
        running.following = version;
        return;
      }
      beginReclaiming(version);
    } finally {
      unlockQueue();
    }
    reclaim(version, /* lastEpoch= */ null);
  }

  /**
   * Makes a value current, or none. Returns the epoch before, for {@link #endIfUnread}.
   *
   * @param value null to close
   */
  Epoch<T> publish(@Nullable T value) {
    return advance(value == null ? null : new Version<>(value), /* waiter= */ null);
  }

  /** Waits until every epoch up to the present one has ended. */
  Outcome synchronize(Deadline deadline) {
    GraceWaiter waiter = new GraceWaiter();
    endIfUnread(advance(/* version= */ null, waiter));
    if (waiter.isGranted()) {
      return Outcome.GRANTED;
    }
    Outcome reason = deadline.reasonToGiveUp();
    if (reason == null) {
      return await(waiter, deadline);
    }
    return cancel(waiter) ? reason : Outcome.GRANTED;
  }

  /** Begins an epoch: with a new version, or for a waiter with the same one. Returns the last. */
  private Epoch<T> advance(@Nullable Version<T> version, @Nullable GraceWaiter waiter) {
    Epoch<T> next = new Epoch<>();
    lockQueue();
    try {
      Epoch<T> previous = current;
      index.add(next);
      next.adopt(waiter == null ? version : previous.version);
      if (waiter != null) {
        waiter.lastEpoch = previous.number;
        waiters.add(waiter);
      }
      next.older = previous;
      previous.newer = next;
      current = next;
      return previous;
    } finally {
      unlockQueue();
    }
  }

  /** Ends an epoch that is no longer current, unless it has readers or another thread does so. */
  void endIfUnread(Epoch<T> epoch) {
    if (!epoch.readers.isEmpty()) {
      return;
    }
    Version<T> version = epoch.version;
    lockQueue();
    try {
      if (epoch.ended) {
        return;
      }
      epoch.ended = true;
      if (version == null || --version.epochs > 0) {
        unlink(epoch);
        return;
      }
      if (version.pins > 0) {
        keptByPins++;
        unlink(epoch);
        return;
      }
      beginReclaiming(version);
    } finally {
      unlockQueue();
    }
    reclaim(version, epoch);
  }

  /** Reclaims a version, and then those whose last pins the action closes meanwhile. */
  private void reclaim(Version<T> first, @Nullable Epoch<T> lastEpoch) {
    reclaimOne(first, lastEpoch);
    for (Version<T> next = first.following; next != null; next = next.following) {
      reclaimOne(next, /* lastEpoch= */ null);
    }
  }

  /** Reclaims a version, and then unlinks the epoch that kept it last, if no pin did. */
  private void reclaimOne(Version<T> version, @Nullable Epoch<T> lastEpoch) {
    try {
      runAction(version.value);
    } finally {
      lockQueue();
      try {
        endReclaiming(version);
        if (version.following != null) {
          beginReclaiming(version.following);
        }
        if (lastEpoch != null) {
          unlink(lastEpoch); // Only now, so that synchronize() also waits for the action.
        }
      } finally {
        unlockQueue();
      }
    }
  }

  private void runAction(T value) {
    try {
      reclaim.accept(value);
    } catch (Throwable thrown) {
      // The caller is whoever happened to be last. Its own call has succeeded.
      Thread thread = Thread.currentThread();
      try {
        thread.getUncaughtExceptionHandler().uncaughtException(thread, thrown);
      } catch (Throwable ignored) {
        // The JVM, too, ignores what a handler throws.
      }
    }
  }

  /** Returns whether the current thread is inside the reclaim action. */
  boolean isReclaiming() {
    if (reclaiming == null) {
      return false; // A plain read is enough: the list is not empty while this thread is in it.
    }
    lockQueue();
    try {
      return ownReclaiming() != null;
    } finally {
      unlockQueue();
    }
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of("grace period");
  }

  // Under the queue lock.

  /** Takes an epoch out of the list, and grants the waiters for whom it was the last one left. */
  private void unlink(Epoch<T> epoch) {
    index.remove(epoch);
    Epoch<T> older = epoch.older; // The link stays, for a describe() that is passing through.
    Epoch<T> newer = epoch.newer;
    epoch.newer = epoch;
    newer.older = older;
    if (older != null) {
      older.newer = newer;
      return;
    }
    for (GraceWaiter waiter = waiters.first();
        waiter != null && waiter.lastEpoch < newer.number;
        waiter = waiters.first()) {
      waiters.remove(waiter);
      grant(waiter);
    }
  }

  @Override
  protected void withdraw(Waiter waiter) {
    waiters.remove(waiter); // Waiters wait only for epochs, never for each other.
  }

  /** Returns the version whose reclaim action the current thread is inside, or null. */
  private @Nullable Version<T> ownReclaiming() {
    Version<T> version = reclaiming;
    while (version != null && version.reclaimer != Thread.currentThread()) {
      version = version.earlier;
    }
    return version;
  }

  private void beginReclaiming(Version<T> version) {
    version.reclaimer = Thread.currentThread();
    version.earlier = reclaiming;
    if (reclaiming != null) {
      reclaiming.later = version;
    }
    reclaiming = version;
  }

  private void endReclaiming(Version<T> version) {
    if (version.later == null) {
      reclaiming = version.earlier;
    } else {
      version.later.earlier = version.earlier;
    }
    if (version.earlier != null) {
      version.earlier.later = version.later;
    }
  }

  /** Describes the readers and pins, and the old versions that they keep. */
  String describe() {
    long sections = 0;
    long openPins;
    int oldVersions;
    lockQueue();
    try {
      openPins = pins;
      oldVersions = keptByPins;
    } finally {
      unlockQueue();
    }
    Epoch<T> newest = current;
    Version<T> seen = newest.version;
    for (Epoch<T> epoch = newest; epoch != null; epoch = epoch.older) {
      sections += epoch.readers.sum();
      if (epoch.version != seen) {
        seen = epoch.version;
        oldVersions++;
      }
    }
    return sections
        + " readers, "
        + (openPins == 0 ? "" : openPins + " pins, ")
        + oldVersions
        + " old versions";
  }

  /**
   * The readers that began between two writes. Its version and number are set before it is seen.
   */
  static final class Epoch<T> {
    final ReaderCounts readers = new ReaderCounts();
    long number;
    private @Nullable Version<T> version;

    /**
     * Read without the queue lock only to describe: any value that it has had is an earlier epoch.
     */
    private @Nullable Epoch<T> older;

    /** The epoch itself while it is current, and again once it has left the list. */
    private Epoch<T> newer = this;

    private boolean ended;

    /** Returns what its readers see, or null if the epoch began after the close. */
    @Nullable T value() {
      return version == null ? null : version.value;
    }

    private void adopt(@Nullable Version<T> adopted) {
      version = adopted;
      if (adopted != null) {
        adopted.epochs++;
      }
    }
  }

  /** One published value. */
  static final class Version<T> {
    final T value;

    /** How many of its epochs have not ended. */
    int epochs;

    long pins;

    // Who runs its reclaim action, and its neighbors in the list of such versions.
    @Nullable Thread reclaimer;
    @Nullable Version<T> earlier;
    @Nullable Version<T> later;

    /** What the same thread reclaims next. Only that thread uses it. */
    @Nullable Version<T> following;

    Version(T value) {
      this.value = value;
    }
  }

  private static final class GraceWaiter extends Waiter {
    /** It waits until this epoch and all before it have left the list. */
    long lastEpoch;
  }
}
