package dev.interlock.stress.lock;

import java.util.concurrent.locks.Lock;

/** Two locks that exclude each other, one for each actor. Often they are the same object. */
abstract class TwoSides {
  final Lock first;
  final Lock second;

  TwoSides(Lock first, Lock second) {
    this.first = first;
    this.second = second;
  }

  /** Tells, once both actors have left, whether each side can be taken. */
  final String finalState() {
    return canPass(first) && canPass(second) ? "free" : "stuck";
  }

  private static boolean canPass(Lock lock) {
    boolean acquired = lock.tryLock();
    if (acquired) {
      lock.unlock();
    }
    return acquired;
  }
}
