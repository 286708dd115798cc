package dev.interlock.barrier;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.Threads;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of a {@link Rendezvous}, all of it under the guard: a queue for each role. Roles are
 * numbers here, and a recipe says how many it takes of each.
 *
 * <p>Whenever the guard is free, either a group is active or no recipe can be filled. So one match
 * is enough after an arrival or after the active group has left, and none is needed after a waiter
 * gives up. A match allocates nothing, and so cannot fail half-way.
 *
 * @param <V> the type of the members' values
 */
@SuppressWarnings("serial") // See Synchronizer.
final class Matchmaker<V> extends Synchronizer {
  private final List<WaitQueue<Member<V>>> queues = new ArrayList<>();
  private final int[][] recipes;
  private final boolean oneGroupAtATime;
  private long arrivals;

  /** The first member of the group that keeps others from forming, or null. */
  private @Nullable Member<V> active;

  private int yetToLeave;

  /** One arrival. The match links the members of a group into a list before it grants any. */
  static final class Member<V> extends Waiter {
    final int role;
    final @Nullable V value;
    long arrival;
    boolean leads;
    @Nullable Member<V> firstInGroup;
    @Nullable Member<V> nextInGroup;
    private boolean left;

    Member(int role, @Nullable V value) {
      this.role = role;
      this.value = value;
    }
  }

  Matchmaker(int roles, int[][] recipes, boolean oneGroupAtATime, Waiting waiting) {
    super("Rendezvous", waiting);
    this.recipes = recipes;
    this.oneGroupAtATime = oneGroupAtATime;
    for (int role = 0; role < roles; role++) {
      queues.add(new WaitQueue<>());
    }
  }

  /** Finds a member its group, waiting until the deadline, or not at all if there is none. */
  @CanIgnoreReturnValue
  Outcome meet(Member<V> member, @Nullable Deadline deadline) {
    boolean waitsForItself;
    lockGuard();
    try {
      waitsForItself = isActive(member.thread());
      if (!waitsForItself) {
        member.arrival = arrivals++;
        queues.get(member.role).add(member);
        match();
        if (member.isGranted()) {
          return Outcome.GRANTED;
        }
        if (deadline == null) {
          withdraw(member);
        }
      }
    } finally {
      unlockGuard();
    }
    if (deadline == null || (waitsForItself && deadline.isTimed())) {
      return Outcome.TIMED_OUT;
    }
    if (waitsForItself) {
      throw new IllegalMonitorStateException(
          Threads.describe(member.thread()) + " has not left the active group of " + label());
    }
    return await(member, deadline);
  }

  /** Takes a member out of its group. The last one out lets the next group form. */
  void leave(Member<V> member) {
    if (member.left) {
      return;
    }
    if (member.thread() != Thread.currentThread()) {
      throw new IllegalMonitorStateException(
          Threads.describe(Thread.currentThread())
              + " cannot leave a group of "
              + label()
              + " for "
              + Threads.describe(member.thread()));
    }
    if (!oneGroupAtATime) {
      member.left = true;
      return;
    }
    lockGuard();
    try {
      member.left = true;
      if (--yetToLeave == 0) {
        active = null;
        match();
      }
    } finally {
      unlockGuard();
    }
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of("meeting");
  }

  @Override
  protected void withdraw(Waiter waiter) {
    queues.get(((Member<?>) waiter).role).remove(waiter);
  }

  private boolean isActive(Thread thread) {
    for (Member<V> member = active; member != null; member = member.nextInGroup) {
      if (member.thread() == thread && !member.left) {
        return true;
      }
    }
    return false;
  }

  private void match() {
    if (active != null) {
      return;
    }
    for (int[] recipe : recipes) {
      if (canFill(recipe)) {
        formGroup(recipe);
        return;
      }
    }
  }

  private boolean canFill(int[] recipe) {
    for (int role = 0; role < recipe.length; role++) {
      if (queues.get(role).size() < recipe[role]) {
        return false;
      }
    }
    return true;
  }

  private void formGroup(int[] recipe) {
    Member<V> first = null;
    long latestArrival = 0;
    int size = 0;
    for (int role = 0; role < recipe.length; role++) {
      for (int i = 0; i < recipe[role]; i++) {
        Member<V> member = requireNonNull(queues.get(role).poll());
        member.nextInGroup = first;
        first = member;
        if (member.arrival > latestArrival) { // Not Math.max: its first use would take heap.
          latestArrival = member.arrival;
        }
        size++;
      }
    }
    if (oneGroupAtATime) {
      active = first;
      yetToLeave = size;
    }
    for (Member<V> member = first; member != null; member = member.nextInGroup) {
      member.firstInGroup = first;
      member.leads = member.arrival == latestArrival;
      grant(member);
    }
  }

  /** Returns how many wait in a role. */
  int queueLength(int role) {
    lockGuard();
    try {
      return queues.get(role).size();
    } finally {
      unlockGuard();
    }
  }

  /** Returns how many members of the active group have yet to leave. */
  int yetToLeave() {
    lockGuard();
    try {
      return yetToLeave;
    } finally {
      unlockGuard();
    }
  }
}
