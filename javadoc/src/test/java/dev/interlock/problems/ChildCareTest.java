package dev.interlock.problems;

import org.junit.jupiter.api.Test;

class ChildCareTest extends ProblemTest {
  private final ChildCare centre = new ChildCare();

  @Test
  void thereAreAtMostThreeChildrenForEachAdult() {
    Census inside = new Census(c -> c.now("child") <= 3 * c.now("adult"));
    for (int i = 0; i < 3; i++) {
      staff(
          "adult",
          name -> {
            centre.adultEnters(inside.in("adult"));
            linger();
            centre.adultLeaves(inside.out("adult"));
            linger();
          });
    }
    crowd(
        "child",
        14,
        1500,
        name -> {
          centre.childEnters(inside.in("child"));
          linger();
          centre.childLeaves(inside.out("child"));
        });
  }

  @Test
  void anAdultWaitingToLeaveKeepsNoChildOut() throws InterruptedException {
    centre.adultEnters(NOTHING);
    centre.adultEnters(NOTHING);
    childrenEnter(4);
    Actor adult = waits("adult", stay -> centre.adultLeaves(NOTHING));
    childrenEnter(2);
    Actor seventh = waits("seventh child", stay -> centre.childEnters(NOTHING));
    centre.childLeaves(NOTHING);
    seventh.finishes();
    for (int children = 6; children > 3; children--) {
      adult.stillWaits();
      centre.childLeaves(NOTHING);
    }
    adult.finishes();
  }

  private void childrenEnter(int count) {
    for (int i = 0; i < count; i++) {
      arrives("child", stay -> centre.childEnters(NOTHING)).finishes();
    }
  }
}
