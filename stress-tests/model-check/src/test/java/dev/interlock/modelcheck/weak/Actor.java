package dev.interlock.modelcheck.weak;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A thread of an execution. Only the one whose turn it is touches any of their fields. */
class Actor extends Thread {
  static final long NEVER = Long.MAX_VALUE;

  /** One that the library takes for a virtual thread, so that it follows the paths for those. */
  static final class Virtual extends Actor {
    Virtual(Execution execution, int index, Run.Action action) {
      super(execution, index, action);
    }
  }

  final Execution execution;
  final View view;
  private final Run.Action action;

  /** While it is blocked, what it waits for. */
  @Nullable BooleanSupplier awaited;

  long wakesAt = NEVER;
  boolean ended;
  boolean keepsTurn;
  boolean permit;

  /** While its interrupt status is set, what happens-before the interrupts. */
  @Nullable Clock interrupts;

  /** Above 0 its hooks do nothing: a class initializer runs whole, and happens-before all. */
  int muted;

  /** The call into the JDK that it is making. */
  @Nullable Site site;

  /** The store whose instruction is running, and whose value is not yet known. */
  @Nullable Access storing;

  /** The location that holds a stale value for the instruction that is running. */
  @Nullable Location stale;

  Actor(Execution execution, int index, Run.Action action) {
    super(null, null, "T" + index, 512 * 1024);
    this.execution = execution;
    this.view = new View(index);
    this.action = action;
    setDaemon(true);
    setUncaughtExceptionHandler((thread, thrown) -> execution.threw(this, thrown));
  }

  /** Returns the current thread if its hooks are in force, or else null. */
  static @Nullable Actor current() {
    return Thread.currentThread() instanceof Actor actor && actor.muted == 0 ? actor : null;
  }

  @Override
  public void run() {
    execution.perform(this, action);
  }
}
