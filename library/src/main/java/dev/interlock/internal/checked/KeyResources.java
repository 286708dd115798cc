package dev.interlock.internal.checked;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the resources of one keyed lock. A key's resource lasts only while the key is in use, but
 * its place in the order graph must outlast that. So equal keys share a node for as long as the key
 * object that first needed it is alive. Unlike a {@code WeakHashMap}, this calls the keys with no
 * lock held.
 */
public final class KeyResources {
  private static final int MOST_BEFORE_SORTING = 8;

  private final Supplier<String> lockLabel;
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  private final Map<Integer, Bin> bins = new HashMap<>();

  /**
   * The entries of one hash code. A bin is replaced, never changed.
   *
   * @param sorted keys of one comparable class, in order, that came when there were many others
   */
  private record Bin(List<Entry> unsorted, List<Entry> sorted) {
    static final Bin EMPTY = new Bin(List.of(), List.of());
  }

  /** Creates a maker for the lock with this label. */
  public KeyResources(Supplier<String> lockLabel) {
    this.lockLabel = lockLabel;
  }

  /** Returns a new resource for a key. It does not call the key. */
  public Resource create(Object key, int hash) {
    return new Resource() {
      private volatile OrderGraph.@Nullable Node shared;

      @Override
      protected String label() {
        return "key " + Text.of(key) + " of " + lockLabel.get();
      }

      @Override
      @SuppressWarnings("UnsynchronizedOverridesSynchronized") // It calls the user's equals.
      OrderGraph.Node node() {
        OrderGraph.Node found = shared;
        if (found == null) {
          found = nodeOf(key, hash);
          shared = found;
        }
        return found;
      }
    };
  }

  private OrderGraph.Node nodeOf(Object key, int hash) {
    Entry entry = null;
    while (entry == null) {
      entry = findOrAdd(key, hash, binOf(hash));
    }
    return entry.node;
  }

  /** Returns null if the bin is out of date. */
  private @Nullable Entry findOrAdd(Object key, int hash, Bin bin) {
    Entry found = findAmong(bin.unsorted, key);
    if (found != null) {
      return found;
    }
    boolean sortable =
        key instanceof Comparable
            && (bin.unsorted.size() >= MOST_BEFORE_SORTING || !bin.sorted.isEmpty());
    int low = 0;
    int high = bin.sorted.size();
    while (sortable && low < high) {
      int middle = (low + high) >>> 1;
      Entry entry = bin.sorted.get(middle);
      Object other = entry.get();
      if (other == null) {
        forget(entry);
        return null;
      }
      int side = compare(key, other);
      if (side < 0) {
        high = middle;
      } else if (side > 0) {
        low = middle + 1;
      } else if (isEqual(key, other)) {
        return entry;
      } else {
        sortable = false;
      }
    }
    found = sortable ? null : findAmong(bin.sorted, key);
    if (found != null) {
      return found;
    }
    Entry fresh = new Entry(key, hash, collected);
    Bin larger =
        sortable
            ? new Bin(bin.unsorted, with(bin.sorted, low, fresh))
            : new Bin(with(bin.unsorted, bin.unsorted.size(), fresh), bin.sorted);
    return replace(hash, bin, larger) ? fresh : null;
  }

  private static @Nullable Entry findAmong(List<Entry> entries, Object key) {
    for (Entry entry : entries) {
      Object other = entry.get();
      if (other != null && isEqual(key, other)) {
        return entry;
      }
    }
    return null;
  }

  private static boolean isEqual(Object key, Object other) {
    return other == key || Holder.current().askKey(() -> key.equals(other), false);
  }

  /** Returns zero for keys that cannot be compared. */
  @SuppressWarnings("unchecked") // If it is comparable to some other class, askKey catches that.
  private static int compare(Object key, Object other) {
    return key.getClass() == other.getClass()
        ? Holder.current().askKey(() -> ((Comparable<Object>) key).compareTo(other), 0)
        : 0;
  }

  private static List<Entry> with(List<Entry> entries, int index, Entry entry) {
    List<Entry> more = new ArrayList<>(entries);
    more.add(index, entry);
    return more;
  }

  private synchronized Bin binOf(int hash) {
    for (Reference<?> dead = collected.poll(); dead != null; dead = collected.poll()) {
      forget((Entry) dead);
    }
    return bins.getOrDefault(hash, Bin.EMPTY);
  }

  @SuppressWarnings("ReferenceEquality") // Comparing the lists would take time and say no more.
  private synchronized boolean replace(int hash, Bin seen, Bin bin) {
    boolean current = bins.getOrDefault(hash, Bin.EMPTY) == seen;
    if (current) {
      bins.put(hash, bin);
    }
    return current;
  }

  /** Drops an entry whose key has been collected, and all like it in its bin. */
  private synchronized void forget(Entry dead) {
    Bin bin = bins.get(dead.hash);
    if (bin == null || dead.forgotten) {
      return;
    }
    Bin rest = new Bin(living(bin.unsorted), living(bin.sorted));
    if (rest.unsorted.isEmpty() && rest.sorted.isEmpty()) {
      bins.remove(dead.hash);
    } else {
      bins.put(dead.hash, rest);
    }
  }

  private static List<Entry> living(List<Entry> entries) {
    List<Entry> living = new ArrayList<>();
    for (Entry entry : entries) {
      entry.forgotten = entry.refersTo(null);
      if (!entry.forgotten) {
        living.add(entry);
      }
    }
    return living;
  }

  private static final class Entry extends WeakReference<Object> {
    final int hash;
    final OrderGraph.Node node = new OrderGraph.Node();
    boolean forgotten;

    Entry(Object key, int hash, ReferenceQueue<Object> queue) {
      super(key, queue);
      this.hash = hash;
    }
  }
}
