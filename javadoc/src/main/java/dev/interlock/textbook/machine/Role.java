package dev.interlock.textbook.machine;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One thread of a {@link Program}, and what the scheduler knows of it. */
public final class Role {
  final String name;
  final Runnable body;
  final Semaphore turn = new Semaphore(0);

  /** What it has read since it last spun. */
  final Set<Shared<?>> reads = new HashSet<>();

  BooleanSupplier canRun = () -> true;
  @Nullable Thread thread;
  @Nullable Shared<?> heldSpinLock;
  boolean sawOldValue;
  boolean justScheduled = true;
  boolean resumed;
  boolean slept;
  boolean finished;

  Role(String name, Runnable body) {
    this.name = name;
    this.body = body;
  }

  /** Returns whether it has ever been asleep. */
  public boolean hasSlept() {
    return slept;
  }

  public boolean isFinished() {
    return finished;
  }
}
