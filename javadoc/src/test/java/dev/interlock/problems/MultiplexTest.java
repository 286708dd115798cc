package dev.interlock.problems;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class MultiplexTest extends ProblemTest {
  private final Multiplex club = new Multiplex(3);

  @Test
  void atMostThreeAreInside() {
    Census inside = new Census(c -> c.now("guest") <= 3);
    crowd("guest", 12, 1000, name -> club.guest(inside.stay("guest")));
    finish();
    assertEquals(1000, inside.ever("guest"));
  }

  @Test
  void threeMayBeInsideAndAFourthTakesAFreedPlace() {
    List<Actor> three = enter(3, "guest", club::guest);
    Actor fourth = waits("fourth", club::guest);
    three.get(1).leaves();
    fourth.getsIn();
  }
}
