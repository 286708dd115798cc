package dev.interlock.internal;

import static java.util.Objects.requireNonNull;

import dev.interlock.Waiting;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * A synchronizer that gives equal keys one shared entry, for as long as any thread has it pinned.
 * From then on keys can be compared by identity, which is safe under the queue lock.
 *
 * <p>A {@code ConcurrentHashMap} in its place fails the tests of three guarantees. It calls {@code
 * equals} under a bin's lock, so a slow key blocks other threads, even in a release. It calls a key
 * to remove it, so a release runs the user's code. And it never shrinks after a burst.
 *
 * <p>The entries stand in a tree, by hash code. To call a key, a search lets go of the queue lock.
 * Among those of one hash code:
 *
 * <ol>
 *   <li>First come the <em>unsorted</em> ones, oldest first. A search asks {@code equals} of each,
 *       and <em>bookmarks</em> it meanwhile to keep its place. It cannot miss one that is added.
 *   <li>While there are many, further keys of one comparable class are <em>sorted</em> by {@code
 *       compareTo}, and a key of that class makes a binary search of them. Any other search looks
 *       at each. Either starts over if a colliding key has been added since its last step, or if
 *       the entry that it looked at has gone out of use: that key may have been changed, and shown
 *       the wrong way.
 * </ol>
 *
 * <p>An entry that has lost its last pin is never pinned again, since its key may have been changed
 * after a search rejected it. A bookmark only keeps it in the tree.
 *
 * @param <E> the type of the entries
 */
@SuppressWarnings("serial") // See Synchronizer.
public abstract class KeyTable<E extends KeyTable.Entry> extends Synchronizer {
  /** No fewer than a {@code HashMap} finds without {@code compareTo}, which may be at fault. */
  private static final int MOST_BY_EQUALS_ALONE = 12;

  private final Treap<E> tree = new Treap<>();
  private int size;

  /** How many entries have been added beside another of the same hash code. */
  private long collisions;

  /** What the table keeps for a key. Its number is twice its hash code, plus one if sorted. */
  public abstract static class Entry extends Treap.Node {
    /** The first of the equal keys that were named. */
    public final Object key;

    int pins;
    int bookmarks;
    boolean removed;

    /** Creates an entry for a key with this hash code. */
    protected Entry(Object key, int hash) {
      this.key = key;
      this.number = 2L * hash;
    }

    /** Returns whether it stands for no key any more, and only waits for its last pin to go. */
    protected boolean isClosed() {
      return false;
    }

    final boolean isInUse() {
      return pins > 0 && !isClosed();
    }

    /** Looks twice, since the key of an entry that closes meanwhile may be changed. */
    final boolean standsFor(Object other) {
      return !isClosed() && (key == other || other.equals(key)) && !isClosed();
    }

    /** Returns the hash code that its key had when it was named. */
    public final int hash() {
      return (int) (number >> 1);
    }

    final boolean isSorted() {
      return (number & 1) != 0;
    }

    final boolean isSortedWith(Object other) {
      return isSorted() && key.getClass() == other.getClass();
    }
  }

  /** Creates an empty table. */
  protected KeyTable(String kind, Waiting waiting) {
    super(kind, waiting);
  }

  /**
   * Pins and returns the entry of an equal key, or else adds, pins and returns this new one. If the
   * key throws, nothing is pinned. Call it without the queue lock.
   */
  public final E pin(E fresh) {
    return requireNonNull(search(fresh.key, fresh.hash(), fresh, /* pins= */ 1));
  }

  /**
   * Pins and returns the entry of an equal key, if there is one. Call it without the queue lock.
   */
  public final @Nullable E pinIfPresent(Object key, int hash) {
    return search(key, hash, null, /* pins= */ 1);
  }

  /**
   * Returns the entry of an equal key, if there is one, without a pin: a query must not keep a key
   * in use that its owner may change. Call it without the queue lock.
   */
  public final @Nullable E find(Object key, int hash) {
    return search(key, hash, null, /* pins= */ 0);
  }

