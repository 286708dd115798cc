package dev.interlock.textbook.machine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A few threads that use an algorithm and check it. It fails if one throws, or if they all wait.
 * Only one runs at a time, so the checks may keep their books in plain variables.
 */
public final class Program {
  final List<Role> roles = new ArrayList<>();
  @Nullable Object subject;
  boolean trustsSpinLocks;

  Program() {}

  /** Adds a thread. */
  public Role thread(String name, Runnable body) {
    Role role = new Role(name, body);
    roles.add(role);
    return role;
  }

  /** Names the object whose source lines and fields a drawing shows, and returns it. */
  public <T> T showing(T algorithm) {
    subject = algorithm;
    return algorithm;
  }

  /**
   * Makes all that a thread does under a spin lock one step, as a kernel does by turning interrupts
   * off. That leaves far fewer schedules. It is for algorithms above the sleep lock and the weak
   * semaphore, which are searched without it.
   */
  public void trustSpinLocks() {
    trustsSpinLocks = true;
  }

  /** Stands for some work, during which the thread may be preempted. */
  public static void work() {
    Scheduler.active().orElseThrow().step();
  }

  /** Holds this thread back until the others have made something true. */
  public static void until(BooleanSupplier condition) {
    Scheduler.active().orElseThrow().waitUntil(condition);
  }

  /** Puts a remark in this thread's column of the drawing. */
  public static void note(String text) {
    Scheduler.active().orElseThrow().note(text);
  }

  /** Fails the run unless all is well. */
  public static void check(boolean well, String otherwise) {
    if (!well) {
      throw new AssertionError(otherwise);
    }
  }
}
