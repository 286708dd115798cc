package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SushiBarTest extends ProblemTest {
  private final SushiBar bar = new SushiBar();
  private int eating;
  private boolean party;

  @Test
  void nobodyJoinsAPartyOfFive() {
    crowd(
        "customer",
        13,
        1500,
        name -> bar.customer(Census.steps(this::sit, ProblemTest::linger, this::rise)));
  }

  @Test
  void aSeatIsReusedUntilAllFiveAreTakenAndThenAllMustLeave() {
    List<Actor> diners = new ArrayList<>(enter(4, "diner", bar::customer));
    diners.remove(0).leaves();
    diners.addAll(enter(2, "later diner", bar::customer));

    List<Actor> line = new ArrayList<>();
    for (Actor diner : diners) {
      line.add(waits("newcomer", bar::customer));
      line.forEach(Actor::stillWaits);
      if (line.size() == 5) {
        line.add(waits("sixth", bar::customer));
      }
      diner.leaves();
    }
    Actor sixth = line.remove(5);
    line.forEach(Actor::getsIn);
    for (Actor diner : line) {
      sixth.stillWaits();
      diner.leaves();
    }
    sixth.getsIn();
  }

  private synchronized void sit() {
    assertFalse(party, "sat down with a party");
    eating++;
    party = eating == 5;
  }

  private synchronized void rise() {
    eating--;
    party = party && eating > 0;
  }
}
