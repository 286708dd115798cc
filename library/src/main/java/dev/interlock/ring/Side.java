package dev.interlock.ring;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Backoff;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Trace;
import dev.interlock.internal.Watchers;
import dev.interlock.internal.checked.Checks;
import dev.interlock.internal.checked.Sentry;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The producer's or the consumer's side of a {@link Ring}. The two are mirror images: each may go
 * as far as the other's position plus a <em>lead</em>, which is the capacity for the producer and
 * zero for the consumer. Every operation has this shape:
 *
 * <pre>{@code
 * side.enter();
 * try {
 *   int count = side.available(wanted);
 *   // Fill or empty that many slots from side.position(), then:
 *   side.advance(count);
 * } finally {
 *   side.exit();
 * }
 * }</pre>
 *
 * <p>In the many-to-many form entering takes the side's lock. Nobody waits for slots while holding
 * it. Such threads queue on a second lock, the <em>line</em>, and only its holder watches the other
 * side, so a move wakes one thread and not a herd.
 */
final class Side extends Cursor {
  // A side "slips" to let the other get ahead. Side by side, the two would pass a cache line to and
  // fro for every slot, which slows both several times over.
  private static final int SPINS_BEFORE_WAITING = 16;
  private static final int SPINS_TO_DROP_BACK = 32;

  private static final int MOST_SLIPS_SKIPPED = 1023;

  private final int lead;

  /** With fewer slots than this between them the sides are too close. Zero means never. */
  private final int closeRange;

  private final @Nullable Mutex lock;
  private final @Nullable Mutex line;

  /** In checked mode, it stands in for the lock of a one-to-one side. */
  private final @Nullable Sentry sentry;

  /** This side's threads that wait for the other side to move. */
  private final Watchers sleepers;

  private final Side other;
  private final Watchers otherSleepers;

  /** Creates the consumer's side for this producer, or, given null, both of the sides. */
  Side(
      String kind,
      int capacity,
      boolean manyToMany,
      Waiting waiting,
      long start,
      @Nullable Side producer) {
    super(start);
    lead = producer == null ? capacity : 0;
    closeRange = manyToMany || waiting == Waiting.PARK ? 0 : capacity / 4;
    sleepers = new Watchers(kind, producer == null ? "space" : "data", waiting);
    if (producer != null) {
      sleepers.labelAs(producer.sleepers);
    }
    lock = manyToMany ? newLock(kind, /* fair= */ false) : null;
    // Fair, or a newcomer that wants many slots could strand an earlier waiter that wants few.
    line = manyToMany ? newLock(kind, /* fair= */ true) : null;
    sentry =
        Checks.ENABLED && !manyToMany
            ? new Sentry(producer == null ? "producer" : "consumer", sleepers::label)
            : null;
    other =
        producer != null ? producer : new Side(kind, capacity, manyToMany, waiting, start, this);
    otherSleepers = other.sleepers;
  }

  /** Creates a lock that goes by the ring's label. Users cannot see it, so nor do reports. */
  Mutex newLock(String kind, boolean fair) {
    Mutex mutex = new Mutex(kind, /* reentrant= */ false, fair, sleepers.waiting());
    mutex.labelAs(sleepers);
    mutex.leaveUnchecked();
    return mutex;
  }

  Side other() {
    return other;
  }

  /** Begins an operation. Every way of entering comes down to this method or the next. */
  void enter() {
    passSentry();
    if (lock != null) {
      lock.lock();
    }
  }

  /**
   * Begins an operation unless an interrupt comes first. A time-out does not count here, or a short
   * one could fail on a ring that has slots all along.
   */
  private Outcome enter(boolean interruptibly) {
    passSentry();
    return lock == null
        ? Outcome.GRANTED
        : lock.lock(interruptibly ? Deadline.INTERRUPTIBLE : Deadline.UNINTERRUPTIBLE);
  }

  /** Ends an operation. */
  void exit() {
    leaveSentry();
    if (lock != null) {
      lock.unlock();
    }
  }

  private void passSentry() {
    if (Checks.ENABLED && sentry != null) {
      sentry.enter();
    }
  }

  private void leaveSentry() {
    if (Checks.ENABLED && sentry != null) {
      sentry.exit();
    }
  }

  /** Returns whether that many slots are this side's to use. Call it after entering. */
  boolean has(int wanted) {
    return limit - position() >= wanted || refresh() >= wanted;
  }

  /** Returns how many slots, up to the number wanted, are this side's. Call it after entering. */
  int available(int wanted) {
    return has(wanted) ? wanted : (int) Math.max(0, limit - position());
  }

  /**
   * Reads the other side's cache line, which is the dear part of any operation. The result is
   * negative if this side has gone by the {@link ElementSlots} and is ahead of that counter.
   */
  private long refresh() {
    long before = limit;
    limit = other.published() + lead;
    if (limit != before && limit - position() < closeRange && --slipsToSkip < 0) {
      dropBack();
    }
    return limit - position();
  }

