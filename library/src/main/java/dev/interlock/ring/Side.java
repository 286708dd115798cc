package dev.interlock.ring;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Ownerships;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.Threads;
import java.util.ConcurrentModificationException;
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
 */
abstract sealed class Side extends Cursor permits SoleSide, SharedSide {
  private final int lead;

  Side(int lead, long start) {
    super(start);
    this.lead = lead;
  }

  abstract Side other();

  /** Returns where this side's threads wait for slots. It carries the ring's name. */
  abstract Synchronizer waiters();

  /**
   * Returns whether an operation on one slot may go without entering and exiting. It then uses
   * {@link #claimOne}.
   */
  abstract boolean isOpen();

  /** Begins an operation. */
  abstract void enter();

  /**
   * Begins an operation unless an interrupt comes first. A time-out does not count here, or a short
   * one could fail on a ring that has slots all along.
   *
   * @param mayWait whether the caller will go on to {@link #awaitAndEnter} if it is refused; only
   *     then can it be refused for a waiter's sake, which counts as a time-out
   */
  @CanIgnoreReturnValue
  abstract Outcome enter(Deadline untimed, boolean mayWait);

  /** Ends an operation. */
  abstract void exit();

  /**
   * Waits until that many slots are available or another condition holds, and enters. However the
   * wait ends, one more try follows, so a waiter never gives up on slots that it can use.
   *
   * @param orElse reads only volatile state, and whoever makes it true calls {@link #wake}
   */
  @CanIgnoreReturnValue
  abstract Outcome awaitAndEnter(int wanted, BooleanSupplier orElse, Deadline deadline);

  /** The second half of {@link #advance}, after a {@link #claim}. */
  abstract void handOver(long end);

  /** Makes the thread that watches for this side's slots look again. */
  abstract void wake();

  /** Makes a new lock go by the ring's label. Users cannot see it, so nor do reports. */
  final Mutex conceal(Mutex mutex) {
    mutex.labelAs(waiters());
    mutex.reportTo(Ownerships.UNCHECKED);
    return mutex;
  }

  final boolean isProducer() {
    return lead != 0;
  }

  /** Returns what events call this side's slots. */
  final String awaited() {
    return isProducer() ? "space" : "data";
  }

  /** Returns whether that many slots are this side's to use. Call it after entering. */
  boolean has(int wanted) {
    if (limit - position() >= wanted) {
      return true;
    }
    refresh();
    return limit - position() >= wanted;
  }

  /** Returns how many slots, up to the number wanted, are this side's. Call it after entering. */
  int available(int wanted) {
    return has(wanted) ? wanted : (int) Math.max(0, limit - position());
  }

  /**
   * Reads the other side's cache line, which is the dear part of any operation. The limit ends up
   * behind the position if this side has gone by the {@link ElementSlots}, ahead of that counter.
   */
  void refresh() {
    limit = other().published() + lead;
  }

  /** Hands slots that were available to the other side, and wakes it. */
  void advance(int count) {
    long end = position() + count;
    claim(end);
    handOver(end);
  }

  /** Claims the slot at a position that was read earlier in this operation. */
  final void claimOne(long position) {
    if (claimed() != position) {
      throw collision(null);
    }
    claim(position + 1);
  }

  /** Reports that the current call has met another, perhaps of a known thread, in this side. */
  final ConcurrentModificationException collision(@Nullable Thread found) {
    return new ConcurrentModificationException(
        "Two %ss are inside the one-to-one %s at once: %s and %s. Use manyToMany for that."
            .formatted(
                isProducer() ? "producer" : "consumer",
                label(),
                Threads.describe(Thread.currentThread()),
                found == null ? "another call" : Threads.describe(found)));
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
    if (!tryEnter(wanted, Deadline.INTERRUPTIBLE, /* mayWait= */ true).orThrow()) {
      awaitAndEnter(wanted, () -> false, Deadline.INTERRUPTIBLE).orThrow();
    }
  }

  /** The same with a time-out. Returns whether it entered. */
  boolean enterWhenAvailable(int wanted, long nanos) throws InterruptedException {
    Outcome.throwIfInterrupted();
    return tryEnter(wanted, Deadline.INTERRUPTIBLE, /* mayWait= */ nanos > 0).orThrow()
        || (nanos > 0 && awaitAndEnter(wanted, () -> false, Deadline.after(nanos)).orThrow());
  }

  /** The same, where an interrupt does not end the wait and stays set. */
  void enterWhenAvailableUninterruptibly(int wanted) {
    if (tryEnter(wanted, Deadline.UNINTERRUPTIBLE, /* mayWait= */ true) != Outcome.GRANTED) {
      awaitAndEnter(wanted, () -> false, Deadline.UNINTERRUPTIBLE);
    }
  }

  /** Enters if the slots are available now. If they are not, that counts as a time-out. */
  final Outcome tryEnter(int wanted, Deadline untimed, boolean mayWait) {
    Outcome entry = enter(untimed, mayWait);
    return entry != Outcome.GRANTED || stayIfAvailable(wanted) ? entry : Outcome.TIMED_OUT;
  }

  private boolean stayIfAvailable(int wanted) {
    if (has(wanted)) {
      return true;
    }
    exit();
    return false;
  }

  /** Tells a thread that has not entered whether to try. It errs only towards true. */
  boolean seemsToHave(int wanted) {
    long own = published();
    return other().published() + lead - own >= wanted;
  }

  void setName(String name) {
    waiters().setName(name);
  }

  boolean isNamed() {
    return waiters().name() != null;
  }

  String label() {
    return waiters().label();
  }
}
