package dev.interlock.lock;

import dev.interlock.Waiting;
import dev.interlock.internal.Synchronizer;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.jspecify.annotations.Nullable;

/**
 * A synchronizer that gives equal keys one shared entry, for as long as any thread has it pinned.
 * From then on keys can be compared by identity, which is safe under the guard.
 *
 * <p>It is a chained hash table under the guard. Unlike a {@code ConcurrentHashMap} it shrinks,
 * calls {@code equals} with no lock held, and removes an entry without calling the key at all.
 *
 * <p>To call {@code equals}, a search pins the entry that it has reached and lets go of the guard.
 * The pin keeps its place. Entries of one hash stay in the order they were added, so the search
 * cannot miss one that was added meanwhile.
 *
 * @param <E> the type of the entries
 */
@SuppressWarnings("serial") // See Synchronizer.
abstract class KeyTable<E extends KeyTable.Entry> extends Synchronizer {
  private static final int FEWEST_BUCKETS = 4;
  private static final int MOST_BUCKETS = 1 << 30;

  /** The table halves once it has this many buckets for each entry. */
  private static final int SPARSE = 8;

  private @Nullable Entry[] buckets = new Entry[FEWEST_BUCKETS];
  private int size;

  /** What the table keeps for a key. It is ownable so that a thread can park on it. */
  abstract static class Entry extends AbstractOwnableSynchronizer {
    final Object key;
    private final int hash;
    private int pins;
    private @Nullable Entry next;

    Entry(Object key, int hash) {
      this.key = key;
      this.hash = hash;
    }
  }

  KeyTable(String kind, Waiting waiting) {
    super(kind, waiting);
  }

  /** Returns a key's hash code, mixed so that both its high and its low bits are usable. */
  static int hash(Object key) {
    int mixed = key.hashCode() * 0x9E3779B9;
    return mixed ^ (mixed >>> 16);
  }

  /** Creates the entry for a key that has none. It is called under the guard. */
  abstract E newEntry(Object key, int hash);

  /** Finds or adds the key's entry, and pins it. If {@code equals} throws, nothing is pinned. */
  final E pin(Object key, int hash) {
    return pinEqual(key, hash, pinNext(key, hash, null));
  }

  /** Completes a search that has pinned its first candidate. Call it without the guard. */
  final E pinEqual(Object key, int hash, E first) {
    E candidate = first;
    try {
      while (candidate.key != key && !key.equals(candidate.key)) {
        candidate = pinNext(key, hash, candidate);
      }
      return candidate;
    } catch (Throwable failure) {
      unpin(candidate);
      throw failure;
    }
  }

  private E pinNext(Object key, int hash, @Nullable Entry rejected) {
    lockGuard();
    try {
      return pinNextGuarded(key, hash, rejected);
    } finally {
      unlockGuard();
    }
  }

  /**
   * Moves a search's pin on to the next entry of this hash, which is a new one if need be.
   *
   * @param rejected the last candidate, or null to begin a search
   */
  @SuppressWarnings("unchecked") // Only an E is ever linked in.
  final E pinNextGuarded(Object key, int hash, @Nullable Entry rejected) {
    Entry entry = rejected == null ? buckets[hash & (buckets.length - 1)] : rejected.next;
    while (entry != null && entry.hash != hash) {
      entry = entry.next;
    }
    if (entry == null) {
      entry = newEntry(key, hash);
      append(entry);
    }
    entry.pins++;
    if (rejected != null) {
      unpinGuarded(rejected);
    }
    return (E) entry;
  }

  /** Takes back one pin. */
  final void unpin(Entry entry) {
    lockGuard();
    try {
      unpinGuarded(entry);
    } finally {
      unlockGuard();
    }
  }

  /** Takes back one pin, for a caller that has the guard. The last pin takes the entry with it. */
  final void unpinGuarded(Entry entry) {
    if (--entry.pins == 0) {
      remove(entry);
    }
  }

  /** Returns how many entries there are. */
  final int size() {
    lockGuard();
    try {
      return size;
    } finally {
      unlockGuard();
    }
  }

  private void append(Entry entry) {
    if (size >= buckets.length && buckets.length < MOST_BUCKETS) {
      resize(buckets.length * 2);
    }
    relink(entry.hash, null, entry);
    size++;
  }

  private void remove(Entry entry) {
    relink(entry.hash, entry, entry.next);
    entry.next = null;
    size--;
    if (size <= buckets.length / SPARSE && buckets.length > FEWEST_BUCKETS) {
      resize(buckets.length / 2);
    }
  }

  /** Redirects the link that leads to {@code from} in this hash's chain. Null is its end. */
  private void relink(int hash, @Nullable Entry from, @Nullable Entry to) {
    int index = hash & (buckets.length - 1);
    Entry ahead = null;
    for (Entry entry = buckets[index]; entry != null && entry != from; entry = entry.next) {
      ahead = entry;
    }
    if (ahead == null) {
      buckets[index] = to;
    } else {
      ahead.next = to;
    }
  }

  private void resize(int length) {
    @Nullable Entry[] resized;
    try {
      resized = new Entry[length];
    } catch (OutOfMemoryError e) {
      return; // The table works at any size, and a release must not fail.
    }
    for (Entry chain : buckets) {
      // Pushing reverses a chain, so reverse it first.
      Entry entry = reverse(chain);
      while (entry != null) {
        Entry following = entry.next;
        int index = entry.hash & (length - 1);
        entry.next = resized[index];
        resized[index] = entry;
        entry = following;
      }
    }
    buckets = resized;
  }

  private static @Nullable Entry reverse(@Nullable Entry chain) {
    Entry reversed = null;
    Entry entry = chain;
    while (entry != null) {
      Entry following = entry.next;
      entry.next = reversed;
      reversed = entry;
      entry = following;
    }
    return reversed;
  }
}
