package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

class SantaClausTest extends ProblemTest {
  private final SantaClaus pole = new SantaClaus();

  @Test
  void heSeesToNineReindeerOrThreeElvesAndOneGroupAtATime() {
    Set<String> invited = ConcurrentHashMap.newKeySet();
    Action.With<List<String>> invite =
        group -> {
          assertEquals(Set.of(), invited, "the last group has not gone");
          linger();
          invited.addAll(group);
        };
    Action.With<String> visit =
        name -> {
          assertTrue(invited.contains(name), name + " was not invited");
          linger();
          invited.remove(name);
        };
    crowd(
        "Santa",
        1,
        30 + 100,
        name ->
            pole.santa(
                reindeer -> {
                  assertEquals(9, OneGroupAtATime.count("reindeer", reindeer));
                  invite.run(reindeer);
                },
                elves -> {
                  assertEquals(3, OneGroupAtATime.count("elf", elves));
                  invite.run(elves);
                }));
    crowd("reindeer", 9, 9 * 30, name -> pole.reindeer(name, () -> visit.run(name)));
    crowd("elf", 10, 3 * 100, name -> pole.elf(name, () -> visit.run(name)));
  }

  @Test
  void heSleepsThroughEightReindeerAndTwoElves() {
    staff("Santa", name -> santa());
    come(8, 2);
    expectLog();
    come(0, 1);
    expectLog("elves");
    come(1, 0);
    expectLog("elves", "sleigh");
  }

  @Test
  void reindeerComeBeforeElvesWhoWaitedLonger() {
    come(0, 3);
    come(9, 0);
    staff("Santa", name -> santa());
    expectLog("sleigh", "elves");
  }

  private void santa() throws InterruptedException {
    pole.santa(reindeer -> log.add("sleigh"), elves -> log.add("elves"));
  }

  private void come(int reindeer, int elves) {
    for (int i = 0; i < reindeer; i++) {
      arrives("reindeer", stay -> pole.reindeer("reindeer", NOTHING));
    }
    for (int i = 0; i < elves; i++) {
      arrives("elf", stay -> pole.elf("elf", NOTHING));
    }
  }
}
