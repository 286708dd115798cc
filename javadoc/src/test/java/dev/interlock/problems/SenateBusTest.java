package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

class SenateBusTest extends ProblemTest {
  private final SenateBus stop = new SenateBus();

  @Test
  void eachBusTakesThoseWhoWereWaitingUpToFifty() {
    Set<String> waiting = ConcurrentHashMap.newKeySet();
    Set<String> wereWaiting = ConcurrentHashMap.newKeySet();
    Census seen = new Census(c -> c.now("bus") <= 1);
    Action arrive =
        () -> {
          seen.add("bus", 1);
          wereWaiting.clear();
          wereWaiting.addAll(waiting);
          seen.add("due", Math.min(50, wereWaiting.size()));
        };
    Action depart =
        Census.steps(seen.require("all have boarded", c -> c.now("due") == 0), seen.out("bus"));
    for (int i = 0; i < 2; i++) {
      staff(
          "bus",
          name -> {
            stop.bus(arrive, depart);
            linger();
          });
    }
    crowd(
        "rider",
        70,
        1000,
        name ->
            stop.rider(
                () -> waiting.add(name),
                () -> {
                  linger();
                  assertTrue(wereWaiting.contains(name), name + " came late");
                  waiting.remove(name);
                  seen.add("due", -1);
                }));
  }

  @Test
  void theFiftyFirstWaitsForTheNextBus() {
    for (int i = 0; i < 51; i++) {
      arrives("rider", stay -> stop.rider(NOTHING, note("boards")));
    }
    bus().finishes();
    settle();
    assertEquals(50, log.size());
    bus().finishes();
    assertEquals(51, log.size());
  }

  @Test
  void aLatecomerWaitsThoughThereIsRoom() {
    bus().finishes();
    Actor early = waits("early", stay -> stop.rider(NOTHING, stay));
    Actor bus = bus();
    early.getsIn();
    Actor late = waits("late", stay -> stop.rider(NOTHING, stay));
    bus.stillWaits();
    early.leaves();
    bus.finishes();
    late.stillWaits();
    bus();
    late.getsIn();
  }

  private Actor bus() {
    return arrives("bus", stay -> stop.bus(NOTHING, NOTHING));
  }
}