  /** Slips behind a side that has just moved. If it moves no further, that is tried less often. */
  private void dropBack() {
    long before = limit;
    Backoff.spin(SPINS_TO_DROP_BACK);
    limit = other.published() + lead;
    slipsSkipped = limit != before ? 0 : Math.min(2 * slipsSkipped + 1, MOST_SLIPS_SKIPPED);
    slipsToSkip = slipsSkipped;
  }

  /** Hands slots that were available to the other side, and wakes it. */
  void advance(int count) {
    long end = position() + count;
    claim(end);
    handOver(end);
  }

  /** The second half of {@link #advance}, after a {@link #claim}. */
  void handOver(long end) {
    publish(end);
    otherSleepers.wakeAll(); // No fence before this, so they use awaitUnfenced.
  }

  /** Returns whether entering and exiting do nothing, so that a short operation may skip them. */
  boolean isOpen() {
    return !Checks.ENABLED && lock == null;
  }

  /** Hands over as many slots as are available, up to a number, without touching them. */
  @CanIgnoreReturnValue
  int skip(int most) {
    enter();
    try {
      int count = available(most);
      if (count > 0) {
        advance(count);
      }
      return count;
    } finally {
      exit();
    }
  }

  /** Enters if that many slots are available now, and returns whether it did. */
  boolean enterIfAvailable(int wanted) {
    enter();
    return stayIfAvailable(wanted);
  }

  /** Waits until that many slots are available, and enters. */
  void enterWhenAvailable(int wanted) throws InterruptedException {
    Outcome.throwIfInterrupted();
    if (!tryEnter(wanted, /* interruptibly= */ true).orThrow()) {
      awaitAndEnter(wanted, Deadline.INTERRUPTIBLE).orThrow();
    }
  }

  /** The same with a time-out. Returns whether it entered. */
  boolean enterWhenAvailable(int wanted, long nanos) throws InterruptedException {
    Outcome.throwIfInterrupted();
    return tryEnter(wanted, /* interruptibly= */ true).orThrow()
        || (nanos > 0 && awaitAndEnter(wanted, Deadline.after(nanos)).orThrow());
  }

  /** The same, where an interrupt does not end the wait and stays set. */
  void enterWhenAvailableUninterruptibly(int wanted) {
    if (!enterIfAvailable(wanted)) {
      awaitAndEnter(wanted, Deadline.UNINTERRUPTIBLE);
    }
  }

  /** Enters if the slots are available now. If they are not, that counts as a time-out. */
  private Outcome tryEnter(int wanted, boolean interruptibly) {
    Outcome entry = enter(interruptibly);
    return entry != Outcome.GRANTED || stayIfAvailable(wanted) ? entry : Outcome.TIMED_OUT;
  }

  private boolean stayIfAvailable(int wanted) {
    if (has(wanted)) {
      return true;
    }
    exit();
    return false;
  }

  @CanIgnoreReturnValue
  private Outcome awaitAndEnter(int wanted, Deadline deadline) {
    passSentry(); // A thread that waits is inside, too.
    Trace trace = sleepers.beginTrace();
    Outcome outcome = null;
    try {
      outcome = awaitTurn(wanted, deadline);
      return outcome;
    } finally {
      Trace.end(trace, outcome);
      leaveSentry();
    }
  }

  /** However a wait ends, one more try follows, so a waiter never gives up on slots it can use. */
  private Outcome awaitTurn(int wanted, Deadline deadline) {
    try {
      while (true) {
        Outcome wait =
            line != null && !line.isHeldByCurrentThread()
                ? line.lock(deadline)
                : await(() -> seemsToHave(wanted), deadline);
        Outcome entry = tryEnter(wanted, deadline.isInterruptible());
        if (entry != Outcome.TIMED_OUT) {
          return entry;
        }
        Outcome reason = wait == Outcome.GRANTED ? deadline.reasonToGiveUp() : wait;
        if (reason != null) {
          return reason;
        }
      }
    } finally {
      if (line != null && line.isHeldByCurrentThread()) {
        line.unlock();
      }
    }
  }

  /** Tells a thread that has not entered whether to try. It errs only towards true. */
  boolean seemsToHave(int wanted) {
    long own = published();
    return other.published() + lead - own >= wanted;
  }

  /** Waits for a condition that the other side's moves, or a {@link #wake}, can make true. */
  Outcome await(BooleanSupplier condition, Deadline deadline) {
    if (sleepers.waiting() != Waiting.PARK) {
      Backoff.spin(SPINS_BEFORE_WAITING);
    }
    return sleepers.awaitUnfenced(condition, deadline);
  }

  /** Makes this side's waiting threads look at their conditions again. */
  void wake() {
    sleepers.wakeAll();
  }

  void setName(String name) {
    sleepers.setName(name);
  }

  boolean isNamed() {
    return sleepers.name() != null;
  }

  String label() {
    return sleepers.label();
  }
}
