package dev.interlock.problems;

/**
 * Any number of readers may be in a room together, but a writer must be alone. The solutions differ
 * in who goes next: {@link ReadersFirst}, {@link ReadersWritersInTurn} and {@link WritersFirst}.
 */
interface ReadersWriters {
  void reader(Action read) throws InterruptedException;

  void writer(Action write) throws InterruptedException;
}
