package dev.interlock.internal.local;

import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One cell for each thread, which the thread gets back after its locals have been erased. The
 * common pool erases them between tasks, whatever a worker still holds.
 *
 * <p>The cell is of a JDK class. As long as its content is too, an idle thread does not keep this
 * library's class loader alive. The content must not refer strongly to its thread, or neither is
 * ever collected.
 *
 * @param <T> the type of the content, which is null at first
 */
public final class LastingLocal<T> extends ThreadLocal<AtomicReference<@Nullable T>> {
  private final Map<Owner, AtomicReference<@Nullable T>> cells = new ConcurrentHashMap<>();

  /** How many cells the last sweep left. Threads race on it, which only moves the next sweep. */
  private volatile int survivors;

  /** Creates a local for which no thread has a cell yet. */
  public LastingLocal() {}

  @Override
  protected AtomicReference<@Nullable T> initialValue() {
    AtomicReference<@Nullable T> fresh = new AtomicReference<>();
    Thread thread = Thread.currentThread();
    if (thread.getClass().getName().equals("java.lang.VirtualThread")) {
      return fresh; // The JDK never erases their locals, and there may be millions of them.
    }
    sweepIfDoubled();
    AtomicReference<@Nullable T> earlier = cells.putIfAbsent(new Owner(thread), fresh);
    return earlier != null ? earlier : fresh;
  }

  /** Drops the cells of collected threads. Polling a reference queue would park on some JDKs. */
  private void sweepIfDoubled() {
    if (cells.size() > 2 * survivors) {
      survivors = cells.size(); // Keeps other threads from sweeping too.
      // Not a lambda, which would cost every program some start-up time.
      for (Iterator<Owner> owners = cells.keySet().iterator(); owners.hasNext(); ) {
        if (owners.next().refersTo(null)) {
          owners.remove();
        }
      }
      survivors = cells.size();
    }
  }

  /** Knows a thread by its identity, since a subclass may have an {@code equals} of its own. */
  private static final class Owner extends WeakReference<Thread> {
    private final int hash;

    Owner(Thread thread) {
      super(thread);
      this.hash = System.identityHashCode(thread);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Thread thread = get();
      return other == this
          || (thread != null && other instanceof Owner that && that.refersTo(thread));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
