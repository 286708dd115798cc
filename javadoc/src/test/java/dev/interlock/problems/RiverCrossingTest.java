package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.interlock.problems.RiverCrossing.Traveller;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

class RiverCrossingTest extends ProblemTest {
  private final RiverCrossing river = new RiverCrossing();
  private final Set<String> boat = ConcurrentHashMap.newKeySet();

  @Test
  void everyBoatHasASafeCrewAndOneRower() {
    crowd("hacker", 7, 402, name -> cross(Traveller.HACKER, name));
    crowd("serf", 7, 402, name -> cross(Traveller.SERF, name));
    finish();
    assertEquals(201, log.size());
  }

  @Test
  void threeAndOneWaitForASafeCrew() {
    come(Traveller.HACKER, "hacker", 3);
    come(Traveller.SERF, "first serf", 1);
    expectLog();
    come(Traveller.SERF, "second serf", 1);
    expectLog("2 hackers");
    come(Traveller.SERF, "serf", 1);
    come(Traveller.HACKER, "hacker, later", 3);
    expectLog("2 hackers", "4 hackers");
    come(Traveller.SERF, "serf, later", 3);
    expectLog("2 hackers", "4 hackers", "0 hackers");
  }

  private void come(Traveller kind, String prefix, int count) {
    for (int i = 0; i < count; i++) {
      String name = prefix + " " + i;
      arrives(name, stay -> cross(kind, name));
    }
  }

  private void cross(Traveller kind, String name) throws InterruptedException {
    river.traveller(
        kind,
        name,
        () -> {
          linger();
          boat.add(name);
        },
        crew -> {
          linger();
          assertEquals(4, boat.size(), boat::toString);
          assertEquals(Set.copyOf(crew), boat);
          assertTrue(crew.contains(name), "rowed from the bank");
          long hackers = OneGroupAtATime.count("hacker", crew);
          assertEquals(0, hackers % 2, crew::toString);
          log.add(hackers + " hackers");
          boat.clear();
        });
  }
}
