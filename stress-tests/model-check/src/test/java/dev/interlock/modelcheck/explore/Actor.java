package dev.interlock.modelcheck.explore;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** A thread of a scenario, and what is known about it. */
public final class Actor {
  final Thread thread;
  private final String name;

  // Shared with the schedule.
  long firstPark = Attempt.NEVER;
  long firstYield = Attempt.NEVER;
  long pausedUntil;
  boolean hasTimeOut;

  private boolean interruptBegun;
  private boolean interruptDelivered;
  private boolean interruptThrown;
  private boolean finished;

  Actor(String name, Thread thread) {
    this.name = name;
    this.thread = thread;
  }

  /** Interrupts the thread. A scenario does that at most once. */
  public void interrupt() {
    interruptBegun = true;
    thread.interrupt();
    interruptDelivered = true;
  }

  /** Notes that the library reported an interrupt, and checks that there was one to report. */
  public void noteInterrupted() {
    assertTrue(interruptBegun && !interruptThrown, name + " saw an interrupt that nobody sent");
    assertFalse(Thread.currentThread().isInterrupted(), name + " is still interrupted");
    interruptThrown = true;
  }

  /** Returns whether the thread has parked in its latest attempt, or has finished. */
  public boolean isQueuedOrDone() {
    return finished || firstPark != Attempt.NEVER;
  }

  void finish() {
    finished = true;
    if (interruptDelivered && !interruptThrown) {
      assertTrue(Thread.currentThread().isInterrupted(), name + "'s interrupt was swallowed");
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
