package dev.interlock;

import java.util.concurrent.locks.Lock;

/** One thread's hold on a lock. */
final class LockHold implements Hold {
  private final Lock lock;
  private final Thread thread = Thread.currentThread();
  private boolean closed;

  LockHold(Lock lock) {
    this.lock = lock;
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    if (thread != Thread.currentThread() && isOfThisLibrary(lock)) {
      throw foreignClose(thread, lock); // The lock cannot tell: the closing thread may hold it too.
    }
    lock.unlock(); // Comes first, so that a refused close leaves the hold open.
    closed = true;
  }

  /** A user's own lock may have no owner, so its {@code unlock} alone decides who may close. */
  private static boolean isOfThisLibrary(Lock lock) {
    return lock.getClass().getPackageName().startsWith(LockHold.class.getPackageName() + ".");
  }

  /** Static, so that a hold does not escape through it, and need not be allocated. */
  private static IllegalMonitorStateException foreignClose(Thread thread, Lock lock) {
    return new IllegalMonitorStateException(
        describe(Thread.currentThread())
            + " cannot close the hold of "
            + describe(thread)
            + " on "
            + lock);
  }

  @SuppressWarnings("deprecation") // Its successor, threadId(), is not in JDK 17.
  private static String describe(Thread thread) {
    return "thread \"" + thread.getName() + "\" #" + thread.getId();
  }
}
