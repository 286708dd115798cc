package dev.interlock.textbook.machine;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/** What a kernel does for its threads. */
public final class Machine {
  private static final Set<Thread> RESUMED = ConcurrentHashMap.newKeySet();

  private Machine() {}

  /** Pauses in a loop that waits for a shared variable to change. */
  public static void spin() {
    Scheduler.active().ifPresentOrElse(Scheduler::spin, Thread::yield);
  }

  /** Stops this thread until it is resumed, and for no other reason. The resume may come first. */
  public static void suspend() {
    Scheduler.active().ifPresentOrElse(Scheduler::suspend, Machine::park);
  }

  /** Ends each thread's present suspension, or else its next. */
  public static void resume(List<Thread> threads) {
    Scheduler.active()
        .ifPresentOrElse(
            scheduler -> scheduler.resume(threads), () -> threads.forEach(Machine::unpark));
  }

  /** Picks a thread, and promises nothing about which. A search tries each. */
  public static Thread anyOf(List<Thread> threads) {
    return Scheduler.active()
        .map(scheduler -> scheduler.anyOf(threads))
        .orElse(threads.get(threads.size() - 1));
  }

  private static void park() {
    boolean interrupted = false;
    while (!RESUMED.remove(Thread.currentThread())) {
      LockSupport.park();
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static void unpark(Thread thread) {
    RESUMED.add(thread);
    LockSupport.unpark(thread);
  }
}