  private @Nullable E search(Object key, int hash, @Nullable E fresh, int pins) {
    E candidate = null;
    long collisionsSeen = 0;
    boolean collided = false;
    boolean sorts = false;
    boolean startOver = false;
    boolean found = false;
    int side = 0; // Whether the key sorts before or after the candidate, or zero if neither.
    try {
      while (true) {
        lockQueue();
        try {
          E last = candidate;
          if (found && last != null && last.isInUse()) {
            last.pins += pins;
            dropBookmark(last);
            return last;
          }
          boolean outdated = last != null && last.isSorted() && collisions != collisionsSeen;
          if (last != null && last.isSorted() && !last.isInUse()) {
            remove(last); // Or it would bar the way until its last pin goes.
            outdated = true;
          }
          E rejected = startOver || outdated ? null : last;
          collisionsSeen = collisions;
          E next = nextCandidate(key, hash, rejected, sorts, side);
          if (next != null && next.key == key && next.isInUse()) {
            next.pins += pins;
            dropBookmark(last);
            return next;
          }
          if (next == null && fresh != null) {
            add(fresh, rejected, rejected == null ? 0 : side);
          } else if (next != null && !next.isSorted()) {
            next.bookmarks++;
          }
          candidate = next;
          dropBookmark(last);
        } finally {
          unlockQueue();
        }
        if (candidate == null) {
          return fresh;
        }
        found = candidate.standsFor(key);
        startOver = !found && !collided && isCrowded(hash) && isComparableToItsClass(key);
        collided |= !found;
        sorts |= startOver;
        // One that was found may go out of use before it is pinned, and then counts as rejected.
        side = sorts ? sideOf(key, candidate, found) : 0;
      }
    } catch (Throwable failure) {
      lockQueue();
      try {
        dropBookmark(candidate);
      } finally {
        unlockQueue();
      }
      throw failure;
    }
  }

  private void dropBookmark(@Nullable Entry entry) {
    if (entry != null && !entry.isSorted()) {
      removeIfKeptOnce(entry);
      entry.bookmarks--;
    }
  }

  private void removeIfKeptOnce(Entry entry) {
    if (entry.pins + entry.bookmarks == 1) {
      remove(entry);
    }
  }

  private void remove(Entry entry) {
    if (!entry.removed) {
      tree.remove(entry);
      entry.removed = true;
      size--;
    }
  }

  private @Nullable E nextCandidate(
      Object key, int hash, @Nullable E rejected, boolean sorts, int side) {
    if (sorts && rejected != null && rejected.isSortedWith(key)) {
      return side == 0 ? null : tree.below(rejected, side > 0);
    }
    E next = rejected == null ? tree.ceiling(2L * hash) : tree.next(rejected);
    if (next == null || next.hash() != hash) {
      return null;
    }
    return sorts && next.isSortedWith(key) ? tree.top(next.number) : next;
  }

  private void add(E fresh, @Nullable E lastRejected, int side) {
    if (side != 0) {
      fresh.number++;
    }
    tree.add(fresh, side == 0 ? null : lastRejected, side > 0);
    fresh.pins = 1;
    size++;
    if (lastRejected != null) {
      collisions++;
    }
  }

  /** Returns whether many entries have this hash code now. */
  private boolean isCrowded(int hash) {
    lockQueue();
    try {
      E entry = tree.ceiling(2L * hash);
      for (int i = 0; i < MOST_BY_EQUALS_ALONE && entry != null && entry.hash() == hash; i++) {
        entry = tree.next(entry);
      }
      return entry != null && entry.hash() == hash;
    } finally {
      unlockQueue();
    }
  }

  private static boolean isComparableToItsClass(Object key) {
    if (key instanceof Comparable) {
      for (Type type : key.getClass().getGenericInterfaces()) {
        if (type instanceof ParameterizedType generic && generic.getRawType() == Comparable.class) {
          return generic.getActualTypeArguments()[0] == key.getClass();
        }
      }
    }
    return false;
  }

  /** Returns whether a key that sorts goes before or after a candidate, or zero if neither. */
  @SuppressWarnings("unchecked") // Both are of one class, which is comparable to itself.
  private static int sideOf(Object key, Entry candidate, boolean equal) {
    if (!candidate.isSorted()) {
      return 1;
    }
    return !equal && candidate.isSortedWith(key)
        ? ((Comparable<Object>) key).compareTo(candidate.key)
        : 0;
  }

  /** Takes back one pin. Call it without the queue lock. */
  public final void unpin(Entry entry) {
    lockQueue();
    try {
      unpinLocked(entry);
    } finally {
      unlockQueue();
    }
  }

  /**
   * Takes back one pin, for a caller that has the queue lock. The last pin takes the entry with it.
   */
  public final void unpinLocked(Entry entry) {
    removeIfKeptOnce(entry);
    entry.pins--;
  }

  /**
   * Takes back a pin if it is the only one, and returns whether. Call it without the queue lock.
   */
  public final boolean unpinIfLast(Entry entry) {
    lockQueue();
    try {
      if (entry.pins > 1) {
        return false;
      }
      unpinLocked(entry);
      return true;
    } finally {
      unlockQueue();
    }
  }

  /** Returns how many entries there are. Call it without the queue lock. */
  public final int size() {
    lockQueue();
    try {
      return size;
    } finally {
      unlockQueue();
    }
  }
}
