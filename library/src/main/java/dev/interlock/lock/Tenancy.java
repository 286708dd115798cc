package dev.interlock.lock;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A thread's own note that it holds, or is asking for, a lock that has many holders at once.
 *
 * <p>Each thread has one list for all such locks, with a note for each that it is using now. So
 * nothing is left of a lock that it once used, nor in a lock of a thread that has ended.
 */
final class Tenancy {
  /** The head is in a JDK class, so an idle thread does not keep this class loader alive. */
  private static final ThreadLocal<AtomicReference<@Nullable Tenancy>> LISTS =
      ThreadLocal.withInitial(AtomicReference::new);

  private final AtomicReference<@Nullable Tenancy> list;
  private final Object lock;
  private @Nullable Tenancy newer;
  private @Nullable Tenancy older;
  private long uses;

  /** The group that the thread asked for, if the lock has groups. */
  @Nullable Object group;

  private Tenancy(AtomicReference<@Nullable Tenancy> list, Object lock) {
    this.list = list;
    this.lock = lock;
  }

  /** Returns the current thread's note for a lock, or null if it is not using the lock. */
  static @Nullable Tenancy find(Object lock) {
    return find(LISTS.get(), lock);
  }

  private static @Nullable Tenancy find(AtomicReference<@Nullable Tenancy> list, Object lock) {
    Tenancy tenancy = list.getPlain(); // Only its own thread touches a list.
    while (tenancy != null && tenancy.lock != lock) {
      tenancy = tenancy.older;
    }
    return tenancy;
  }

  /** Notes one more use of a lock by the current thread. */
  static Tenancy begin(Object lock) {
    AtomicReference<@Nullable Tenancy> list = LISTS.get();
    Tenancy tenancy = find(list, lock);
    if (tenancy == null) {
      tenancy = new Tenancy(list, lock);
      Tenancy newest = list.getPlain();
      list.setPlain(tenancy);
      tenancy.older = newest;
      if (newest != null) {
        newest.newer = tenancy;
      }
    }
    tenancy.uses++;
    return tenancy;
  }

  /** Returns whether the thread was using the lock already when the latest use began. */
  boolean isNested() {
    return uses > 1;
  }

  /** Ends one use. Only the thread that began it may call this. */
  void end() {
    if (--uses > 0) {
      return;
    }
    if (newer == null) {
      list.setPlain(older);
    } else {
      newer.older = older;
    }
    if (older != null) {
      older.newer = newer;
    }
    newer = null;
    older = null;
  }
}
