package dev.interlock.ring;

import dev.interlock.Waiting;
import dev.interlock.internal.Backoff;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Handles;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Watchers;
import dev.interlock.internal.checked.Checks;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A side of a one-to-one ring. Entering takes no lock, and only watches for a second call.
 *
 * <p>A call sets a plain mark, and is refused if it finds one. Two calls that begin in the same
 * instant can miss each other. So a call that waits also becomes the <em>occupant</em>, by
 * compare-and-set, which cannot miss. In checked mode every call does.
 *
 * <p>The mark's two stores would slow a call on one element by a third. Such a call only looks for
 * the mark, and checks that the position has not moved under it.
 */
final class SoleSide extends Side {
  private static final VarHandle OCCUPANT =
      Handles.field(MethodHandles.lookup(), "occupant", Thread.class);

  /**
   * A side that must wait first lets the other get ahead. Side by side, the two would pass a cache
   * line to and fro for every slot.
   */
  private static final int SPINS_BEFORE_WAITING = 16;

  /** Where this side's thread waits for the other side to move. */
  private final Watchers sleeper;

  private final SoleSide other;
  private final Watchers otherSleeper;

  private volatile @Nullable Thread occupant;

  /** Creates the consumer's side for this producer, or, given null, both of the sides. */
  SoleSide(String kind, int capacity, Waiting waiting, long start, @Nullable SoleSide producer) {
    super(producer == null ? capacity : 0, start);
    sleeper = new Watchers(kind, awaited(), waiting);
    if (producer != null) {
      sleeper.labelAs(producer.sleeper);
    }
    other = producer != null ? producer : new SoleSide(kind, capacity, waiting, start, this);
    otherSleeper = other.sleeper;
  }

  @Override
  SoleSide other() {
    return other;
  }

  @Override
  Watchers waiters() {
    return sleeper;
  }

  @Override
  boolean isOpen() {
    return !Checks.ENABLED && inside == 0;
  }

  @Override
  void enter() {
    if (Checks.ENABLED) {
      occupy();
    } else {
      mark();
    }
  }

  @Override
  Outcome enter(Deadline untimed, boolean mayWait) {
    enter();
    return Outcome.GRANTED;
  }

  @Override
  void exit() {
    inside = 0;
    if (Checks.ENABLED) {
      occupant = null;
    }
  }

  private void mark() {
    if (inside != 0) {
      throw collision(occupant);
    }
    inside = 1;
  }

  private void occupy() {
    Thread found =
        (Thread) OCCUPANT.compareAndExchange(this, (Thread) null, Thread.currentThread());
    if (found != null) {
      throw collision(found);
    }
  }

  @Override
  Outcome awaitAndEnter(int wanted, BooleanSupplier orElse, Deadline deadline) {
    boolean entered = false;
    occupy();
    try {
      inside = 1;
      Outcome outcome = watch(wanted, orElse, deadline);
      entered = outcome == Outcome.GRANTED;
      return outcome;
    } finally {
      if (!entered) {
        inside = 0;
      }
      if (!entered || !Checks.ENABLED) {
        occupant = null;
      }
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
  void handOver(long end) {
    publish(end);
    otherSleeper.announce();
  }

  @Override
  void wake() {
    sleeper.wakeAll();
  }
}
