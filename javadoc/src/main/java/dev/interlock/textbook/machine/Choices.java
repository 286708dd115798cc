package dev.interlock.textbook.machine;

import java.util.List;

/** Decides whatever a program leaves open. The same decisions always give the same run. */
public interface Choices {
  /** What is to be decided. */
  enum Kind {
    /** Whether the running thread, which is named first, goes on or is preempted by another. */
    PREEMPT,
    /** Who runs, at the start or when the running thread waits or ends. */
    NEXT,
    /** Which waiter is woken. */
    WAITER
  }

  /** Returns the index of one of two or more threads. */
  int pick(Kind kind, List<String> threads);
}
