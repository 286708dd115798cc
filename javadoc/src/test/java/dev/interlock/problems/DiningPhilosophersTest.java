package dev.interlock.problems;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DiningPhilosophersTest extends ProblemTest {
  private final DiningPhilosophers table = new DiningPhilosophers();

  @Test
  void neighboursNeverEatTogether() {
    Census eating =
        new Census(
            c ->
                IntStream.range(0, 5)
                    .allMatch(i -> c.now("seat " + i) + c.now("seat " + ((i + 1) % 5)) <= 1));
    IntStream.range(0, 5)
        .forEach(
            seat ->
                crowd(
                    "meal", 1, 200, name -> table.philosopher(seat, eating.stay("seat " + seat))));
  }

  @Test
  void othersMayEatTogether() {
    for (int seat = 0; seat < 5; seat++) {
      List.of(enters("one", at(seat)), enters("opposite", at((seat + 2) % 5)))
          .forEach(Actor::leaves);
    }
  }

  @Test
  void aHungryPhilosopherIsPassedOnlySoOften() {
    Actor left = enters("left", at(0));
    Actor hungry = waits("hungry", at(1));
    for (int pass = 0; pass < DiningPhilosophers.MAX_PASSES; pass++) {
      enters("right", at(2)).leaves();
    }
    Actor right = waits("right, once too often", at(2));
    left.leaves();
    hungry.getsIn();
    right.stillWaits();
  }

  private Script at(int seat) {
    return stay -> table.philosopher(seat, stay);
  }
}
