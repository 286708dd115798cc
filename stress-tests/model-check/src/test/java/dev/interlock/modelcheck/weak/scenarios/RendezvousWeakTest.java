package dev.interlock.modelcheck.weak.scenarios;

import static dev.interlock.modelcheck.weak.Run.together;
import static dev.interlock.modelcheck.weak.scenarios.Choices.anyWaiting;
import static dev.interlock.modelcheck.weak.scenarios.Choices.shortTime;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.barrier.Rendezvous;
import dev.interlock.modelcheck.weak.Run.Action;
import dev.interlock.modelcheck.weak.WeakMemory;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@Tag("Rendezvous")
@ExtendWith(WeakMemory.class)
class RendezvousWeakTest {
  @Test
  @Tag("visibility")
  @Tag("wake-up")
  void membersSeeEachOthersValues() throws Throwable {
    Rendezvous<String, Data> water = recipe(2).build(anyWaiting());
    together(() -> meet(water, "H"), () -> meet(water, "H"), () -> meet(water, "O"));
  }

  @Test
  @Tag("exclusion")
  @Tag("visibility")
  void oneGroupLeavesBeforeTheNextIsMatched() throws Throwable {
    Rendezvous<String, Data> pairs = recipe(1).oneGroupAtATime().build(anyWaiting());
    Data groups = new Data();
    Action single =
        () -> {
          try (Rendezvous.Group<String, Data> group = pairs.meet("H", new Data())) {
            groups.value += group.size() / 2;
          }
        };
    together(
        () -> {
          meet(pairs, "O");
          meet(pairs, "O");
        },
        single,
        single);
    assertEquals(2, groups.value);
  }

  @Test
  @Tag("cancellation")
  @Tag("wake-up")
  void aMemberThatGivesUpIsInNoGroup() throws Throwable {
    Rendezvous<String, Data> pairs = recipe(1).build(anyWaiting());
    together(
        () -> meet(pairs, "O"),
        () -> {
          try (Rendezvous.Group<String, Data> group =
              pairs.tryMeet("H", new Data(1), shortTime())) {
            if (group == null) {
              meet(pairs, "H");
            } else {
              assertEquals(1, group.value("O").value);
            }
          }
        });
  }

  /** A sorted map, since the order of {@code Map.of} differs between JVMs. */
  private static Rendezvous.Builder<String> recipe(int hydrogens) {
    return Rendezvous.recipe(new TreeMap<>(Map.of("H", hydrogens, "O", 1)));
  }

  private static void meet(Rendezvous<String, Data> rendezvous, String role)
      throws InterruptedException {
    try (Rendezvous.Group<String, Data> group = rendezvous.meet(role, new Data(1))) {
      for (Data data : group.values()) {
        assertTrue(data.value <= 1);
      }
    }
  }
}
