package dev.interlock.internal;

import static java.util.Objects.requireNonNull;

import dev.interlock.Waiting;

/**
 * The part of a wait that comes before parking, and the memory of whether it has been paying.
 *
 * <p>A waiter that is next in line spins; the others yield, so that the threads ahead can run. Each
 * has a budget for every turn that it must wait. A wait that outlasts its budget was a loss, and
 * the following waits park at once: more of them after each loss, fewer after each win. One wait in
 * a few hundred still tries, so a synchronizer whose waits become short again finds out.
 *
 * <p>Threads race on the counters. A lost update only makes one wait spin or not.
 */
final class Spinner {
  static final boolean MULTIPROCESSOR = Runtime.getRuntime().availableProcessors() > 1;

  /** Longer than a parked thread takes to wake, or threads that once parked always would. */
  private static final long NANOS_PER_TURN = 30_000;

  private static final int SPINS_PER_ROUND = 64;

  /** In a longer line, yielding round all the waiters takes longer than waking the right one. */
  private static final int MOST_TURNS = 16;

  private static final int MOST_LOSSES = 9;

  final Waiting waiting;
  private int losses;
  private int waitsToSkip;

  Spinner(Waiting waiting) {
    this.waiting = requireNonNull(waiting, "waiting");
  }

  /** Returns true once the waiter is ready, or false when it should park or give up instead. */
  boolean spin(Waiter waiter, Deadline deadline) {
    return switch (waiting) {
      case ADAPTIVE -> spinIfItPays(waiter, deadline);
      case PARK -> false;
      case SPIN -> Backoff.spinUntilReady(waiter, deadline) == Outcome.GRANTED;
    };
  }

  private boolean spinIfItPays(Waiter waiter, Deadline deadline) {
    long turns = waiter.turnsAhead() + 1L;
    if (!MULTIPROCESSOR || Threads.isVirtual(waiter.thread()) || turns > MOST_TURNS) {
      return false;
    }
    if (waitsToSkip > 0) {
      waitsToSkip--;
      return false;
    }
    if (spinOneRound(waiter)) {
      return won();
    }
    long start = System.nanoTime();
    for (long now = start; now - start < turns * NANOS_PER_TURN; now = System.nanoTime()) {
      if (deadline.reasonToGiveUp() != null || !(Yielding.tryYield(now) || waiter.isNext())) {
        return false; // Not a fair trial, so it counts as neither a win nor a loss.
      }
      if (waiter.isReady() || spinOneRound(waiter)) {
        return won();
      }
    }
    return lost();
  }

  private static boolean spinOneRound(Waiter waiter) {
    if (waiter.isNext()) {
      for (int i = 0; i < SPINS_PER_ROUND; i++) {
        if (waiter.glance()) {
          return true;
        }
        Thread.onSpinWait();
      }
    }
    return false;
  }

  private boolean won() {
    int before = losses;
    if (before > 0) {
      losses = before - 1;
    }
    return true;
  }

  private boolean lost() {
    int before = losses;
    waitsToSkip = (1 << before) - 1;
    losses = Math.min(before + 1, MOST_LOSSES);
    return false;
  }
}
