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
 * object that first needed it is alive. Unlike a {@code WeakHashMap}, this calls {@code equals}
 * with no lock held.
 */
public final class KeyResources {
  private final Supplier<String> lockLabel;
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  /** By hash code. A list is replaced, never changed. */
  private final Map<Integer, List<Entry>> entries = new HashMap<>();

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
    while (true) {
      List<Entry> seen = entriesOf(hash);
      for (Entry entry : seen) {
        Object other = entry.get();
        if (other != null
            && (other == key || Holder.current().askKey(() -> key.equals(other), false))) {
          return entry.node;
        }
      }
      Entry fresh = new Entry(key, hash, collected);
      if (addUnlessChanged(seen, fresh)) {
        return fresh.node;
      }
    }
  }

  private synchronized List<Entry> entriesOf(int hash) {
    for (Reference<?> dead = collected.poll(); dead != null; dead = collected.poll()) {
      Entry entry = (Entry) dead;
      List<Entry> rest = new ArrayList<>(entries.getOrDefault(entry.hash, List.of()));
      rest.remove(entry);
      if (rest.isEmpty()) {
        entries.remove(entry.hash);
      } else {
        entries.put(entry.hash, rest);
      }
    }
    return entries.getOrDefault(hash, List.of());
  }

  private synchronized boolean addUnlessChanged(List<Entry> seen, Entry fresh) {
    if (!seen.equals(entries.getOrDefault(fresh.hash, List.of()))) {
      return false;
    }
    List<Entry> more = new ArrayList<>(seen);
    more.add(fresh);
    entries.put(fresh.hash, more);
    return true;
  }

  private static final class Entry extends WeakReference<Object> {
    final int hash;
    final OrderGraph.Node node = new OrderGraph.Node();

    Entry(Object key, int hash, ReferenceQueue<Object> queue) {
      super(key, queue);
      this.hash = hash;
    }
  }
}
