package dev.interlock.soak;

import dev.interlock.HoldableLock;
import dev.interlock.monitor.HoareMonitor;
import dev.interlock.monitor.Monitor;
import dev.interlock.semaphore.FifoSemaphore;
import java.util.function.IntSupplier;

/**
 * A way to acquire and release something, so that one workload serves many classes.
 *
 * @param entry acquires
 * @param exit releases
 */
@SuppressWarnings("LockNotBeforeTry") // The workloads pair each entry with an exit.
record Door(Entry entry, Runnable exit) {
  /** A wait, which returns false if it gave up. */
  interface Entry {
    boolean pass(Worker worker) throws Exception;
  }

  static Door of(HoldableLock lock) {
    return new Door(
        worker -> worker.await(lock::lock, lock::lockInterruptibly, lock::tryLock, lock::tryLock),
        lock::unlock);
  }

  static Door of(Monitor monitor) {
    return new Door(
        worker ->
            worker.await(
                monitor::enter,
                monitor::enterInterruptibly,
                monitor::tryEnter,
                monitor::enterInterruptibly),
        monitor::leave);
  }

  static Door of(HoareMonitor monitor) {
    return new Door(
        worker ->
            worker.await(
                monitor::enter, monitor::enterInterruptibly, monitor::tryEnter, monitor::enter),
        monitor::leave);
  }

  static Door of(FifoSemaphore semaphore, int permits) {
    return new Door(
        worker ->
            worker.await(
                () -> semaphore.acquireUninterruptibly(permits),
                () -> semaphore.acquire(permits),
                () -> semaphore.tryAcquire(permits),
                timeout -> semaphore.tryAcquire(permits, timeout)),
        () -> semaphore.release(permits));
  }

  boolean enter(Worker worker) throws Exception {
    return entry.pass(worker);
  }

  /** Releases. A callback that throws changes nothing, so it then tries again. */
  void leave() {
    while (true) {
      try {
        exit.run();
        return;
      } catch (Injected expected) {
        // Still held.
      }
    }
  }

  /** Returns a door that passes this one twice. */
  Door twice() {
    return new Door(
        worker -> enter(worker) && reenter(worker),
        () -> {
          leave();
          leave();
        });
  }

  /** Returns a door that passes this one and then the next, and then leaves this one. */
  Door downgradingTo(Door next) {
    return new Door(
        worker -> {
          if (!enter(worker)) {
            return false;
          }
          try {
            Fault.check(next.enter(worker), "a downgrade was refused");
            return true;
          } finally {
            leave();
          }
        },
        next.exit);
  }

  /** Returns this exclusive door, with a check that nobody passes a queued thread. */
  Door inOrder(IntSupplier queueLength) {
    Order order = new Order(queueLength);
    return new Door(
        worker -> {
          boolean entered = enter(worker);
          if (entered) {
            order.entered(worker);
          }
          return entered;
        },
        exit);
  }

  private boolean reenter(Worker worker) throws Exception {
    try {
      Fault.check(enter(worker), "a holder could not enter again");
      return true;
    } catch (InterruptedException e) {
      leave();
      throw e;
    }
  }
}
