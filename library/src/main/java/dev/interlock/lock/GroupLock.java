package dev.interlock.lock;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.MustBeClosed;
import dev.interlock.Hold;
import dev.interlock.HoldableLock;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A room that threads of one group share, and that different groups use in turn.
 *
 * <pre>{@code
 * GroupLock<String> bridge = new GroupLock<>(5);
 * try (Hold crossing = bridge.hold("eastward")) {
 *   System.out.println("at most five are on the bridge, and all go east");
 * }
 * Lock westward = bridge.forGroup("westward");
 * if (westward.tryLock()) {
 *   westward.unlock();
 * }
 * }</pre>
 *
 * <p>Any object but null names a group, and equal objects name the same one. The object must not
 * change while any thread of its group is in or waiting. There can be any number of groups. They
 * are compared as the keys of a {@link KeyedLock} are.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="exclusion">Groups never mix
 *   <dd>All threads that hold the lock are of one group.
 *   <dt id="capacity">Sharing, up to the capacity
 *   <dd>While no other group waits, a thread of the group that is in waits only if the room is
 *       full.
 *   <dt id="turns">Groups take turns
 *   <dd>Once another group waits, newcomers wait too, and their try forms fail. The next turn goes
 *       to the group of the thread that has waited longest. It is for all the members that are
 *       waiting when it begins, who go in oldest first as places come free. So once the present
 *       turn is over, no other group has more than one turn before a waiter.
 *   <dt id="visibility">Visibility
 *   <dd>What a thread does before it unlocks happens-before what any thread that gets in later does
 *       inside.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>No thread stays waiting while it is its turn and there is a place.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A waiter that times out or is interrupted acquires nothing, keeps no place for its group,
 *       and lets in those it was blocking.
 *   <dt id="ownership">Ownership
 *   <dd>A holder that locks again, for any group, and a thread that unlocks a group that it does
 *       not hold, get an {@link IllegalMonitorStateException} and change nothing. A holder's {@code
 *       tryLock} returns false at once.
 *   <dt id="memory">No memory for idle groups
 *   <dd>The lock keeps nothing for a group that is neither in nor waiting.
 *   <dt id="isolation">Isolation from groups
 *   <dd>If a group's {@code hashCode}, {@code equals} or {@code compareTo} is slow, no other thread
 *       waits for it; if it throws, the call changes nothing.
 * </dl>
 *
 * <p>There are no conditions. The room has no single owner, so the JVM's deadlock detection does
 * not see through it.
 *
 * <p>The order is strict, so the lock can stall when every carrier of virtual threads is <a
 * href="../package-summary.html#pinned">pinned</a>, by a class initializer too.
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/lock/GroupMutualExclusion.html">GroupMutualExclusion.java</a>.
 *
 * @param <G> the type of the objects that name groups
 */
public final class GroupLock<G> {
  private final GroupMutualExclusion room;

  /** Creates a lock with room for any number of threads. */
  public GroupLock() {
    this(Waiting.ADAPTIVE);
  }

  /**
   * Creates a lock.
   *
   * @param capacity how many threads may be in at once
   * @throws IllegalArgumentException if that is less than one
   */
  public GroupLock(int capacity) {
    this(capacity, Waiting.ADAPTIVE);
  }

  /**
   * Creates a lock with room for any number of threads.
   *
   * @param waiting how threads wait
   */
  public GroupLock(Waiting waiting) {
    this(Integer.MAX_VALUE, waiting);
  }

  /**
   * Creates a lock.
   *
   * @param capacity how many threads may be in at once
   * @param waiting how threads wait
   * @throws IllegalArgumentException if the capacity is less than one
   */
  public GroupLock(int capacity, Waiting waiting) {
    if (capacity < 1) {
      throw new IllegalArgumentException("capacity must be at least 1, but is " + capacity);
    }
    room = new GroupMutualExclusion(capacity, waiting);
  }

  /**
   * Gives the lock a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this lock
   */
  @CanIgnoreReturnValue
  public GroupLock<G> named(String name) {
    room.setName(name);
    return this;
  }

  /**
   * Waits for the group's turn and a place, and goes in.
   *
   * @param group the thread's group
   * @return a hold that leaves the room when it is closed
   * @throws InterruptedException if the thread is interrupted before it is in
   * @throws IllegalMonitorStateException if the thread is in already
   */
  @MustBeClosed
  public Hold hold(G group) throws InterruptedException {
    return forGroup(group).hold();
  }

