package dev.interlock.semaphore;

import org.jspecify.annotations.Nullable;

/**
 * Completes the futures that one thread has granted, one after another.
 *
 * <p>Completing a future runs its callbacks, and a callback that closes its hold grants the next
 * future. If that one were completed at once, the stack would grow with the queue. So only a
 * thread's outermost call completes futures, in a loop. The calls inside it add theirs to the
 * <em>pending</em> list, and return.
 *
 * <p>A pending future has its permits already. A callback that waited for those would wait for
 * itself, so it must first {@linkplain #completeNextOf complete} that semaphore's pending futures.
 */
final class Trampoline {
  /** Null outside the outermost call, so that an idle thread does not keep the class loader. */
  private static final ThreadLocal<@Nullable Trampoline> CURRENT = new ThreadLocal<>();

  /** Waits nest, and a stack that overflowed in a callback's release would lose the permits. */
  private static final int MOST_NESTED_WAITS = 32;

  private int nestedWaits;
  private @Nullable HoldFuture first;
  private @Nullable HoldFuture last;

  private Trampoline() {}

  /** Completes a list of futures now, or leaves them to an outer call if there is one. */
  static void complete(HoldFuture oldest) {
    Trampoline opened = open();
    Trampoline current = opened != null ? opened : current();
    if (current == null) { // The heap is full, and a release must work all the same.
      for (HoldFuture future = oldest; future != null; ) {
        HoldFuture following = future.next;
        completeUnlinked(future);
        future = following;
      }
      return;
    }
    current.append(oldest);
    close(opened);
  }

  /**
   * Keeps the futures that this thread grants pending until it calls {@link #close}.
   *
   * @return null if an outer call is doing that already, or if the heap is full
   */
  static @Nullable Trampoline open() {
    try {
      if (CURRENT.get() != null) {
        return null;
      }
      Trampoline opened = new Trampoline();
      CURRENT.set(opened);
      return opened;
    } catch (OutOfMemoryError e) {
      return null;
    }
  }

  /** Takes what {@link #open} returned, and completes futures until none is pending. */
  static void close(@Nullable Trampoline opened) {
    if (opened == null) {
      return;
    }
    try {
      while (opened.first != null) {
        opened.completeAfter(null, opened.first);
      }
    } finally {
      CURRENT.set(null);
    }
  }

  /**
   * Makes this thread's calls outermost ones again, until {@link #resume}. A pool's worker runs
   * other tasks while it waits for a future, and what those grant must not be left pending.
   */
  static @Nullable Trampoline suspend() {
    Trampoline current = current();
    if (current != null) {
      CURRENT.set(null);
    }
    return current;
  }

  /** Takes what {@link #suspend} returned. */
  static void resume(@Nullable Trampoline suspended) {
    if (suspended != null) {
      CURRENT.set(suspended);
    }
  }

  /** Completes the oldest pending future of one semaphore, and returns whether there was one. */
  static boolean completeNextOf(HandOffSemaphore semaphore) {
    Trampoline current = current();
    if (current == null) {
      return false;
    }
    HoldFuture previous = null;
    for (HoldFuture future = current.first; future != null; future = future.next) {
      if (future.semaphore == semaphore) {
        current.completeInsideAWait(previous, future);
        return true;
      }
      previous = future;
    }
    return false;
  }

  private static @Nullable Trampoline current() {
    try {
      return CURRENT.get(); // A thread's first call allocates.
    } catch (OutOfMemoryError e) {
      return null;
    }
  }

  private void append(HoldFuture oldest) {
    if (last == null) {
      first = oldest;
    } else {
      last.next = oldest;
    }
    HoldFuture newest = oldest;
    while (newest.next != null) {
      newest = newest.next;
    }
    last = newest;
  }

  private void completeInsideAWait(@Nullable HoldFuture previous, HoldFuture future) {
    if (nestedWaits == MOST_NESTED_WAITS) {
      throw new IllegalStateException(
          "too many callbacks on one thread wait for "
              + future.semaphore
              + ": give them an executor");
    }
    nestedWaits++;
    try {
      completeAfter(previous, future);
    } finally {
      nestedWaits--;
    }
  }

  /** Unlinks a future, given the one before it, and completes it. */
  private void completeAfter(@Nullable HoldFuture previous, HoldFuture future) {
    if (previous == null) {
      first = future.next;
    } else {
      previous.next = future.next;
    }
    if (last == future) {
      last = previous;
    }
    completeUnlinked(future);
  }

  private static void completeUnlinked(HoldFuture future) {
    future.next = null;
    boolean interrupted = Thread.interrupted(); // It was not meant for other callers' callbacks.
    try {
      future.dispatch();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
