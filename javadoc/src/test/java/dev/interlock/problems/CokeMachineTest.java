package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

class CokeMachineTest extends ProblemTest {
  private final CokeMachine<String> machine = new CokeMachine<>(3);

  @Test
  void everyCanLoadedIsBoughtOnce() {
    Set<String> bought = ConcurrentHashMap.newKeySet();
    // A can is counted after it goes in and before it comes out, so this is never an overestimate.
    Census cans = new Census(c -> c.ever("loaded") - c.ever("asked for") <= 3);
    crowd(
        "crate",
        3,
        200,
        name -> {
          List<String> crate = List.of(name + "a", name + "b", name + "c", name + "d");
          while (!crate.isEmpty()) {
            int loaded = machine.refill(crate);
            cans.add("loaded", loaded);
            crate = crate.subList(loaded, crate.size());
            linger();
          }
        });
    crowd(
        "student",
        6,
        800,
        name -> {
          cans.stay("asked for").run();
          assertTrue(bought.add(machine.buy()), "a can came twice");
        });
    finish();
    assertEquals(800, bought.size());
  }

  @Test
  void aDriverLoadsWhatFitsAndAStudentWaitsForACan() throws InterruptedException {
    assertEquals(3, machine.refill(List.of("a", "b", "c", "d")));
    assertEquals(0, machine.refill(List.of("e")));
    assertEquals("abc", machine.buy() + machine.buy() + machine.buy());
    waits("student", stay -> log.add(machine.buy()));
    assertEquals(1, machine.refill(List.of("f")));
    expectLog("f");
  }
}
