package dev.interlock.problems;

/** Something that a character does once the solution allows it: eat, board, get a haircut. */
interface Action {
  void run() throws InterruptedException;

  /** An action that is told with whom, or with what. */
  interface With<T> {
    void run(T value) throws InterruptedException;
  }
}
