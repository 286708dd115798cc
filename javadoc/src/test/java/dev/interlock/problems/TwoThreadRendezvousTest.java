package dev.interlock.problems;

import org.junit.jupiter.api.Test;

class TwoThreadRendezvousTest extends ProblemTest {
  @Test
  void eachFirstStepPrecedesTheOthersSecond() {
    for (int pair = 0; pair < 10; pair++) {
      TwoThreadRendezvous meeting = new TwoThreadRendezvous();
      Census firstSteps = new Census();
      Action alice = Census.steps(ProblemTest::linger, firstSteps.in("Alice"));
      Action bob = Census.steps(ProblemTest::linger, firstSteps.in("Bob"));
      crowd("Alice", 1, 100, name -> meeting.alice(alice, firstSteps.out("Bob")));
      crowd("Bob", 1, 100, name -> meeting.bob(bob, firstSteps.out("Alice")));
    }
  }
}
