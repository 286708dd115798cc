package dev.interlock.modelcheck.weak;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the JDK's methods for threads, time and chance. A public method here stands for the one
 * with its name and parameters, of which a receiver is the first.
 */
public final class StandIns {
  private static final int CPUS = 2;
  private static final int SPIN_SWITCH_ODDS = 12;
  private static final int SPURIOUS_WAKE_UP_ODDS = 32;

  /** The time that class initializers see. It stays behind that of any execution. */
  private static final AtomicLong EARLY_NANOS = new AtomicLong();

  private StandIns() {}

  public static void park(Object blocker) {
    parkNanos(Long.MAX_VALUE);
  }

  public static void parkNanos(Object blocker, long nanos) {
    parkNanos(nanos);
  }

  public static void parkUntil(Object blocker, long millis) {
    parkNanos(TimeUnit.MILLISECONDS.toNanos(millis - currentTimeMillis()));
  }

  /** Orders no memory, and may return for no reason: the contract promises no more. */
  public static void parkNanos(long nanos) {
    Actor actor = Actor.current();
    if (actor == null || nanos <= 0) {
      return;
    }
    Execution execution = actor.execution;
    execution.maySwitch(actor);
    if (execution.random.nextInt(SPURIOUS_WAKE_UP_ODDS) != 0) {
      long now = execution.readClock();
      long end = nanos < Actor.NEVER - now ? now + nanos : Actor.NEVER;
      execution.block(actor, () -> actor.permit || actor.interrupts != null, end);
      actor.permit = false;
    }
  }

  public static void unpark(@Nullable Thread thread) {
    Actor actor = Actor.current();
    if (actor != null && thread instanceof Actor other) {
      actor.execution.maySwitch(actor);
      other.permit = true;
    }
  }

  public static void interrupt(Thread thread) {
    Actor actor = Actor.current();
    if (actor != null && thread instanceof Actor other) {
      actor.execution.maySwitch(actor);
      Clock past = actor.execution.memory.release(actor.view);
      other.interrupts = other.interrupts == null ? past : past.join(other.interrupts);
      other.permit = true;
    }
  }

  public static boolean isInterrupted(Thread thread) {
    Actor actor = Actor.current();
    if (actor == null || !(thread instanceof Actor other)) {
      return false;
    }
    actor.execution.maySwitch(actor);
    if (other.interrupts != null) {
      actor.view.acquire(other.interrupts);
    }
    return other.interrupts != null;
  }

  public static boolean interrupted() {
    boolean interrupted = isInterrupted(Thread.currentThread());
    if (interrupted) {
      ((Actor) Thread.currentThread()).interrupts = null;
    }
    return interrupted;
  }

  /** Stands for {@code Thread.yield}, which is no name for a method of one's own. */
  public static void yieldTurn() {
    if (Actor.current() != null) {
      Run.pause();
    }
  }

  public static void onSpinWait() {
    Actor actor = Actor.current();
    if (actor != null) {
      actor.execution.maySwitch(actor, SPIN_SWITCH_ODDS);
    }
  }

  public static long nanoTime() {
    Actor actor = Actor.current();
    return actor == null ? EARLY_NANOS.addAndGet(1_000) : actor.execution.readClock();
  }

  public static long currentTimeMillis() {
    return TimeUnit.NANOSECONDS.toMillis(nanoTime());
  }

  public static long getId(Thread thread) {
    return thread instanceof Actor actor ? actor.view.thread + 1 : Long.MAX_VALUE;
  }

  public static int identityHashCode(@Nullable Object object) {
    Actor actor = Actor.current();
    return actor == null || object == null ? 0 : actor.execution.identityOf(object);
  }

  public static int nextInt(ThreadLocalRandom random) {
    Actor actor = Actor.current();
    return actor == null ? 1 : actor.execution.random.nextInt();
  }

  public static int availableProcessors(Runtime runtime) {
    return CPUS;
  }

  public static Class<?> forName(String name, boolean initialize, @Nullable ClassLoader loader)
      throws ClassNotFoundException {
    return name.equals("java.lang.VirtualThread")
        ? Actor.Virtual.class
        : Class.forName(name, initialize, loader);
  }

  public static VarHandle findVarHandle(
      MethodHandles.Lookup lookup, Class<?> owner, String name, Class<?> type)
      throws ReflectiveOperationException {
    VarHandle handle = lookup.findVarHandle(owner, name, type);
    Hooks.HANDLES.put(handle, Variable.of(Variable.find(owner, name)));
    return handle;
  }
}
