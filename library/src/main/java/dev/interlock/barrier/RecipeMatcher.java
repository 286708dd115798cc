package dev.interlock.barrier;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.interlock.Waiting;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import dev.interlock.internal.Purpose;
import dev.interlock.internal.Synchronizer;
import dev.interlock.internal.ThreadTable;
import dev.interlock.internal.Threads;
import dev.interlock.internal.WaitQueue;
import dev.interlock.internal.Waiter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@link Rendezvous}: a queue of waiting members for each role, all under the
 * queue lock. Roles are numbers here.
 *
 * <p>A group forms when no other is active and each role of a recipe has as many waiting as that
 * recipe needs. It takes the oldest of each. Each recipe counts the roles that it is short of, so
 * an arrival looks only at the recipes that have its role.
 *
 * <p>Whenever the queue lock is free, either a group is active or no recipe can be filled. So one
 * match is enough after an arrival or after the active group has left, and none is needed after a
 * waiter gives up. A match allocates nothing, and so cannot fail half-way.
 *
 * @param <V> the type of the members' values
 */
@SuppressWarnings("serial") // See Synchronizer.
final class RecipeMatcher<V> extends Synchronizer {
  private final List<Role<V>> roles = new ArrayList<>();
  private final List<Recipe> recipes = new ArrayList<>();
  private final boolean oneGroupAtATime;
  private long arrivals;

  /** With one group at a time, the threads that wait or have yet to leave. */
  private final ThreadTable<ThreadTable.Entry> present = new ThreadTable<>();

  /** While this is above zero, a group is active and keeps others from forming. */
  private int yetToLeave;

  /** One arrival. The match links the members of a group, oldest first, before it grants any. */
  static final class Member<V> extends Waiter {
    final int role;
    final @Nullable V value;
    @Nullable Member<V> firstInGroup;
    @Nullable Member<V> nextInGroup;
    int groupSize;
    private long arrival;
    private ThreadTable.@Nullable Entry presence;
    private boolean left;

    Member(int role, @Nullable V value) {
      this.role = role;
      this.value = value;
      markAsEvent();
    }
  }

  private static final class Role<V> {
    final WaitQueue<Member<V>> queue = new WaitQueue<>();

    /** What the recipes need of it, in their order. */
    final List<Need> needs = new ArrayList<>();
  }

  private static final class Recipe {
    final List<Need> needs = new ArrayList<>();
    int size;
    int unmetNeeds;
  }

  private record Need(Recipe recipe, int role, int count) {}

  /** Each recipe maps the number of a role to how many it takes. */
  RecipeMatcher(
      int roleCount, List<Map<Integer, Integer>> counts, boolean oneGroupAtATime, Waiting waiting) {
    super("Rendezvous", waiting);
    this.oneGroupAtATime = oneGroupAtATime;
    for (int role = 0; role < roleCount; role++) {
      roles.add(new Role<>());
    }
    counts.forEach(this::addRecipe);
  }

  private void addRecipe(Map<Integer, Integer> counts) {
    Recipe recipe = new Recipe();
    counts.forEach(
        (role, count) -> {
          Need need = new Need(recipe, role, count);
          roles.get(role).needs.add(need);
          recipe.needs.add(need);
          recipe.size += count;
          recipe.unmetNeeds++;
        });
    recipes.add(recipe);
  }

  /** Finds a member its group, waiting until the deadline, or not at all if there is none. */
  @CanIgnoreReturnValue
  Outcome meet(Member<V> member, @Nullable Deadline deadline) {
    ThreadTable.Entry presence = oneGroupAtATime ? new ThreadTable.Entry() : null;
    member.presence = presence;
    boolean waitsForItself;
    lockQueue();
    try {
      waitsForItself = presence != null && present.find(presence.id()) != null;
      if (!waitsForItself) {
        arrive(member);
        if (member.isGranted()) {
          return Outcome.GRANTED;
        }
        if (deadline == null) {
          withdraw(member);
        }
      }
    } finally {
      unlockQueue();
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
    lockQueue();
    try {
      member.left = true;
      present.remove(requireNonNull(member.presence));
      yetToLeave--;
      for (int i = 0; yetToLeave == 0 && i < recipes.size(); i++) {
        match(recipes.get(i));
      }
    } finally {
      unlockQueue();
    }
  }

  @Override
  protected Purpose purposeOf(Waiter waiter) {
    return Purpose.of("meeting");
  }

  @Override
  protected void withdraw(Waiter waiter) {
    Member<?> member = (Member<?>) waiter;
    dequeue(member);
    if (member.presence != null) {
      present.remove(member.presence);
    }
  }

  private void arrive(Member<V> member) {
    if (member.presence != null) {
      present.add(member.presence);
    }
    member.arrival = arrivals++;
    Role<V> role = roles.get(member.role);
    role.queue.add(member);
    countUnmetNeeds(role, -1);
    for (int i = 0; yetToLeave == 0 && !member.isGranted() && i < role.needs.size(); i++) {
      match(role.needs.get(i).recipe);
    }
  }

  private void dequeue(Member<?> member) {
    Role<V> role = roles.get(member.role);
    countUnmetNeeds(role, 1);
    role.queue.remove(member);
  }

  /** Tells the recipes that need exactly as many of a role as now wait. */
  private void countUnmetNeeds(Role<V> role, int more) {
    for (int i = 0; i < role.needs.size(); i++) { // An iterator would take heap.
      Need need = role.needs.get(i);
      if (need.count == role.queue.size()) {
        need.recipe.unmetNeeds += more;
      }
    }
  }

  /** Forms a group, if the recipe can be filled. */
  private void match(Recipe recipe) {
    if (recipe.unmetNeeds > 0) {
      return;
    }
    Member<V> first = take(recipe, 0, recipe.needs.size());
    if (oneGroupAtATime) {
      yetToLeave = recipe.size;
    }
    for (Member<V> member = first; member != null; member = member.nextInGroup) {
      member.firstInGroup = first;
      member.groupSize = recipe.size;
      grant(member);
    }
  }

  /** Takes the members for a range of a recipe's needs, and links them oldest first. */
  private Member<V> take(Recipe recipe, int from, int to) {
    if (to - from > 1) {
      int middle = (from + to) >>> 1;
      return merge(take(recipe, from, middle), take(recipe, middle, to));
    }
    Need need = recipe.needs.get(from);
    WaitQueue<Member<V>> queue = roles.get(need.role).queue;
    Member<V> first = requireNonNull(queue.first());
    for (int left = need.count; left > 0; left--) {
      Member<V> member = requireNonNull(queue.first());
      dequeue(member);
      member.nextInGroup = left > 1 ? queue.first() : null;
    }
    return first;
  }

  private static <V> Member<V> merge(Member<V> one, Member<V> other) {
    Member<V> first = one.arrival < other.arrival ? one : other;
    Member<V> rest = first == one ? other : one;
    for (Member<V> last = first; rest != null; last = requireNonNull(last.nextInGroup)) {
      Member<V> next = last.nextInGroup;
      if (next == null || rest.arrival < next.arrival) {
        last.nextInGroup = rest;
        rest = next;
      }
    }
    return first;
  }

  /** Returns how many wait in a role. */
  int queueLength(int role) {
    lockQueue();
    try {
      return roles.get(role).queue.size();
    } finally {
      unlockQueue();
    }
  }

  /** Returns how many members of the active group have yet to leave. */
  int yetToLeave() {
    lockQueue();
    try {
      return yetToLeave;
    } finally {
      unlockQueue();
    }
  }
}
