package dev.interlock.internal;

import org.jspecify.annotations.Nullable;

/**
 * The threads that use a synchronizer which has many holders at once. A thread local would do, but
 * a pool may erase those while a thread still holds something. Use it under a queue lock.
 *
 * @param <E> the type of the entries, of which a thread may have several
 */
public final class ThreadTable<E extends ThreadTable.Entry> extends Treap<E> {
  /** One use by the thread that created it. */
  @SuppressWarnings("serial") // Serializable by inheritance only.
  public static class Entry extends Treap.Node {
    /** The thread that created it. */
    public final Thread thread = Thread.currentThread();

    /** Creates an entry for the current thread. Call it outside the queue lock. */
    public Entry() {
      number = currentId();
    }

    /** Returns the {@link #currentId} of its thread. */
    public final long id() {
      return number;
    }
  }

  /** Creates an empty table. */
  public ThreadTable() {}

  /**
   * Returns the current thread's id. Call it outside the queue lock: a subclass may override it.
   */
  @SuppressWarnings("deprecation") // Its successor, threadId(), is not in JDK 17.
  public static long currentId() {
    return Thread.currentThread().getId();
  }

  /** Returns an entry of the current thread, which has this id, or null. */
  public @Nullable E find(long id) {
    for (E entry = ceiling(id); entry != null && entry.number == id; entry = next(entry)) {
      if (entry.thread == Thread.currentThread()) {
        return entry;
      }
    }
    return null;
  }

  /** Adds an entry. */
  public void add(E entry) {
    add(entry, null, true);
  }
}
