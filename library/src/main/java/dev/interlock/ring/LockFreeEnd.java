package dev.interlock.ring;

import dev.interlock.Waiting;
import dev.interlock.internal.Backoff;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.OverlapDetector;
import dev.interlock.internal.Watchers;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An end of a one-to-one ring. Entering takes no lock, and only watches for a second call.
 *
 * <p>A call sets a plain mark, and is refused if it finds one. Two calls that begin in the same
 * instant can miss each other, so every call also tells an {@link OverlapDetector}.
 *
 * <p>The mark's two stores would slow a call on one element by a third. Such a call only looks for
 * the mark, and checks that the position has not moved under it.
 */
final class LockFreeEnd extends RingEnd {
  /**
   * An end that must wait first lets the other get ahead. Side by side, the two would pass a cache
   * line to and fro for every slot.
   */
  private static final int SPINS_BEFORE_WAITING = 16;

  /** Where this end's thread waits for the other end to move. */
  private final Watchers sleeper;

  private final LockFreeEnd other;
  private final Watchers otherSleeper;
  private final OverlapDetector overlaps = new OverlapDetector();

  /** Creates the consumer's end for this producer, or, given null, both of the ends. */
  LockFreeEnd(
      String kind, int capacity, Waiting waiting, long start, @Nullable LockFreeEnd producer) {
    super(producer == null ? capacity : 0, start);
    sleeper = new Watchers(kind, awaited(), waiting);
    if (producer != null) {
      sleeper.labelAs(producer.sleeper);
    }
    other = producer != null ? producer : new LockFreeEnd(kind, capacity, waiting, start, this);
    otherSleeper = other.sleeper;
  }

  @Override
  LockFreeEnd other() {
    return other;
  }

  @Override
  Watchers waiters() {
    return sleeper;
  }

  /** Begins a call on one element, which uses {@link #claimOne} and sets no mark. */
  void enterUnmarked() {
    refuseIfFound(OverlapDetector.beginCall(overlaps));
    if (inside != 0) {
      throw collision(overlaps.threadInside());
    }
  }

  void exitUnmarked() {
    OverlapDetector.endCall(overlaps);
  }

  @Override
  void enter() {
    enterUnmarked();
    inside = 1;
  }

  @Override
  Outcome enter(Deadline untimed, boolean mayWait) {
    enter();
    return Outcome.GRANTED;
  }

  @Override
  void exit() {
    inside = 0;
    exitUnmarked();
  }

  private void refuseIfFound(@Nullable Thread found) {
    if (found != null) {
      throw collision(found);
    }
  }

  @Override
  Outcome awaitAndEnter(int wanted, BooleanSupplier orElse, Deadline deadline) {
    boolean entered = false;
    refuseIfFound(overlaps.beginWait());
    try {
      inside = 1;
      Outcome outcome = watch(wanted, orElse, deadline);
      entered = outcome == Outcome.GRANTED;
      return outcome;
    } finally {
      if (!entered) {
        inside = 0;
      }
      overlaps.endWait(/* callGoesOn= */ entered);
    }
  }

  private Outcome watch(int wanted, BooleanSupplier orElse, Deadline deadline) {
    if (sleeper.waiting() != Waiting.PARK) {
      Backoff.spin(SPINS_BEFORE_WAITING);
    }
    while (true) {
      Outcome wait =
          sleeper.awaitUntil(() -> seemsToHave(wanted) || orElse.getAsBoolean(), deadline);
      if (has(wanted) || orElse.getAsBoolean()) {
        return Outcome.GRANTED;
      }
      if (wait != Outcome.GRANTED) {
        return wait;
      }
      if (position() != published()) {
        throw collision(null); // The two disagree about the slots, so this loop would never rest.
      }
    }
  }

  @Override
  void handOver(long next) {
    publish(next);
    otherSleeper.announce();
  }

  @Override
  void wake() {
    sleeper.wakeAll();
  }
}