  /**
   * Waits for the group's turn and a place, and goes in, whatever interrupts come. The interrupt
   * status is kept.
   *
   * @param group the thread's group
   * @return a hold that leaves the room when it is closed
   * @throws IllegalMonitorStateException if the thread is in already
   */
  @MustBeClosed
  public Hold holdUninterruptibly(G group) {
    return forGroup(group).holdUninterruptibly();
  }

  /**
   * Goes in, if that needs no waiting.
   *
   * @param group the thread's group
   * @return a hold that leaves the room when it is closed, or null if the thread did not go in
   */
  @MustBeClosed
  public @Nullable Hold tryHold(G group) {
    return forGroup(group).tryHold();
  }

  /**
   * Goes in, unless that takes too long.
   *
   * @param group the thread's group
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return a hold that leaves the room when it is closed, or null if the thread did not go in
   * @throws InterruptedException if the thread is interrupted before it is in
   */
  @MustBeClosed
  public @Nullable Hold tryHold(G group, long timeout, TimeUnit unit) throws InterruptedException {
    return forGroup(group).tryHold(timeout, unit);
  }

  /**
   * Goes in, unless that takes too long.
   *
   * @param group the thread's group
   * @param timeout the longest time to wait
   * @return a hold that leaves the room when it is closed, or null if the thread did not go in
   * @throws InterruptedException if the thread is interrupted before it is in
   */
  @MustBeClosed
  public @Nullable Hold tryHold(G group, Duration timeout) throws InterruptedException {
    return forGroup(group).tryHold(timeout);
  }

  /**
   * Returns this lock as one group uses it. A view has no state of its own: a thread may lock
   * through one and unlock through another of the same group.
   *
   * @param group the group
   * @return a lock that lets threads in as members of that group
   */
  public HoldableLock forGroup(G group) {
    return new View(room, requireNonNull(group, "group"));
  }

  /** {@return the group that is in, or null if the room is empty} */
  @SuppressWarnings("unchecked") // Only a G is ever let in.
  public @Nullable G getCurrentGroup() {
    return (G) room.snapshot().group();
  }

  /** {@return how many threads are in} */
  public int getOccupancy() {
    return room.snapshot().inside();
  }

  /** {@return how many threads may be in at once, which is the largest int if there is no limit} */
  public int getCapacity() {
    return room.capacity;
  }

  /** {@return how many threads wait, of all groups} */
  public int getQueueLength() {
    return room.snapshot().waiting();
  }

  /** {@return whether the current thread is in} */
  public boolean isHeldByCurrentThread() {
    return room.isHeldByCurrentThread();
  }

  /** {@return the lock's name, who is in and how many wait} */
  @Override
  public String toString() {
    return describe(room);
  }

  private static String describe(GroupMutualExclusion room) {
    GroupMutualExclusion.Snapshot now = room.snapshot();
    String state = now.inside() == 0 ? "empty" : now.inside() + " of group " + now.group() + " in";
    return room.label() + "[" + state + ", " + now.waiting() + " waiting]";
  }

  private static final class View implements HoldableLock {
    private final GroupMutualExclusion room;
    private final Object group;

    View(GroupMutualExclusion room, Object group) {
      this.room = room;
      this.group = group;
    }

    @Override
    public void lock() {
      room.enter(group, Deadline.UNINTERRUPTIBLE);
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      Outcome.throwIfInterrupted();
      room.enter(group, Deadline.INTERRUPTIBLE).orThrow();
    }

    @Override
    public boolean tryLock() {
      return room.enter(group, null) == Outcome.GRANTED;
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      long nanos = requireNonNull(unit, "unit").toNanos(time);
      Outcome.throwIfInterrupted();
      return nanos > 0 ? room.enter(group, Deadline.after(nanos)).orThrow() : tryLock();
    }

    @Override
    public void unlock() {
      room.leave(group);
    }

    @Override
    public TimedCondition newCondition() {
      throw new UnsupportedOperationException(room.label() + " has no conditions");
    }

    @Override
    public String toString() {
      return "group " + group + " of " + describe(room);
    }
  }
}
