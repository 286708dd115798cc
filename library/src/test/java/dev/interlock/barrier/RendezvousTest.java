package dev.interlock.barrier;

import static dev.interlock.testing.Messages.assertMentions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.barrier.Rendezvous.Group;
import dev.interlock.testing.Actor;
import dev.interlock.testing.Call;
import dev.interlock.testing.ConcurrentTest;
import dev.interlock.testing.Seeded;
import dev.interlock.testing.Timeouts;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

@Tag("Rendezvous")
@SuppressWarnings(
    "MustBeClosedChecker") // An actor joins a group in one call and leaves in another.
class RendezvousTest extends ConcurrentTest {
  private static final Map<String, Integer> PAIR = Map.of("left", 1, "right", 1);
  private static final Map<String, Integer> WATER = Map.of("H", 2, "O", 1);

  private Rendezvous<String, Object> place = Rendezvous.recipe(PAIR).build();

  enum Form {
    PLAIN,
    UNINTERRUPTIBLE,
    TRY,
    TIMED,
    DURATION;

    Group<String, Object> meet(
        Rendezvous<String, Object> place, String role, Object value, Timeouts timeout)
        throws InterruptedException {
      return switch (this) {
        case PLAIN -> place.meet(role, value);
        case UNINTERRUPTIBLE -> place.meetUninterruptibly(role, value);
        case TRY -> place.tryMeet(role, value);
        case TIMED -> place.tryMeet(role, value, timeout.amount, timeout.unit);
        case DURATION -> place.tryMeet(role, value, timeout.duration);
      };
    }
  }

  @Tag("recipe")
  @Tag("leader")
  @Tag("wake-up")
  @ParameterizedTest
  @EnumSource
  void theArrivalThatFillsARecipeLeadsAndAllSeeTheValues(Form form) {
    place = Rendezvous.recipe(WATER).build();
    Call<Group<String, Object>> first = queue(a, "H", 1);
    Call<Group<String, Object>> second = queue(b, "O", 2);
    Group<String, Object> last = c.get(() -> form.meet(place, "H", 3, Timeouts.MOST_NEGATIVE));
    for (Group<String, Object> group : List.of(first.join(), second.join(), last)) {
      assertEquals(List.of(1, 2, 3), group.values());
      assertEquals(List.of(1, 3), group.values("H"));
      assertEquals(2, group.value("O"));
      assertEquals(group.equals(last), group.isLeader());
    }
    assertThrows(IllegalArgumentException.class, () -> last.value("H"));
    assertThrows(UnsupportedOperationException.class, () -> last.values().clear());
  }

  @Tag("recipe")
  @Test
  void aMemberWithoutAValueCountsButShowsNothing() {
    Call<Group<String, Object>> silent = a.queueGet(() -> place.meet("left"));
    Group<String, Object> other = b.get(() -> place.meet("right", 7));
    for (Group<String, Object> group : List.of(silent.join(), other)) {
      assertEquals(2, group.size());
      assertEquals(List.of(7), group.values());
      assertThrows(IllegalArgumentException.class, () -> group.value("left"));
    }
  }

  @Tag("wake-up")
  @ParameterizedTest
  @EnumSource(names = "TRY", mode = EnumSource.Mode.EXCLUDE)
  void waitsThroughAStrayUnparkAndTheLongestTimeOut(Form form) {
    Call<Group<String, Object>> left =
        a.queueGet(() -> form.meet(place, "left", 1, Timeouts.LONGEST));
    LockSupport.unpark(a.thread());
    left.assertStillWaiting();
    assertNotNull(place.tryMeet("right", 2));
    assertEquals(2, left.join().value("right"));
  }

  @Tag("fifo")
  @Test
  void eachRoleIsServedInArrivalOrder() {
    queue(a, "left", 1);
    queue(b, "left", 2);
    queue(c, "left", 3);
    assertNull(place.tryMeet("left", 4));
    for (int expected = 1; expected <= 3; expected++) {
      assertEquals(expected, place.tryMeet("right", 0).value("left"));
    }
    assertNull(place.tryMeet("right", 0));
  }

