package dev.interlock.barrier;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.MustBeClosed;
import dev.interlock.Hold;
import dev.interlock.Waiting;
import dev.interlock.barrier.RecipeMatcher.Member;
import dev.interlock.internal.Deadline;
import dev.interlock.internal.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A meeting point where threads arrive with a role and a value, and go on together once those who
 * wait fill a recipe.
 *
 * <pre>{@code
 * Rendezvous<String, String> water =
 *     Rendezvous.recipe(Map.of("hydrogen", 2, "oxygen", 1)).oneGroupAtATime().build();
 *
 * // In each atom's thread:
 * try (Rendezvous.Group<String, String> molecule = water.meet("hydrogen", "H-17")) {
 *   if (molecule.isLeader()) {
 *     System.out.println(molecule.values() + " bond around " + molecule.value("oxygen"));
 *   }
 * }
 * }</pre>
 *
 * <p>Roles are compared as in a {@link java.util.HashMap}. Neither roles nor values may be null.
 * Every method that takes a role throws {@link IllegalArgumentException} if no recipe has it.
 *
 * <h2>Guarantees</h2>
 *
 * <dl>
 *   <dt id="recipe">Exact groups
 *   <dd>Each group fills one recipe exactly, and each arrival joins at most one group. All members
 *       see the same values.
 *   <dt id="priority">Priority
 *   <dd>When several recipes can be filled, the one that was given first is. Nobody is held back
 *       for a recipe that cannot be filled yet, and an earlier recipe can starve a later one.
 *   <dt id="fifo">First in, first out
 *   <dd>A group takes the longest waiting of each role. The try forms keep that order too.
 *   <dt id="leader">One leader
 *   <dd>Exactly one member of each group leads: the one that arrived last.
 *   <dt id="exclusion">One group at a time, if asked for
 *   <dd>With {@link Builder#oneGroupAtATime}, no group forms until every member of the last one has
 *       closed its {@link Group}. The recipe is chosen then, from all who wait by then.
 *   <dt id="visibility">Visibility
 *   <dd>What a member does before it arrives happens-before what every member does after the match.
 *       With one group at a time, what it does before it leaves happens-before the next match.
 *   <dt id="wake-up">No lost wake-up
 *   <dd>Threads that fill a recipe do not stay waiting, unless for an active group to leave.
 *   <dt id="cancellation">Clean cancellation
 *   <dd>A thread that times out or is interrupted is in no group, and nobody sees its value. One
 *       that has been matched returns its group, even if its time ran out at that instant.
 *   <dt id="ownership">Ownership
 *   <dd>Closing another thread's {@code Group} throws {@link IllegalMonitorStateException}. With
 *       one group at a time, so does arriving again before leaving; a try form returns null at once
 *       instead.
 * </dl>
 *
 * <h2>How it works</h2>
 *
 * <p>The algorithm is in <a
 * href="{@docRoot}/source/dev/interlock/barrier/RecipeMatcher.html">RecipeMatcher.java</a>.
 *
 * @param <R> the type of the roles
 * @param <V> the type of the values
 */
public final class Rendezvous<R, V> {
  /** The number of each role. It never changes after construction. */
  private final Map<R, Integer> roles = new LinkedHashMap<>();

  private final RecipeMatcher<V> matcher;

  private Rendezvous(List<Map<R, Integer>> recipes, boolean oneGroupAtATime, Waiting waiting) {
    for (Map<R, Integer> recipe : recipes) {
      recipe.keySet().forEach(role -> roles.putIfAbsent(role, roles.size()));
    }
    List<Map<Integer, Integer>> counts = recipes.stream().map(this::countsByNumber).toList();
    matcher = new RecipeMatcher<>(roles.size(), counts, oneGroupAtATime, waiting);
  }

  private Map<Integer, Integer> countsByNumber(Map<R, Integer> recipe) {
    Map<Integer, Integer> counts = new LinkedHashMap<>();
    recipe.forEach((role, count) -> counts.put(roles.get(role), count));
    return counts;
  }

  /**
   * Begins a rendezvous with its first recipe, which has the highest priority.
   *
   * @param <R> the type of the roles
   * @param recipe how many threads of each role make a group
   * @return a builder, to add recipes to or to build
   * @throws IllegalArgumentException if the recipe is empty or has a count below one
   */
  public static <R> Builder<R> recipe(Map<? extends R, Integer> recipe) {
    return new Builder<R>().or(recipe);
  }

  /**
   * Gives the rendezvous a name, which shows in {@link #toString} and in messages.
   *
   * @param name the name
   * @return this rendezvous
   */
  @CanIgnoreReturnValue
  public Rendezvous<R, V> named(String name) {
    matcher.setName(name);
    return this;
  }

  /**
   * Arrives, and waits to be part of a group.
   *
   * @param role the thread's role
   * @param value what the thread shows to its group
   * @return the group
   * @throws InterruptedException if the thread is interrupted before it is matched
   * @throws IllegalMonitorStateException if the thread has not left the one active group
   */
  @MustBeClosed
  public Group<R, V> meet(R role, V value) throws InterruptedException {
    return join(newGroup(role, value));
  }

  /**
   * Arrives with nothing to show, and waits to be part of a group. The group's values leave this
   * member out.
   *
   * @param role the thread's role
   * @return the group
   * @throws InterruptedException if the thread is interrupted before it is matched
   * @throws IllegalMonitorStateException if the thread has not left the one active group
   */
  @MustBeClosed
  public Group<R, V> meet(R role) throws InterruptedException {
    return join(new Group<>(this, new Member<>(numberOf(role), null)));
  }

  private Group<R, V> join(Group<R, V> group) throws InterruptedException {
    Outcome.throwIfInterrupted();
    matcher.meet(group.self, Deadline.INTERRUPTIBLE).orThrow();
    return group;
  }

  /**
   * Arrives, and waits to be part of a group, whatever interrupts come. The interrupt status is
   * kept.
   *
   * @param role the thread's role
   * @param value what the thread shows to its group
   * @return the group
   * @throws IllegalMonitorStateException if the thread has not left the one active group
   */
  @MustBeClosed
  public Group<R, V> meetUninterruptibly(R role, V value) {
    Group<R, V> group = newGroup(role, value);
    matcher.meet(group.self, Deadline.UNINTERRUPTIBLE);
    return group;
  }

  /**
   * Arrives only if that completes a group at once.
   *
   * @param role the thread's role
   * @param value what the thread shows to its group
   * @return the group, or null if there is none
   */
  @MustBeClosed
  public @Nullable Group<R, V> tryMeet(R role, V value) {
    Group<R, V> group = newGroup(role, value);
    return matcher.meet(group.self, null) == Outcome.GRANTED ? group : null;
  }

  /**
   * Arrives, and waits to be part of a group, unless that takes too long.
   *
   * @param role the thread's role
   * @param value what the thread shows to its group
   * @param timeout the longest time to wait
   * @param unit the unit of the time-out
   * @return the group, or null if there is none
   * @throws InterruptedException if the thread is interrupted before it is matched
   */
  @MustBeClosed
  public @Nullable Group<R, V> tryMeet(R role, V value, long timeout, TimeUnit unit)
      throws InterruptedException {
    long nanos = requireNonNull(unit, "unit").toNanos(timeout);
    Group<R, V> group = newGroup(role, value);
    Outcome.throwIfInterrupted();
    return matcher.meet(group.self, nanos > 0 ? Deadline.after(nanos) : null).orThrow()
        ? group
        : null;
  }

  /**
   * Arrives, and waits to be part of a group, unless that takes too long.
   *
   * @param role the thread's role
   * @param value what the thread shows to its group
   * @param timeout the longest time to wait
   * @return the group, or null if there is none
   * @throws InterruptedException if the thread is interrupted before it is matched
   */
  @MustBeClosed
  public @Nullable Group<R, V> tryMeet(R role, V value, Duration timeout)
      throws InterruptedException {
    return tryMeet(role, value, NANOSECONDS.convert(timeout), NANOSECONDS);
  }

  /**
   * {@return how many threads wait in a role}
   *
   * @param role the role
   */
  public int getQueueLength(R role) {
    return matcher.queueLength(numberOf(role));
  }

  /** {@return the rendezvous's name, how many wait in each role, and how many have yet to leave} */
  @Override
  public String toString() {
    StringJoiner waiting = new StringJoiner(", ", "waiting {", "}");
    roles.forEach((role, number) -> waiting.add(role + "=" + matcher.queueLength(number)));
    int active = matcher.yetToLeave();
    return matcher.label()
        + "["
        + waiting
        + (active == 0 ? "" : ", " + active + " yet to leave")
        + "]";
  }

  /** Allocates the result before arriving: running out of memory must not lose a member. */
  private Group<R, V> newGroup(R role, V value) {
    return new Group<>(this, new Member<>(numberOf(role), requireNonNull(value, "value")));
  }

  private int numberOf(R role) {
    Integer number = roles.get(requireNonNull(role, "role"));
    if (number == null) {
      throw new IllegalArgumentException(
          "no recipe of " + matcher.label() + " has role " + role + ", only " + roles.keySet());
    }
    return number;
  }

  /**
   * The recipes and options of a rendezvous. A builder is for one thread, and can be used again.
   *
   * @param <R> the type of the roles
   */
  public static final class Builder<R> {
    private final List<Map<R, Integer>> recipes = new ArrayList<>();
    private boolean oneGroupAtATime;

    private Builder() {}

    /**
     * Adds a recipe, with a lower priority than those before it.
     *
     * @param recipe how many threads of each role make a group
     * @return this builder
     * @throws IllegalArgumentException if the recipe is empty or has a count below one
     */
    @CanIgnoreReturnValue
    public Builder<R> or(Map<? extends R, Integer> recipe) {
      Map<R, Integer> copy = new LinkedHashMap<>(recipe);
      copy.forEach(
          (role, count) -> {
            requireNonNull(role, "role");
            if (requireNonNull(count, "count") < 1) {
              throw new IllegalArgumentException("each count must be at least 1, in " + copy);
            }
          });
      if (copy.isEmpty()) {
        throw new IllegalArgumentException("a recipe needs at least one role");
      }
      recipes.add(copy);
      return this;
    }

    /**
     * Lets no group form until all members of the last one have closed their {@link Group}.
     *
     * @return this builder
     */
    @CanIgnoreReturnValue
    public Builder<R> oneGroupAtATime() {
      oneGroupAtATime = true;
      return this;
    }

    /**
     * {@return a new rendezvous with nobody waiting}
     *
     * @param <V> the type of the values
     */
    public <V> Rendezvous<R, V> build() {
      return build(Waiting.ADAPTIVE);
    }

    /**
     * {@return a new rendezvous with nobody waiting}
     *
     * @param <V> the type of the values
     * @param waiting how threads wait
     */
    public <V> Rendezvous<R, V> build(Waiting waiting) {
      return new Rendezvous<>(recipes, oneGroupAtATime, waiting);
    }
  }

  /**
   * A group as one of its members sees it. Closing it is how that member leaves; the values stay
   * readable afterwards.
   *
   * @param <R> the type of the roles
   * @param <V> the type of the values
   */
  public static final class Group<R, V> implements Hold {
    private final Rendezvous<R, V> rendezvous;
    private final Member<V> self;

    private Group(Rendezvous<R, V> rendezvous, Member<V> self) {
      this.rendezvous = rendezvous;
      this.self = self;
    }

    /** {@return whether this member is the one that leads} */
    public boolean isLeader() {
      return self.nextInGroup == null;
    }

    /** {@return how many members the group has, this one too} */
    public int size() {
      return self.groupSize;
    }

    /** {@return the values of all members, this one too, in arrival order and unmodifiable} */
    public List<V> values() {
      return valuesOf(members());
    }

    /**
     * {@return the values of the members in a role, if any, in arrival order and unmodifiable}
     *
     * @param role the role
     */
    public List<V> values(R role) {
      int number = rendezvous.numberOf(role);
      return valuesOf(members().filter(member -> member.role == number));
    }

    /**
     * {@return the value of the one member in a role}
     *
     * @param role the role
     * @throws IllegalArgumentException unless exactly one member in that role has a value
     */
    public V value(R role) {
      List<V> values = values(role);
      if (values.size() != 1) {
        throw new IllegalArgumentException(
            "the group has " + values.size() + " values in role " + role + ", not one");
      }
      return values.get(0);
    }

    /**
     * Leaves the group. Further calls do nothing.
     *
     * @throws IllegalMonitorStateException if the current thread is not this member
     */
    @Override
    public void close() {
      rendezvous.matcher.leave(self);
    }

    /** {@return the values of all members} */
    @Override
    public String toString() {
      return "Group" + values();
    }

    private Stream<Member<V>> members() {
      return Stream.iterate(self.firstInGroup, Objects::nonNull, member -> member.nextInGroup);
    }

    private List<V> valuesOf(Stream<Member<V>> members) {
      return members.flatMap(member -> Stream.<V>ofNullable(member.value)).toList();
    }
  }
}
