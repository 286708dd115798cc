package dev.interlock.internal;

import dev.interlock.Waiting;
import dev.interlock.internal.checked.Checks;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;

/**
 * All that keeps a full heap or a full stack from breaking a synchronizer half-way through a call.
 *
 * <p>Java does some work at the first use of a line: it loads a class, and links a lambda or a
 * {@code VarHandle} call. That takes heap and a deep stack, and the first use may come in a
 * release, or in a wait that may not return without its lock. So it is done here, when the first
 * synchronizer of a class is made. A synchronizer is covered if it nests the classes of its
 * waiters, has no lambda where it must not fail, and releases by a {@code VarHandle} method that it
 * also acquires by.
 */
public final class JvmErrors {
  private static final int RESERVED_FRAMES = 24;

  /** Has a value for each class whose nested classes, and those of its superclasses, are ready. */
  private static final ClassValue<Boolean> PREPARED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          for (Class<?> level = type; level != Synchronizer.class; level = level.getSuperclass()) {
            initialize(level.getNestMembers());
          }
          return true;
        }
      };

  private JvmErrors() {}

  /** Runs the core's own waiting code once. */
  static void prepareTheCore() {
    initialize(
        Outcome.class,
        Backoff.class,
        BlockHoundProbe.class,
        Yielding.class,
        Trace.class,
        Threads.class,
        Ownership.Mode.class,
        Math.class,
        Integer.class);
    Trace.isWanted();
    PoolBlocker.isNeededFor(new Waiter());
    Deadline.after(0).reasonToGiveUp();
    LockSupport.unpark(null);
    Synchronizer spare = new Spare();
    spare.retryBriefly(spare.fastPath(0));
    spare.cancel(new Waiter());
  }

  @SuppressWarnings("serial") // Never serialized.
  private static final class Spare extends Synchronizer {
    Spare() {
      super("spare", Waiting.PARK);
    }

    @Override
    protected void withdraw(Waiter waiter) {}
  }

  /** Initializes the classes that are nested with a synchronizer's, such as its waiters. */
  static void prepare(Class<? extends Synchronizer> type) {
    PREPARED.get(type);
  }

  /**
   * Takes and frees a spare lock, for a class whose release has a {@code VarHandle} call of its
   * own.
   */
  public static void rehearse(Lock spare) {
    if (spare.tryLock()) {
      spare.unlock();
    }
  }

  /** Initializes classes that a release or a first wait needs, and that are nested in no other. */
  public static void initialize(Class<?>... classes) {
    try {
      for (Class<?> type : classes) {
        Class.forName(type.getName(), true, JvmErrors.class.getClassLoader());
      }
    } catch (ClassNotFoundException e) {
      throw new LinkageError("the library's jar lacks a class", e);
    }
  }

  /** Takes back any lock after a wait. Neither a full heap nor checked mode makes it throw. */
  public static void relock(Lock lock) {
    while (true) {
      try {
        Checks.relock(lock);
        return;
      } catch (OutOfMemoryError e) {
        Thread.onSpinWait();
      }
    }
  }

  /**
   * Overflows the stack now unless it has room for the core's own calls. Call it before steps that
   * cannot be undone half-way.
   */
  public static void reserveStack() {
    descend(RESERVED_FRAMES, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  /**
   * The arguments are ballast: they make a frame wide even when compiled, so that a few will do.
   * Passing them on instead of zeros would take four times as long.
   */
  @SuppressWarnings("UnusedVariable")
  private static void descend(
      int frames,
      long a,
      long b,
      long c,
      long d,
      long e,
      long f,
      long g,
      long h,
      long i,
      long j,
      long k,
      long l,
      long m,
      long n,
      long o,
      long p) {
    if (frames > 0) {
      descend(frames - 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    }
  }
}