  @Tag("priority")
  @Test
  void theFirstRecipeThatCanBeFilledWins() {
    place =
        Rendezvous.recipe(Map.of("Santa", 1, "deer", 2)).or(Map.of("Santa", 1, "elf", 1)).build();
    queue(a, "elf", "early elf");
    queue(b, "deer", 1);
    queue(c, "deer", 2);
    queue(d, "deer", 3);
    Group<String, Object> sleigh = place.tryMeet("Santa", "Santa");
    assertEquals(List.of(1, 2, "Santa"), sleigh.values());
    assertEquals(List.of(), sleigh.values("elf"));
    assertEquals(List.of("early elf", "Santa"), place.tryMeet("Santa", "Santa").values());
  }

  @Tag("priority")
  @Tag("exclusion")
  @Tag("leader")
  @Test
  void theNextRecipeIsChosenWhenTheLastMemberLeaves() {
    place = Rendezvous.recipe(Map.of("urgent", 2)).or(PAIR).oneGroupAtATime().build();
    Call<Group<String, Object>> left = queue(a, "left", 1);
    Group<String, Object> right = place.tryMeet("right", 2);
    Call<Group<String, Object>> nextLeft = queue(b, "left", 3);
    queue(c, "right", 4);
    a.run(left.join()::close);
    a.run(left.join()::close);
    Call<Group<String, Object>> urgent = queue(a, "urgent", 5);
    Call<Group<String, Object>> alsoUrgent = queue(d, "urgent", 6);
    assertMentions(place, "urgent=2", "1 yet to leave");
    right.close();
    assertEquals(List.of(5, 6), urgent.join().values());
    assertFalse(urgent.join().isLeader());
    assertTrue(alsoUrgent.join().isLeader());
    a.run(urgent.join()::close);
    nextLeft.assertStillWaiting();
    d.run(alsoUrgent.join()::close);
    assertEquals(List.of(3, 4), nextLeft.join().values());
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "TIMED", "DURATION"})
  void anInterruptedThreadLeavesNoTrace(Form form) {
    Call<?> quitter = a.queueGet(() -> form.meet(place, "left", 1, Timeouts.LONG));
    queue(b, "left", 2);
    a.interrupt();
    quitter.fails(InterruptedException.class);
    assertFalse(quitter.leftInterrupted());
    c.fails(
        InterruptedException.class,
        () -> {
          Thread.currentThread().interrupt();
          form.meet(place, "right", 3, Timeouts.LONG);
        });
    assertEquals(List.of(2, 4), place.tryMeet("right", 4).values());
  }

  @Tag("cancellation")
  @Test
  void theUninterruptibleFormKeepsTheStatus() {
    Call<?> left = a.queueGet(() -> place.meetUninterruptibly("left", 1));
    a.interrupt();
    left.assertStillWaiting();
    assertNotNull(place.tryMeet("right", 2));
    assertTrue(left.leftInterrupted());
  }

  @Tag("cancellation")
  @ParameterizedTest
  @EnumSource(names = {"TIMED", "DURATION"})
  void aTimeOutComesNoSoonerThanAskedAndLeavesNoTrace(Form form) throws InterruptedException {
    long before = GraphLayout.parseInstance(place).totalSize();
    for (Timeouts timeout : List.of(Timeouts.MOST_NEGATIVE, Timeouts.ZERO, Timeouts.SHORT)) {
      long start = System.nanoTime();
      assertNull(form.meet(place, "left", 1, timeout));
      assertTrue(System.nanoTime() - start >= timeout.nanos());
    }
    assertNull(place.tryMeet("right", 2));
    assertEquals(before, GraphLayout.parseInstance(place).totalSize());
  }

  @Tag("ownership")
  @ParameterizedTest
  @EnumSource
  void anActiveMemberThatArrivesAgainIsRefused(Form form) {
    place = Rendezvous.recipe(Map.of("solo", 1)).oneGroupAtATime().build().named("stage");
    Group<String, Object> group = a.get(() -> place.meet("solo", 1));
    Call<?> again = a.startGet(() -> form.meet(place, "solo", 2, Timeouts.LONG));
    if (form == Form.PLAIN || form == Form.UNINTERRUPTIBLE) {
      assertMentions(again.fails(IllegalMonitorStateException.class), "actor-A", "stage");
    } else {
      assertNull(again.join());
    }
    assertMentions(b.fails(IllegalMonitorStateException.class, group::close), "actor-A", "actor-B");
    assertNull(place.tryMeet("solo", 3));
    a.run(group::close);
    assertEquals(List.of(4), place.tryMeet("solo", 4).values());
  }

  @Test
  void refusesBadArguments() {
    assertThrows(IllegalArgumentException.class, () -> Rendezvous.recipe(Map.of()));
    assertThrows(IllegalArgumentException.class, () -> Rendezvous.recipe(Map.of("H", 0)));
    assertThrows(
        NullPointerException.class, () -> Rendezvous.recipe(Collections.singletonMap(null, 1)));
    assertThrows(NullPointerException.class, () -> Rendezvous.recipe(PAIR).build(null));
    assertMentions(
        assertThrows(IllegalArgumentException.class, () -> place.meet("up", 1)), "up", "left");
    assertThrows(NullPointerException.class, () -> place.meet(null, 1));
    assertThrows(NullPointerException.class, () -> place.meet("left", null));
    assertThrows(NullPointerException.class, () -> place.tryMeet("left", 1, 1, null));
    assertEquals(0, place.getQueueLength("left"));
  }

  @Test
  void laterChangesToARecipeOrABuilderHaveNoEffect() {
    Map<String, Integer> recipe = new HashMap<>(Map.of("H", 2));
    Rendezvous.Builder<String> builder = Rendezvous.recipe(recipe);
    recipe.put("H", 1);
    place = builder.build().named("lab");
    builder.or(recipe);
    assertNull(place.tryMeet("H", 1));
    assertEquals("Rendezvous \"lab\"[waiting {H=0}]", place.toString());
  }

  /** Time-outs and interrupts race the matches. Every value that is seen must have returned. */
  @Tag("recipe")
  @Tag("leader")
  @Tag("exclusion")
  @Tag("visibility")
  @Tag("cancellation")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noMatchedMemberIsLost(boolean oneAtATime) {
    Rendezvous.Builder<String> builder = Rendezvous.recipe(WATER).or(Map.of("O", 2));
    place = (oneAtATime ? builder.oneGroupAtATime() : builder).build();
    Seeded seeded = Seeded.forTest("rendezvous mix " + oneAtATime);
    Map<List<Object>, AtomicInteger> returned = new ConcurrentHashMap<>();
    Set<List<Object>> led = ConcurrentHashMap.newKeySet();
    Map<Integer, List<Object>> inside = new ConcurrentHashMap<>();
    inParallelWithInterrupts(
        6,
        seeded,
        index -> {
          Random random = seeded.random(index);
          while (led.size() < 2_000) {
            int[] value = {index + 1};
            Duration patience = Duration.ofNanos(random.nextInt(100_000));
            try (Group<String, Object> group =
                place.tryMeet(random.nextInt(3) == 0 ? "O" : "H", value, patience)) {
              if (group != null) {
                List<Object> values = group.values();
                assertTrue(values.contains(value));
                assertTrue(values.stream().allMatch(seen -> ((int[]) seen)[0] > 0));
                assertEquals(values.size() == 3 ? 2 : 0, group.values("H").size());
                returned.computeIfAbsent(values, key -> new AtomicInteger()).incrementAndGet();
                assertTrue(!group.isLeader() || led.add(values), "two leaders");
                inside.put(index, values);
                assertTrue(!oneAtATime || inside.values().stream().allMatch(values::equals));
                inside.remove(index);
              }
            } catch (InterruptedException expected) {
              // The thread is in no group, which the counts below confirm.
            }
          }
        });
    assertEquals(returned.keySet(), led);
    returned.forEach((values, count) -> assertEquals(values.size(), count.get()));
    assertEquals(0, place.getQueueLength("H") + place.getQueueLength("O"));
  }

  private Call<Group<String, Object>> queue(Actor actor, String role, Object value) {
    return actor.queueGet(() -> place.meet(role, value));
  }
}
