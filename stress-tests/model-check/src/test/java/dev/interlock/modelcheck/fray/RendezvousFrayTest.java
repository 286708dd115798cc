package dev.interlock.modelcheck.fray;

import static dev.interlock.modelcheck.explore.Explorer.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.interlock.barrier.Rendezvous;
import dev.interlock.modelcheck.explore.Form;
import dev.interlock.modelcheck.explore.Wait;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("Rendezvous")
final class RendezvousFrayTest {
  @Test
  @Tag("recipe")
  @Tag("leader")
  @Tag("wake-up")
  @Tag("cancellation")
  void formsExactGroupsOfThoseWhoStay() {
    explore(
        run -> {
          Rendezvous<String, String> water =
              Rendezvous.recipe(Map.of("H", 2, "O", 1)).build(run.anyWaiting());
          Map<String, Rendezvous.Group<String, String>> groups = new HashMap<>();
          for (String name : List.of("H1", "H2", "O1")) {
            run.start(
                name, () -> run.insist(meeting(water, name, group -> groups.put(name, group))));
          }
          run.maybeInterruptOne();
          run.joinAll();
          assertEquals(3, groups.size());
          groups.values().forEach(group -> assertEquals(groups.get("O1").values(), group.values()));
          assertEquals(groups.keySet(), Set.copyOf(groups.get("O1").values()));
          assertEquals(1, groups.values().stream().filter(Rendezvous.Group::isLeader).count());
          assertEquals(0, water.getQueueLength("H") + water.getQueueLength("O"));
        });
  }

  @Test
  @Tag("fifo")
  @Tag("cancellation")
  @SuppressWarnings("MustBeClosedChecker") // These groups hold nothing.
  void matchesTheOldestThatHasNotGivenUp() {
    explore(
        run -> {
          Rendezvous<String, String> pairs =
              Rendezvous.recipe(Map.of("A", 1, "B", 1)).build(run.waiting());
          List<String> matched = new ArrayList<>();
          Runnable cancel =
              Quitters.queueQuitter(
                  run, meeting(pairs, "A1", group -> {}), () -> matched.add("A1"));
          run.queue(
              "A2", () -> run.attempt(Form.UNINTERRUPTIBLE, meeting(pairs, "A2", group -> {})));
          cancel.run();
          run.pause();
          String first = pairs.meet("B", "B1").value("A");
          if (first.equals("A1")) {
            assertEquals("A2", pairs.meet("B", "B2").value("A"));
          }
          run.joinAll();
          assertEquals(first.equals("A1") ? List.of("A1") : List.of(), matched);
          assertEquals(0, pairs.getQueueLength("A"));
        });
  }

  @Test
  @Tag("exclusion")
  @Tag("wake-up")
  void letsOneGroupInAtATime() {
    explore(
        run -> {
          Rendezvous<String, String> pairs =
              Rendezvous.recipe(Map.of("A", 1, "B", 1)).oneGroupAtATime().build(run.waiting());
          Room<List<String>> room = new Room<>(run, groups -> Set.copyOf(groups).size() == 1);
          for (String name : List.of("A1", "A2", "B1", "B2")) {
            run.start(
                name,
                () ->
                    run.insist(
                        meeting(
                            pairs,
                            name,
                            group -> {
                              room.visit(group.values());
                              group.close();
                            })));
          }
          run.maybeInterruptOne();
        });
  }

  /** Describes the wait of a thread whose role is the first letter of its name. */
  @SuppressWarnings("MustBeClosedChecker") // The receiver closes the group where that matters.
  private static Wait meeting(
      Rendezvous<String, String> place,
      String name,
      Consumer<Rendezvous.Group<String, String>> receiver) {
    String role = name.substring(0, 1);
    return Wait.of(
        receiver,
        () -> place.meetUninterruptibly(role, name),
        () -> place.meet(role, name),
        timeout -> place.tryMeet(role, name, timeout),
        () -> place.tryMeet(role, name));
  }
}
