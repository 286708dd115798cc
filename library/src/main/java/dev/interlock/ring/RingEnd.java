package dev.interlock.ring;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Handles;
import dev.interlock.internal.Mutex;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Ownerships;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.Threads;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ConcurrentModificationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The kfifo algorithm, as one end of a {@link Ring} runs it: the producer's or the consumer's.
 *
 * <pre>
 *           out                 in              out + capacity
 *   ---------|===================|-------------------|---------&gt;
 *              the consumer's        the producer's
 * </pre>
 *
 * <p>The producer's position is kfifo's {@code in} and the consumer's its {@code out}. Both only
 * grow, and each has one writer. A position's slot is its low bits. Since {@code in - out} is the
 * size, a full ring differs from an empty one without a spare slot, and since positions are only
 * ever subtracted, their overflow is harmless.
 *
 * <p>The two ends are mirror images. Each may use the slots up to the other's published position
 * plus a <em>lead</em>, which is the capacity for the producer and zero for the consumer: that is
 * {@link #has}. It gives them to the other end by publishing its own: that is {@link #advance}.
 * Every operation has this shape:
 *
 * <pre>{@code
 * end.enter();
 * try {
 *   int count = end.available(wanted);
 *   // Fill or empty that many slots from end.position(), then:
 *   end.advance(count);
 * } finally {
 *   end.exit();
 * }
 * }</pre>
 *
 * <p>Entering keeps an end to one thread at a time. A {@link LockFreeEnd} leaves that to its
 * caller, and a {@link LockedEnd} takes a lock.
 *
 * <p>The position is kept twice, on separate cache lines: once for the end itself, and once for the
 * other end, whose reads take that line away. The padding relies on HotSpot's laying out fields of
 * one size in the order of their declaration. Where a JVM does not, only speed suffers.
 */
@SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"}) // The padding and the handles.
abstract sealed class RingEnd permits LockFreeEnd, LockedEnd {
  private static final VarHandle POSITION =
      Handles.field(MethodHandles.lookup(), "position", long.class);
  private static final VarHandle PUBLISHED =
      Handles.field(MethodHandles.lookup(), "published", long.class);

  private final int lead;

  private long a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14;

  /** How many slots this end has claimed. It runs freely, so only differences mean anything. */
  private long position;

  /** How far this end knows that it may go. It lags behind the truth, which is safe. */
  long limit;

  /** Not zero while a call is inside a {@link LockFreeEnd}. Long, to stay in here. */
  long inside;

  /**
   * Not zero if the other {@link LockedEnd} has a waiter that asks to hear of the next move. It
   * spares each move a look at that end's queue, which is on a busy cache line.
   */
  volatile long watched;

  private long b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11, b12, b13, b14;

  /** How many slots this end is done with. Between operations it equals the position. */
  private volatile long published;

  private long c0, c1, c2, c3, c4, c5, c6, c7, c8, c9, c10, c11, c12, c13, c14;

  RingEnd(int lead, long start) {
    this.lead = lead;
    this.position = start;
    this.limit = start;
    this.published = start;
  }

  /** Returns whether that many slots are this end's to use. Call it after entering. */
  boolean has(int wanted) {
    if (limit - position() >= wanted) {
      return true;
    }
    refresh();
    return limit - position() >= wanted;
  }

  /** Returns how many slots, up to the number wanted, are this end's. Call it after entering. */
  int available(int wanted) {
    return has(wanted) ? wanted : (int) Math.max(0, limit - position());
  }

  /**
   * Reads the other end's cache line, which is the dear part of any operation. The limit falls
   * behind the position if this end has gone by the slots, ahead of that counter, as a {@link
   * FastForwardRing} does.
   */
  void refresh() {
    limit = other().published() + lead;
  }

  /** Hands slots that were available to the other end, and wakes it. */
  void advance(int count) {
    long next = position() + count;
    claim(next);
    handOver(next);
  }

  /** Claims the slot at a position that was read earlier in this operation. */
  final void claimOne(long position) {
    if (claimed() != position) {
      throw collision(null);
    }
    claim(position + 1);
  }

  /** Returns the position to the thread that has entered this end, which alone may change it. */
  final long position() {
    return position;
  }

  /** Moves the position past the slots that this end is about to hand over. */
  final void claim(long next) {
    POSITION.setOpaque(this, next); // Ordered by the release of the slots; read in claimed().
  }

  /** Returns the position to any thread. It orders nothing by itself. */
  final long claimed() {
    return (long) POSITION.getOpaque(this);
  }

  final void publish(long next) {
    PUBLISHED.setRelease(this, next); // Hands over the slots; pairs with the read in published().
  }

  /** Publishes, and orders that before this thread's later volatile reads. */
  final void publishWithFence(long next) {
    published = next;
  }

  /** Returns how far this end is done, and shows any thread what it did to the slots before. */
  final long published() {
    return published;
  }

  abstract RingEnd other();

  /** Returns where this end's threads wait for slots. It carries the ring's name. */
  abstract Synchronizer waiters();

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
  abstract void handOver(long next);

  /** Makes the thread that watches for this end's slots look again. */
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

  /** Returns what events call this end's slots. */
  final String awaited() {
    return isProducer() ? "space" : "data";
  }

  /** Reports that the current call has met another, perhaps of a known thread, in this end. */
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
