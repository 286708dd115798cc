package dev.interlock.readwrite;

import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.Watchers;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The grace periods of an {@link Rcu}: a list of epochs, each of which counts its own readers.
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
 * version is reclaimed when its last epoch ends.
 *
 * <p>A reader counts itself in or out and then looks at {@link #current}; a writer changes that and
 * then scans the counts. So a reader that the scan misses finds that it came too late and tries
 * again, and of a writer and a last reader at least one ends the epoch. The list is changed under
 * the guard of {@link #watchers}, which decides between them if both try.
 */
final class Epochs<T> {
  private final Watchers watchers;
  private final Consumer<? super T> reclaim;
  private volatile Epoch<T> current = new Epoch<>();
  private volatile Epoch<T> oldest = current;

  Epochs(T first, Consumer<? super T> reclaim, Waiting waiting) {
    this.watchers = new Watchers("Rcu", "grace period", waiting);
    this.reclaim = reclaim;
    current.adopt(new Version<>(first));
  }

  void labelAs(Synchronizer other) {
    watchers.labelAs(other);
  }

  Epoch<T> current() {
    return current;
  }

  /** Returns an epoch that the caller is reading, and that is therefore in the list. */
  Epoch<T> find(long number) {
    for (Epoch<T> epoch = current; epoch != null; epoch = epoch.older) {
      if (epoch.number == number) {
        return epoch;
      }
    }
    throw new AssertionError("epoch " + number + " ended while it had a reader");
  }

  /** Uncounts a reader, which may have the reclaim action to run. */
  void leave(Epoch<T> epoch, int stripe) {
    epoch.readers.add(stripe, -1);
    if (epoch != current) {
      endIfUnread(epoch);
    }
  }

  /**
   * Makes a value current, or none. Returns the epoch before, for {@link #endIfUnread}.
   *
   * @param value null to close
   */
  Epoch<T> publish(@Nullable T value) {
    return advance(value == null ? null : new Version<>(value), /* keepVersion= */ false);
  }

  /** Waits until every epoch up to the present one has ended. */
  Outcome synchronize(Deadline deadline) {
    Epoch<T> last = advance(null, /* keepVersion= */ true);
    endIfUnread(last);
    long number = last.number;
    if (oldest.number > number) {
      return Outcome.GRANTED;
    }
    Outcome reason = deadline.reasonToGiveUp();
    return reason != null ? reason : watchers.awaitUntil(() -> oldest.number > number, deadline);
  }

  private Epoch<T> advance(@Nullable Version<T> version, boolean keepVersion) {
    Epoch<T> next = new Epoch<>();
    watchers.lockGuard();
    try {
      Epoch<T> previous = current;
      next.adopt(keepVersion ? previous.version : version);
      next.number = previous.number + 1;
      next.older = previous;
      previous.newer = next;
      current = next;
      return previous;
    } finally {
      watchers.unlockGuard();
    }
  }

  /** Ends an epoch that is no longer current, unless it has readers or another thread does so. */
  void endIfUnread(Epoch<T> epoch) {
    if (!epoch.readers.isEmpty()) {
      return;
    }
    Version<T> version = epoch.version;
    boolean lastOfVersion;
    watchers.lockGuard();
    try {
      if (epoch.ender != null) {
        return;
      }
      epoch.ender = Thread.currentThread();
      lastOfVersion = version != null && --version.epochs == 0;
    } finally {
      watchers.unlockGuard();
    }
    try {
      if (version != null && lastOfVersion) {
        reclaim(version.value);
      }
    } finally {
      unlink(epoch); // Only now, so that synchronize() also waits for the action.
      watchers.wakeAll();
    }
  }

  private void reclaim(T value) {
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

  private void unlink(Epoch<T> epoch) {
    watchers.lockGuard();
    try {
      Epoch<T> older = epoch.older; // The link stays, for a find() that is passing through.
      Epoch<T> newer = epoch.newer;
      epoch.newer = epoch;
      newer.older = older;
      if (older == null) {
        oldest = newer;
      } else {
        older.newer = newer;
      }
    } finally {
      watchers.unlockGuard();
    }
  }

  /** Returns whether the current thread is inside the reclaim action. */
  boolean isReclaiming() {
    for (Epoch<T> epoch = current; epoch != null; epoch = epoch.older) {
      // A thread sees its own write, and has unlinked the epochs that it is done with.
      if (epoch.ender == Thread.currentThread()) {
        return true;
      }
    }
    return false;
  }

  /** Describes the readers, and the old versions that they keep. */
  String describe() {
    long sections = 0;
    int oldVersions = 0;
    Epoch<T> newest = current;
    Version<T> seen = newest.version;
    for (Epoch<T> epoch = newest; epoch != null; epoch = epoch.older) {
      sections += epoch.readers.sum();
      if (epoch.version != seen) {
        seen = epoch.version;
        oldVersions++;
      }
    }
    return sections + " readers, " + oldVersions + " old versions";
  }

  /**
   * The readers that began between two writes. Its version and number are set before it is seen.
   */
  static final class Epoch<T> {
    final ReaderCounts readers = new ReaderCounts();
    long number;
    private @Nullable Version<T> version;
    private volatile @Nullable Epoch<T> older;

    /** The epoch itself while it is current, and again once it has left the list. */
    private Epoch<T> newer = this;

    private @Nullable Thread ender;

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

  private static final class Version<T> {
    final T value;

    /** How many of its epochs have not ended. */
    int epochs;

    Version(T value) {
      this.value = value;
    }
  }
}
