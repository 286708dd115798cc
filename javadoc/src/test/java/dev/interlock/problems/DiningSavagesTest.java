package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class DiningSavagesTest extends ProblemTest {
  @Test
  void nobodyServesFromAnEmptyPotAndOnlyAnEmptyOneIsFilled() {
    DiningSavages tribe = new DiningSavages();
    Census pot = new Census(c -> c.now("serving") <= DiningSavages.POTFUL);
    crowd(
        "diner",
        10,
        200 * DiningSavages.POTFUL,
        name -> tribe.diner(Census.steps(ProblemTest::linger, pot.out("serving"))));
    crowd(
        "cook",
        1,
        200,
        name ->
            tribe.cook(
                () -> {
                  linger();
                  pot.add("serving", DiningSavages.POTFUL);
                }));
    finish();
    assertEquals(0, pot.now("serving"));
  }
}
