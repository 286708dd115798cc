package dev.interlock.semaphore;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.MustBeClosed;
import dev.interlock.Hold;
import dev.interlock.HoldableLock;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A shared lock where the first thread in takes the room and the last one out frees it, as people
 * do with the light. The room is a permit of a semaphore, or anything that two actions open and
 * close.
 *
 * <pre>{@code
 * FifoSemaphore roomEmpty = new FifoSemaphore(1);
 * Lightswitch readers = Lightswitch.over(roomEmpty);
 * try (Hold reading = readers.hold()) {
 *   System.out.println("any number of readers, and no writer");
 * }
 * try (Hold writing = roomEmpty.hold()) {
 *   System.out.println("one writer, and no reader");
 * }
 * }</pre>
 *
 * <p>Holds are counted and not owned: a thread may lock more than once, and another may unlock for
 * it. Newcomers join freely while anyone is in, so a steady stream of them can keep the room for
 * ever. {@link #tryLock()} fails while another thread runs an action, or takes or frees a semaphore
 * that others are using too or that is of a subclass. There are no conditions.
 *
 * <p>The turn to take the room is handed to one particular waiter, so virtual threads can stall <a
 * href="../package-summary.html#pinned">when every carrier is pinned</a>.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="exclusion">The room is taken while anyone is in
 *   <dd>Nobody is in before the room has been taken, or after it begins to be freed. Taking and
 *       freeing alternate, and never overlap.
 *   <dt id="last-out">The last out frees it
 *   <dd>The unlock that ends the last hold frees the room, whichever thread makes it. An unlock
 *       with nobody in throws {@link IllegalMonitorStateException}.
 *   <dt id="visibility">Visibility
 *   <dd>Taking the room happens-before every entry, and all that threads do inside happens-before
 *       freeing it.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>Once the room is taken, all who wait go in.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>If the first thread gives up or its action throws, it is not in, and the next takes over.
 * </dl>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/semaphore/FirstInLastOut.html">FirstInLastOut.java</a>. The
 * <a href="{@docRoot}/textbook/lightswitch.html">textbook</a> has its plain form.
 */
public final class Lightswitch implements HoldableLock {
  private final FirstInLastOut state;

  private Lightswitch(Room room, Waiting waiting) {
    state = new FirstInLastOut(room, waiting);
  }

  /**
   * {@return a lightswitch that holds one permit while anyone is in}
   *
   * @param semaphore the room
   */
  public static Lightswitch over(FifoSemaphore semaphore) {
    return over(semaphore, Waiting.ADAPTIVE);
  }

  /**
   * {@return a lightswitch that holds one permit while anyone is in}
   *
   * @param semaphore the room
   * @param waiting how threads wait behind the first, which waits as the semaphore does
   */
  public static Lightswitch over(FifoSemaphore semaphore, Waiting waiting) {
    return new Lightswitch(requireNonNull(semaphore, "semaphore").asRoom(), waiting);
  }

  /**
   * {@return a lightswitch that holds one permit while anyone is in}
   *
   * @param semaphore the room
   */
  public static Lightswitch over(Semaphore semaphore) {
    return over(semaphore, Waiting.ADAPTIVE);
  }

  /**
   * {@return a lightswitch that holds one permit while anyone is in}
   *
   * @param semaphore the room
   * @param waiting how threads wait behind the first, which waits as the semaphore does
   */
  public static Lightswitch over(Semaphore semaphore, Waiting waiting) {
    return new Lightswitch(new Room.OfSemaphore(semaphore), waiting);
  }

  /**
   * Creates a lightswitch that keeps a resource open while anyone is in.
   *
   * <p>Each action runs in the thread that locks or unlocks, to its end, whatever that call's
   * time-out. An action must not use this lightswitch. If one throws, the call throws the same and
   * is as if it had not been made: after {@code firstIn} the caller is not in, and after {@code
   * lastOut} it is <em>still in</em> and may unlock again. Where a failed close should count as a
   * close, catch the exception in the action.
   *
   * @param firstIn opens the resource
   * @param lastOut closes it
   * @return the lightswitch
   */
  public static Lightswitch of(Runnable firstIn, Runnable lastOut) {
    return of(firstIn, lastOut, Waiting.ADAPTIVE);
  }

  /**
   * Creates a lightswitch as {@link #of(Runnable, Runnable)} does.
   *
   * @param firstIn opens the resource
   * @param lastOut closes it
   * @param waiting how threads wait while an action runs
   * @return the lightswitch
   */
  public static Lightswitch of(Runnable firstIn, Runnable lastOut, Waiting waiting) {
    return new Lightswitch(new Room.OfActions(firstIn, lastOut), waiting);
  }

  /**
   * Gives the lightswitch a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lightswitch
   */
  @CanIgnoreReturnValue
  public Lightswitch named(String name) {
    state.setName(name);
    return this;
  }

  @Override
  public void lock() {
    state.enter(Deadline.UNINTERRUPTIBLE);
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    Outcome.throwIfInterrupted();
    state.enter(Deadline.INTERRUPTIBLE).orThrow();
  }

  @Override
  public boolean tryLock() {
    return state.tryEnter();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    long nanos = requireNonNull(unit, "unit").toNanos(time);
    Outcome.throwIfInterrupted();
    return nanos > 0 ? state.enter(Deadline.after(nanos)).orThrow() : state.tryEnter();
  }

  /**
   * Enters as {@link #lockInterruptibly()} does.
   *
   * @return a hold that unlocks when any thread closes it
   * @throws InterruptedException if the thread is interrupted before it is in
   */
  @Override
  @MustBeClosed
  public Hold hold() throws InterruptedException {
    Hold hold = new Entry();
    lockInterruptibly(); // Last: running out of memory above must not leak the hold.
    return hold;
  }

  /**
   * Enters as {@link #lock()} does.
   *
   * @return a hold that unlocks when any thread closes it
   */
  @Override
  @MustBeClosed
  public Hold holdUninterruptibly() {
    Hold hold = new Entry();
    state.enter(Deadline.UNINTERRUPTIBLE);
    return hold;
  }

  /**
   * Enters as {@link #tryLock()} does.
   *
   * @return a hold that unlocks when any thread closes it, or null if the thread is not in
   */
  @Override
  @MustBeClosed
  public @Nullable Hold tryHold() {
    Hold hold = new Entry();
    return tryLock() ? hold : null;
  }

  /**
   * Enters as {@link #tryLock(long, TimeUnit)} does.
   *
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return a hold that unlocks when any thread closes it, or null if the thread is not in
   * @throws InterruptedException if the thread is interrupted before it is in
   */
  @Override
  @MustBeClosed
  public @Nullable Hold tryHold(long timeout, TimeUnit unit) throws InterruptedException {
    Hold hold = new Entry();
    return tryLock(timeout, unit) ? hold : null;
  }

  @Override
  public void unlock() {
    state.leave();
  }

  /**
   * Refuses, because a shared lock has no conditions.
   *
   * @throws UnsupportedOperationException always
   */
  @Override
  public TimedCondition newCondition() {
    throw new UnsupportedOperationException(state.label() + " has no conditions");
  }

  /** {@return how many holds are in, of all threads} */
  public long getOccupancy() {
    return state.inside();
  }

  /** {@return the lightswitch's name, how many are in and how many wait behind the first} */
  @Override
  public String toString() {
    return state.toString();
  }

  private final class Entry extends UnownedHold {
    @Override
    void release() {
      unlock();
    }
  }
}
