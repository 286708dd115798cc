package dev.interlock.internal;

import static java.util.Objects.requireNonNull;

import dev.interlock.Waiting;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;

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
  static final int CPUS = Runtime.getRuntime().availableProcessors();
  static final boolean MULTIPROCESSOR = CPUS > 1;

  /**
   * The spins before each try of a thread that has not queued yet. If the quick tries fail, the
   * other thread is left alone for a few microseconds, in which it gets more done than the two
   * would side by side.
   */
  private static final int[] RETRY_PAUSES = {1, 2, 4, 128};

  /** Longer than a parked thread takes to wake, or threads that once parked always would. */
  private static final long NANOS_PER_TURN = 30_000;

  private static final int SPINS_PER_ROUND = 64;

  /** Longer than a yield takes, or two threads that once yielded would keep missing each other. */
  private static final int SPINS_WHEN_ALONE = 192;

  /** In a longer line, yielding round all the waiters takes longer than waking the right one. */
  private static final int MOST_TURNS = 16;

  /** So many releases in a round of spins show that one thread alone keeps a lock busy. */
  private static final int RELEASES_WHEN_HOT = 4;

  private static final int MOST_LOSSES = 9;

  private static final Waiting[] WAITINGS = Waiting.values();

  // Narrow, because every synchronizer has a spinner and an idle one should be small.
  private final byte waiting;
  private byte losses;
  private short waitsToSkip;

  @SuppressWarnings("EnumOrdinal") // It never leaves this object.
  Spinner(Waiting waiting) {
    this.waiting = (byte) requireNonNull(waiting, "waiting").ordinal();
  }

  Waiting waiting() {
    return WAITINGS[waiting];
  }

  /** Returns true once the waiter is ready, or false when it should park or give up instead. */
  boolean spin(Waiter waiter, Deadline deadline) {
    return waiting() == Waiting.SPIN
        ? Backoff.spinUntilReady(waiter, deadline) == Outcome.GRANTED
        : spinIfItPays(waiter, deadline);
  }

  boolean retryBriefly(BooleanSupplier attempt) {
    if (waitsToSkip > 0 || !canPay()) {
      return false;
    }
    for (int pause : RETRY_PAUSES) {
      Backoff.spin(pause);
      if (attempt.getAsBoolean()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Repeats the fast path of a lock that newcomers may pass, although others are queued. A thread
   * that queued at each collision would soon leave too few awake to fill the cores. On a hot lock
   * it does queue: there one thread gets more done than two.
   */
  boolean retryInCrowd(PassingQueue queue, BooleanSupplier attempt) {
    if (!canPay() || skips()) {
      return false;
    }
    short releases = queue.releases;
    long start = System.nanoTime();
    for (long now = start; now - start < NANOS_PER_TURN; now = System.nanoTime()) {
      Backoff.spin(SPINS_PER_ROUND);
      if (queue.releasesSince(releases) >= RELEASES_WHEN_HOT) {
        return false;
      }
      if (attempt.getAsBoolean()) {
        return won();
      }
      if (!Yielding.tryYield(now)) {
        return false;
      }
    }
    return lost();
  }

  boolean spinBriefly(LongPredicate test, long argument) {
    if (waitsToSkip > 0 || !canPay()) {
      return false;
    }
    for (int i = 0; i < SPINS_PER_ROUND; i++) {
      if (test.test(argument)) {
        return won();
      }
      Thread.onSpinWait();
    }
    return false;
  }

  private boolean canPay() {
    return MULTIPROCESSOR
        && waiting() != Waiting.PARK
        && !Threads.isVirtual(Thread.currentThread());
  }

  private boolean spinIfItPays(Waiter waiter, Deadline deadline) {
    long turns = waiter.turnsAhead() + 1L;
    if (!canPay() || turns > MOST_TURNS || skips()) {
      return false;
    }
    if (spinIfNext(waiter, turns == 1 ? SPINS_WHEN_ALONE : SPINS_PER_ROUND)) {
      return won();
    }
    long start = System.nanoTime();
    for (long now = start; now - start < turns * NANOS_PER_TURN; now = System.nanoTime()) {
      if (deadline.reasonToGiveUp() != null || !(Yielding.tryYield(now) || waiter.isNext())) {
        return false; // Not a fair trial, so it counts as neither a win nor a loss.
      }
      if (waiter.isReady() || spinIfNext(waiter, SPINS_PER_ROUND)) {
        return won();
      }
    }
    return lost();
  }

  private static boolean spinIfNext(Waiter waiter, int spins) {
    if (waiter.isNext()) {
      for (int i = 0; i < spins; i++) {
        if (waiter.peekReady()) {
          return true;
        }
        Thread.onSpinWait();
      }
    }
    return false;
  }

  private boolean skips() {
    boolean skips = waitsToSkip > 0;
    if (skips) {
      waitsToSkip--;
    }
    return skips;
  }

  private boolean won() {
    int before = losses;
    if (before > 0) {
      losses = (byte) (before - 1);
    }
    return true;
  }

  private boolean lost() {
    int before = losses;
    waitsToSkip = (short) ((1 << before) - 1);
    losses = (byte) Math.min(before + 1, MOST_LOSSES);
    return false;
  }
}
