package dev.interlock.internal.local;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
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
  private final ReferenceQueue<Thread> collected = new ReferenceQueue<>();

  /** Creates a local for which no thread has a cell yet. */
  public LastingLocal() {}

  @Override
  protected AtomicReference<@Nullable T> initialValue() {
    AtomicReference<@Nullable T> fresh = new AtomicReference<>();
    Thread thread = Thread.currentThread();
    if (thread.getClass().getName().equals("java.lang.VirtualThread")) {
      return fresh; // The JDK never erases their locals, and there may be millions of them.
    }
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      cells.remove((Owner) gone);
    }
    AtomicReference<@Nullable T> earlier = cells.putIfAbsent(new Owner(thread, collected), fresh);
    return earlier != null ? earlier : fresh;
  }

  /** Knows a thread by its identity, since a subclass may have an {@code equals} of its own. */
  private static final class Owner extends WeakReference<Thread> {
    private final int hash;

    Owner(Thread thread, ReferenceQueue<Thread> collected) {
      super(thread, collected);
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
